package card

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/ocrsearch/ocrsearch/ocr"
)

// UnmarshalJSON reads a card as scripts really write one: the id may be a number and the size a
// string, a line may be a bare string, and a box may be the four corners that PaddleOCR gives.
func (c *Card) UnmarshalJSON(data []byte) error {
	var raw struct {
		ID, Width, Height json.RawMessage
		Lines             []looseLine
	}
	if err := json.Unmarshal(data, &raw); err != nil {
		if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field == "" {
			return errors.New(`a card must be an object, such as {"id": "a", "lines": [{"text": "…"}]}`)
		} else if ok {
			return errors.New(`"lines" must be a list, such as [{"text": "…"}]`)
		}
		return err
	}
	*c = Card{Lines: make([]Line, len(raw.Lines))}
	var ok [3]bool
	c.ID, ok[0] = scalar(raw.ID)
	c.Width, ok[1] = number(raw.Width)
	c.Height, ok[2] = number(raw.Height)
	if ok != [3]bool{true, true, true} {
		return errors.New(`"id" must be a string or a number, and "width" and "height" numbers`)
	}
	for i, line := range raw.Lines {
		if c.Lines[i] = line.Line; line.fault != nil {
			return fmt.Errorf("the card's line %d: %w", i+1, line.fault)
		}
	}
	return nil
}

// looseLine keeps its fault, so that the message can give its number.
type looseLine struct {
	Line
	fault error
}

func (l *looseLine) UnmarshalJSON(data []byte) error {
	var raw struct {
		Text, Box  json.RawMessage
		Candidates []string
	}
	if !bytes.HasPrefix(data, []byte("{")) {
		raw.Text = data
	} else if json.Unmarshal(data, &raw) != nil {
		l.fault = errors.New(`"candidates" must be a list of strings, one for each character`)
		return nil
	}
	var isText bool
	if l.Text, isText = scalar(raw.Text); !isText || raw.Text == nil {
		l.fault = errors.New(`it needs a "text" that is a string`)
		return nil
	}
	l.Candidates = raw.Candidates
	l.Box, l.fault = decodeBox(raw.Box)
	return nil
}

// scalar gives a JSON string or number as text. Nothing, and null, give "".
func scalar(raw json.RawMessage) (s string, ok bool) {
	if len(raw) > 0 && (raw[0] == '-' || isDigit(rune(raw[0]))) {
		return string(raw), true
	}
	ok = len(raw) == 0 || json.Unmarshal(raw, &s) == nil
	return s, ok
}

func number(raw json.RawMessage) (float64, bool) {
	s, ok := scalar(raw)
	if s == "" {
		return 0, ok
	}
	x, err := strconv.ParseFloat(s, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

func decodeBox(raw json.RawMessage) (ocr.Box, error) {
	wrong := errors.New(`"box" must be the numbers [left, top, right, bottom], or four [x, y] corners`)
	var written []json.Number
	if len(raw) > 0 && json.Unmarshal(raw, &written) != nil {
		var corners [][2]json.Number
		if written = nil; json.Unmarshal(raw, &corners) != nil {
			return ocr.Box{}, wrong
		}
		for _, corner := range corners {
			written = append(written, corner[:]...)
		}
	}
	if len(written) != 0 && len(written) != 4 && len(written) != 8 {
		return ocr.Box{}, wrong
	}
	var box ocr.Box
	for i := 0; i < len(written); i += 2 {
		x, errX := written[i].Float64()
		y, errY := written[i+1].Float64()
		if errX != nil || errY != nil {
			return ocr.Box{}, wrong
		}
		if corner := (ocr.Box{x, y, x, y}); i == 0 {
			box = corner
		} else {
			box = around(box, corner)
		}
	}
	return box, nil
}
