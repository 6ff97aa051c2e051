package input

// An unmarked file's encoding is chosen by likelihood. The sample is decoded in every way, and
// each result is given a cost, the negative logarithm of its probability as text. All explain the
// same bytes, so the costs compare. The cheapest wins if it is plausible by itself and clearly
// cheaper than the next; otherwise the user is asked.

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	xunicode "golang.org/x/text/encoding/unicode"
)

const (
	// clearMargin is odds of about fifty to one.
	clearMargin = 4
	// plausibleCost is above the mean cost of a character of real text, rare names included.
	plausibleCost = 11.5
	asciiCost     = 3
	rareCost      = 16
	brokenCost    = 30
)

// ErrDoubtfulEncoding is the cause when the bytes do not say which encoding they are in.
var ErrDoubtfulEncoding = errors.New("cannot tell the encoding")

type reading struct {
	name, text string
	encoding   encoding.Encoding
	// cost is that of the whole text, and meanCost that of a character beyond ASCII.
	cost, meanCost float64
}

// detect chooses the encoding of a sample that starts beyond ASCII, after the byte before.
func detect(before byte, sample []byte, declared string) (encoding.Encoding, error) {
	if mostlyUTF8(sample) {
		return xunicode.UTF8, nil
	}
	sample = sample[:min(len(sample), 16<<10)]
	var readings []reading
	// The last three are here so that they are not taken for GB18030, whose bytes they share.
	for _, name := range []string{"gb18030", "big5", "shift_jis", "windows-1252", "euc-jp", "euc-kr", "windows-1251"} {
		readings = append(readings, readAs(name, before, sample))
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(a.cost, b.cost) })
	best, next := readings[0], readings[1]
	sure := best.meanCost <= plausibleCost && (next.cost-best.cost >= clearMargin || next.text == best.text)
	if stated, err := lookUp(declared); err == nil && !strings.HasPrefix(strings.ToLower(declared), "utf") {
		text, _ := stated.NewDecoder().Bytes(sample)
		fits := !bytes.Contains(bytes.TrimSuffix(text, []byte("\uFFFD")), []byte("\uFFFD"))
		tried := slices.ContainsFunc(readings, func(r reading) bool { return r.encoding == stated })
		if fits && (!sure || !tried) {
			return stated, nil
		}
	}
	if !sure {
		return nil, fmt.Errorf("%w: as %s it reads %q, and as %s %q; name the right one with --encoding, or save the file as UTF-8",
			ErrDoubtfulEncoding, best.name, opening(best.text), next.name, opening(next.text))
	}
	return best.encoding, nil
}

func opening(text string) string {
	line, _, _ := strings.Cut(text, "\n")
	runes := []rune(line)
	return string(runes[:min(len(runes), 12)])
}

// mostlyUTF8 forgives some damage, which is then reported by line. In the legacy encodings,
// well under half of the bytes beyond ASCII form UTF-8 by chance.
func mostlyUTF8(sample []byte) bool {
	valid, invalid := 0, 0
	for len(sample) > 0 && (utf8.FullRune(sample) || valid == 0) {
		r, size := utf8.DecodeRune(sample)
		if r == utf8.RuneError && size == 1 {
			invalid++
		} else if size > 1 {
			valid += size - 1
		}
		sample = sample[size:]
	}
	return valid >= 3*invalid
}

func readAs(name string, before byte, sample []byte) reading {
	from, _ := lookUp(name) // The names are detect's own.
	text, _ := from.NewDecoder().Bytes(sample)
	result := reading{name: name, encoding: from, text: string(text)}
	runes := []rune(string(rune(before)) + result.text + " ")
	beyond := 0
	for i := 1; i < len(runes)-1; i++ {
		if runes[i] < utf8.RuneSelf {
			result.cost += asciiCost
			continue
		}
		cost := runeCost(name, runes[i-1], runes[i], runes[i+1])
		result.cost += cost
		result.meanCost += cost
		beyond++
	}
	result.meanCost /= float64(max(beyond, 1))
	return result
}

func runeCost(encodingName string, before, r, after rune) float64 {
	japanese := encodingName == "shift_jis" || encodingName == "euc-jp"
	inWord := isASCIILetter(before) || isASCIILetter(after)
	switch {
	case r == utf8.RuneError || unicode.IsControl(r) || unicode.Is(unicode.Co, r):
		return brokenCost
	case unicode.Is(unicode.Han, r):
		cost := hanCost(before, r) + gluedCost(before) + gluedCost(after)
		if encodingName == "euc-kr" || encodingName == "euc-jp" {
			cost += 2
		}
		return cost
	case encodingName == "windows-1251":
		return cyrillicCost(before, r, after)
	case r >= 'ぁ' && r <= 'ー':
		if japanese {
			return 5.5 + gluedCost(before) + gluedCost(after)
		}
		return 12
	case unicode.Is(unicode.Hangul, r):
		return hangulCost(r) + gluedCost(before) + gluedCost(after)
	case strings.ContainsRune("，。、：；！？「」『』（）《》　", r):
		return 5
	case strings.ContainsRune("‘’“”–—…•·£€°©§«»½¬\u00a0\u00ad", r):
		if encodingName == "windows-1252" && before >= utf8.RuneSelf && after >= utf8.RuneSelf {
			return 12
		}
		if encodingName == "windows-1252" && inWord {
			return 4
		}
		return 6
	case r >= '！' && r <= '～' || r >= '〃' && r <= '〜':
		return 9
	case unicode.Is(unicode.Latin, r) && encodingName == "windows-1252":
		if inWord {
			return 5.5
		}
		if before < utf8.RuneSelf && after < utf8.RuneSelf {
			return 9
		}
	case encodingName == "windows-1252" && before < utf8.RuneSelf && after < utf8.RuneSelf:
		return 10
	}
	return rareCost
}

// gluedCost is for a neighbour of a CJK character. An accented letter and the letter after it
// often read as one such character, which then stands in the middle of a word.
func gluedCost(neighbour rune) float64 {
	switch {
	case neighbour >= 'a' && neighbour <= 'z':
		return 5
	case neighbour >= 'A' && neighbour <= 'Z':
		return 2
	}
	return 0
}

// cyrillicCost favours words of small letters, which may start with a capital.
func cyrillicCost(before, r, after rune) float64 {
	small := func(r rune) bool { return r >= 'а' && r <= 'я' }
	switch {
	case isASCIILetter(before) || isASCIILetter(after) || !unicode.Is(unicode.Cyrillic, before) && !small(after):
	case small(r):
		return 4
	case small(unicode.ToLower(r)) && before < utf8.RuneSelf:
		return 6
	}
	return rareCost
}

// hangulCost favours the syllables that end in a vowel or a common consonant, as most in use do.
func hangulCost(r rune) float64 {
	const finals = 28
	if r >= '가' && r <= '힣' && slices.Contains([]rune{0, 1, 4, 8, 16, 17, 21}, (r-'가')%finals) {
		return 8.5
	}
	return 14
}

func isASCIILetter(r rune) bool { return r|0x20 >= 'a' && r|0x20 <= 'z' }

// unmarkedUTF16 knows UTF-16 with no byte order mark by its reading as text in one byte order,
// when its zero bytes rule out every other encoding.
func unmarkedUTF16(head []byte) encoding.Encoding {
	if !bytes.Contains(head, []byte{0}) {
		return nil
	}
	for _, order := range []encoding.Encoding{utf16LE(), utf16BE()} {
		text, _ := order.NewDecoder().Bytes(head)
		odd, all, ascii := 0, 0, 0
		for _, r := range string(text) {
			all++
			switch {
			case r < utf8.RuneSelf && (r >= ' ' || unicode.IsSpace(r)):
				ascii++
			case r < ' ':
				odd += 10
			case r > 0x24f && runeCost("shift_jis", ' ', r, ' ') > 13:
				odd++
			}
		}
		if ascii > 0 && odd*10 <= all {
			return order
		}
	}
	return nil
}
