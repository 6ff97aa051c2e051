package format

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/ocrsearch/ocrsearch/ocr"
)

var errNoText = errors.New(`no text; give each document a "text", or name the key or column with --text-column`)

// lenientJSON takes what other programs write: a key twice, or half of a surrogate pair.
func lenientJSON() jsontext.Options {
	return json.JoinOptions(jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// objectParser turns JSON objects into records. It remembers the last object's keys, which in
// most files are every object's, so that their roles are worked out once.
type objectParser struct {
	options      Options
	decoder      jsontext.Decoder
	buffer       bytes.Buffer
	keys, values []string
	lastKeys     []string
	columns      roles
}

// parse returns a record without its text together with errNoText.
func (p *objectParser) parse(object []byte) (record, error) {
	var extra ocr.Document
	notText, err := p.split(object, &extra)
	if err != nil {
		return record{}, err
	}
	if p.lastKeys == nil || !slices.Equal(p.keys, p.lastKeys) {
		p.lastKeys, p.columns = append([]string{}, p.keys...), p.options.Columns.find(p.keys)
	}
	r := newRecord(p.keys, p.values, p.columns, p.options)
	if slices.Contains(notText, p.columns[idRole]) {
		r.ID = ""
	}
	for key, value := range extra.Meta {
		setMeta(&r.Document, key, value)
	}
	r.Candidates, r.Scores, r.Unranked, r.Pages = extra.Candidates, extra.Scores, extra.Unranked, extra.Pages
	if !p.columns.has(textRole) || slices.Contains(notText, p.columns[textRole]) {
		if len(r.Candidates) == 0 {
			return r, errNoText
		}
		r.Text = firstCandidates(r.Candidates)
	} else if len(r.Pages) > 0 {
		r.Text = p.values[p.columns[textRole]] // The spans count its line ends as they are.
	}
	if err = cmp.Or(checkCandidates(r.Document), checkSpans(r.Document)); err != nil && r.ID != "" {
		err = fmt.Errorf("document %q: %w", r.ID, err)
	}
	return r, err
}

// split collects the plain members in p.keys and p.values, and decodes the structured ones into
// extra. It returns the positions of the values that are null or objects, and so cannot be text.
func (p *objectParser) split(object []byte, extra *ocr.Document) (notText []int, err error) {
	p.buffer = *bytes.NewBuffer(object)
	p.decoder.Reset(&p.buffer, lenientJSON())
	p.keys, p.values = p.keys[:0], p.values[:0]
	if token, err := p.decoder.ReadToken(); err != nil || token.Kind() != '{' {
		return nil, errors.New(`not a JSON object; each document must be one, such as {"id":"a1","text":"…"}`)
	}
	for p.decoder.PeekKind() != '}' {
		token, err := p.decoder.ReadToken()
		if err != nil {
			return nil, explainJSON(err)
		}
		key := token.String()
		value, err := p.decoder.ReadValue()
		if err != nil {
			return nil, explainJSON(err)
		}
		if taken, err := decodeStructured(strings.ToLower(key), value, extra); err != nil {
			return nil, err
		} else if !taken {
			if value.Kind() == 'n' || value.Kind() == '{' {
				notText = append(notText, len(p.keys))
			}
			p.keys, p.values = append(p.keys, key), append(p.values, plainValue(value, separatorFor(key)))
		}
	}
	if _, err := p.decoder.ReadToken(); err != nil {
		return nil, explainJSON(err)
	}
	if rest := bytes.Trim(object[p.decoder.InputOffset():], " \t\r\n,\x1a"); len(rest) > 0 {
		return nil, errors.New("more follows the JSON object; put each document on a line of its own")
	}
	return notText, nil
}

func decodeStructured(key string, value jsontext.Value, into *ocr.Document) (taken bool, err error) {
	kind := value.Kind()
	switch {
	case key == "candidates":
		if json.Unmarshal(value, &into.Candidates, lenientJSON()) == nil {
			return true, nil
		}
		var lists [][]string
		if json.Unmarshal(value, &lists, lenientJSON()) != nil {
			return true, errors.New(`"candidates" must be a list of strings, one for each character`)
		}
		into.Candidates = nil
		for _, list := range lists {
			into.Candidates = append(into.Candidates, strings.Join(list, ""))
		}
	case key == "scores" && (kind == '[' || kind == 'n'):
		if json.Unmarshal(value, &into.Scores) != nil {
			return true, errors.New(`"scores" must be a list of lists of numbers, in the shape of "candidates"`)
		}
	case key == "ranked" && (kind == 't' || kind == 'f'):
		into.Unranked = kind == 'f'
	case key == "unranked" && (kind == 't' || kind == 'f'):
		into.Unranked = kind == 't'
	case key == "pages" && kind == '[':
		// Other programs' lists of pages are not ours, and stay metadata.
		if json.Unmarshal(value, &into.Pages, lenientJSON(), json.RejectUnknownMembers(true)) != nil {
			into.Pages = nil
			return false, nil
		}
		for i := range into.Pages {
			into.Pages[i].Image = nil
		}
	case (key == "meta" || key == "metadata") && kind == '{':
		var members map[string]jsontext.Value
		err = json.Unmarshal(value, &members, lenientJSON())
		for name, member := range members {
			setMeta(into, name, plainValue(member, "; "))
		}
	default:
		return false, nil
	}
	return true, err
}

// separatorFor joins a list: text given as a list is its lines.
func separatorFor(key string) string {
	if slices.Contains(knownNames[textRole], key) {
		return "\n"
	}
	return "; "
}

// plainValue is a valid JSON value as text. A number keeps its digits, however many.
func plainValue(value jsontext.Value, separator string) string {
	switch value.Kind() {
	case 'n':
		return ""
	case '"':
		text, _ := jsontext.AppendUnquote(make([]byte, 0, len(value)), value) // Half a surrogate pair becomes U+FFFD.
		return string(text)
	case '0':
		return strings.TrimSuffix(string(value), ".0") // Python writes a column of whole numbers so if one is missing.
	case '[':
		var items []jsontext.Value
		if json.Unmarshal(value, &items, lenientJSON()) == nil && !slices.ContainsFunc(items, func(v jsontext.Value) bool { return v.Kind() == '[' || v.Kind() == '{' }) {
			parts := make([]string, len(items))
			for i, item := range items {
				parts[i] = plainValue(item, separator)
			}
			return strings.Join(parts, separator)
		}
	}
	return string(value)
}

func explainJSON(err error) error {
	var syntax *jsontext.SyntacticError
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return errors.New("the JSON is cut short; complete it, or copy the file again")
	case errors.As(err, &syntax):
		return fmt.Errorf("not valid JSON: %w; correct it", syntax.Err)
	}
	return err
}

// firstCandidates is the text of a document that has only candidates.
func firstCandidates(candidates []string) string {
	var text strings.Builder
	for _, position := range candidates {
		first, _ := utf8.DecodeRuneInString(strings.TrimSpace(position))
		text.WriteRune(first)
	}
	return text.String()
}

// countPositions counts the characters that have a place in a document's candidates.
func countPositions(text string) int {
	count := 0
	for _, r := range text {
		if !unicode.IsSpace(r) {
			count++
		}
	}
	return count
}

func checkCandidates(document ocr.Document) error {
	if len(document.Candidates) > 0 {
		if positions := countPositions(document.Text); positions != len(document.Candidates) {
			return fmt.Errorf(`"candidates" has %d entries but "text" has %d characters that are not white space; give one for each`, len(document.Candidates), positions)
		}
	}
	if len(document.Scores) > 0 && len(document.Scores) != len(document.Candidates) {
		return fmt.Errorf(`"scores" has %d entries but "candidates" has %d; give them the same shape`, len(document.Scores), len(document.Candidates))
	}
	for i, scores := range document.Scores {
		if count := utf8.RuneCountInString(document.Candidates[i]); len(scores) > 0 && len(scores) != count {
			return fmt.Errorf(`position %d has %d candidates but %d scores; give them the same shape`, i+1, count, len(scores))
		}
	}
	return nil
}

// checkSpans makes sure that pages, lines and words follow one another, each inside its parent,
// and cut no character in two.
func checkSpans(document ocr.Document) error {
	at, sound := 0, true
	advance := func(to int) {
		sound = sound && at <= to && (to == len(document.Text) || to < len(document.Text) && utf8.RuneStart(document.Text[to]))
		at = to
	}
	for _, page := range document.Pages {
		advance(page.Start)
		for _, line := range page.Lines {
			advance(line.Start)
			for _, word := range line.Words {
				advance(word.Start)
				advance(word.End)
			}
			advance(line.End)
		}
		advance(page.End)
	}
	if !sound {
		return errors.New(`the spans in "pages" do not fit "text"; if the text was edited, remove "pages"`)
	}
	return nil
}
