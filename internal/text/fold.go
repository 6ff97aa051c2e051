// Package text folds documents and queries alike, so that they meet whatever their width, case,
// script or line breaks.
//
// Folded text has CJK characters, lower-case letters and digits, and three marks. Gap stands for any
// run of punctuation, and for the white space between two words; white space beside a CJK character
// vanishes. SoftJoint and OpenJoint stand where a word was broken over a line end.
package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// The marks in folded text. None stands first or last, or beside another.
const (
	Gap = ' '
	// SoftJoint breaks a word that the word list holds (cap-tain): its halves are no words.
	SoftJoint = '_'
	// OpenJoint may be a break or a real hyphen (well-known): both readings stand.
	OpenJoint = '-'
)

// Fold folds text. Fold it once only: folded text has lost the line ends that made its joints.
func Fold(s string) string {
	f := folder{forms: forms(), out: make([]byte, 0, len(s))}
	return f.run(s)
}

// FoldWithOffsets folds text and keeps the way back.
func FoldWithOffsets(s string) Folded {
	f := folder{forms: forms(), out: make([]byte, 0, len(s)), offsets: true}
	f.stretches = make(stretches, 0, len(s)/10)
	folded := f.run(s)
	return Folded{folded, f.stretches}
}

// FoldRune folds one character alone. Punctuation and white space give Gap; a character that
// folds to several gives the first.
func FoldRune(r rune) rune {
	if isUnified(r) {
		return forms().fold(r)
	}
	if folded, size := utf8.DecodeRuneInString(Fold(string(r))); size > 0 {
		return folded
	}
	return Gap
}

// IsCJK reports whether r is Han, kana, bopomofo or hangul: a script searched by character, not by word.
func IsCJK(r rune) bool {
	if r < 0x1100 {
		return false
	}
	return isUnified(r) || r == 'ー' || r == '〆' || r >= 0x20000 && r <= 0x3FFFF ||
		unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Bopomofo, unicode.Hangul)
}

// HasCJK reports whether s has a CJK character.
func HasCJK(s string) bool { return strings.ContainsFunc(s, IsCJK) }

func isUnified(r rune) bool { return r >= 0x4E00 && r <= 0x9FFF }

type kind uint8

const (
	kindNone kind = iota
	kindCJK
	kindLetter
	kindDigit
)

// between is what has been passed over since the last character that was kept.
type between struct {
	start                       int
	space, lineEnd, punctuation bool
	// hyphen is set when a hyphen came before any line end, with no other punctuation.
	hyphen, softHyphen bool
}

type folder struct {
	forms     *hanForms
	out       []byte
	offsets   bool
	stretches stretches

	last   kind
	passed between
	// afterCJK is set while the present word began right after a CJK character.
	afterCJK bool
	joints   []int
}

func (f *folder) run(s string) string {
	for at := 0; at < len(s); {
		r, size := utf8.DecodeRuneInString(s[at:])
		switch {
		case isUnified(r):
			f.keep(f.forms.fold(r), kindCJK, at, at+size)
			size = f.keepHan(s, at+size) - at
		case r < utf8.RuneSelf:
			f.take(r, at, at+size)
		case r == '，' || r == '。' || r == '、' || isSpacingAccent(r):
			f.take(',', at, at+size)
		default:
			size = f.takeNormalised(s[at:], at)
		}
		at += size
	}
	f.settleJoints()
	return string(f.out)
}

// isSpacingAccent picks out the specks that normalising would turn into a space or into letters.
func isSpacingAccent(r rune) bool {
	return r == '™' || r >= 0xA8 && r <= 0x2DD && unicode.Is(unicode.Sk, r)
}

// takeNormalised takes one character with its combining marks, and returns their length.
func (f *folder) takeNormalised(s string, at int) int {
	_, size := utf8.DecodeRuneInString(s)
	size = max(size, norm.NFKC.NextBoundaryInString(s, true))
	for _, r := range norm.NFKC.String(s[:size]) {
		if r >= utf8.RuneSelf && unicode.Is(unicode.Latin, r) {
			for _, plain := range unaccented(unicode.ToLower(r)) {
				f.take(plain, at, at+size)
			}
		} else {
			f.take(r, at, at+size)
		}
	}
	return size
}

func unaccented(r rune) string {
	switch r {
	case 'ß':
		return "ss"
	case 'æ':
		return "ae"
	case 'œ':
		return "oe"
	case 'ø':
		return "o"
	case 'ı':
		return "i"
	case 'ł':
		return "l"
	case 'đ':
		return "d"
	}
	return norm.NFD.String(string(r))
}

func (f *folder) take(r rune, start, end int) {
	p := &f.passed
	switch {
	case r >= 'a' && r <= 'z':
		f.keep(r, kindLetter, start, end)
	case r == '\n' || r == '\r' || r == '\f' || r == '\v' || r == '\u0085' || r == '\u2028' || r == '\u2029':
		p.space, p.lineEnd = true, true
	case unicode.IsSpace(r):
		p.space = true
	case r == '\u00AD':
		p.softHyphen = !p.space
	case r == '-' || r == '¬' || r == '‐' || r == '⸗':
		p.hyphen = !p.punctuation && !p.lineEnd && (!p.space || r != '-')
		p.punctuation = true
	case IsCJK(r):
		f.keep(f.forms.fold(r), kindCJK, start, end)
	case unicode.IsDigit(r):
		f.keep(r, kindDigit, start, end)
	case unicode.IsLetter(r):
		f.keep(unicode.ToLower(unicode.ToUpper(r)), kindLetter, start, end)
	case r < utf8.RuneSelf:
		p.punctuation, p.hyphen = true, false
	case unicode.In(r, unicode.Cf, unicode.Variation_Selector) || r >= 0x300 && r <= 0x36F:
		// Invisible characters and accents belong to what they follow.
	case unicode.IsMark(r) && f.last == kindLetter && !p.space && !p.punctuation:
		f.keep(r, kindLetter, start, end)
	default:
		p.punctuation, p.hyphen = true, false
	}
}

// keep writes a character, after whatever mark the stretch before it comes to.
func (f *folder) keep(r rune, k kind, start, end int) {
	if p := f.passed; (p.space || p.punctuation) && f.last != kindNone {
		// One character may fold to several with a mark among them, as ¼ does.
		from, to := min(p.start, start), max(p.start, start)
		switch {
		case k == kindCJK || f.last == kindCJK:
			if p.punctuation {
				f.write(Gap, from, to)
			}
		case p.lineEnd && (p.hyphen || p.softHyphen && !p.punctuation),
			// Chinese lines break anywhere, inside a number too.
			p.lineEnd && !p.punctuation && f.afterCJK && k == kindDigit && f.last == kindDigit:
			f.joints = append(f.joints, len(f.out))
			f.write(OpenJoint, from, to)
			f.afterCJK = false
		default:
			f.write(Gap, from, to)
			f.afterCJK = false
		}
	}
	f.write(r, start, end)
	f.last, f.passed, f.afterCJK = k, between{start: end}, f.afterCJK || k == kindCJK
}

func (f *folder) write(r rune, start, end int) {
	at := len(f.out)
	if f.out = utf8.AppendRune(f.out, r); f.offsets {
		f.stretches = f.stretches.add(at, len(f.out), start, end)
	}
}

// keepHan keeps the unified characters that follow another directly, which is most of Chinese
// text and needs no look at what lies between. It returns where they end.
func (f *folder) keepHan(s string, at int) int {
	out, start := f.out, at
	for ; at+2 < len(s) && s[at]&0xF0 == 0xE0 && s[at+1]&0xC0 == 0x80 && s[at+2]&0xC0 == 0x80; at += 3 {
		r := rune(s[at]&0x0F)<<12 | rune(s[at+1]&0x3F)<<6 | rune(s[at+2]&0x3F)
		if !isUnified(r) {
			break
		} else if r = f.forms.fold(r); r > 0xFFFF {
			break
		}
		out = append(out, 0xE0|byte(r>>12), 0x80|byte(r>>6)&0x3F, 0x80|byte(r)&0x3F)
	}
	if f.offsets && at > start {
		f.stretches = f.stretches.add(len(f.out), len(f.out)+3, start, start+3)
		last := &f.stretches[len(f.stretches)-1]
		last.end, last.to = int32(len(out)), int32(at)
	}
	f.out, f.passed.start = out, at
	return at
}

// settleJoints softens each joint whose two halves make a known word.
func (f *folder) settleJoints() {
	for _, at := range f.joints {
		start, end := at, at+1
		for start > 0 && f.out[start-1] >= 'a' && f.out[start-1] <= 'z' {
			start--
		}
		for end < len(f.out) && f.out[end] >= 'a' && f.out[end] <= 'z' {
			end++
		}
		if start < at && end > at+1 && lexicon.EnglishLevel(string(f.out[start:at])+string(f.out[at+1:end])) > 0 {
			f.out[at] = SoftJoint
		}
	}
}
