package card

import (
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// token is the word in the cells [from, to).
type token struct {
	from, to int
	// key is in lower case without marks; mended says that it is not as read.
	key    string
	mended bool
	roles  role
	// level is lexicon.EnglishLevel's.
	level int
	upper bool
}

func tokens(cells []cell) (all []token) {
	inWord := func(i int) bool {
		c := cells[i]
		between := i > 0 && i+1 < len(cells) && isLetter(cells[i-1].r) && isLetter(cells[i+1].r)
		return c.says() && !c.cjk || between && (c.r == '\'' || c.r == '|' || c.r == '!')
	}
	for i := 0; i < len(cells); i++ {
		from := i
		for i < len(cells) && inWord(i) {
			i++
		}
		if i > from {
			all = append(all, token{from: from, to: i, key: squeezed(cells[from:i]), upper: !unicode.IsLower(cells[from].r)})
		}
	}
	return all
}

func (t token) isNumber() bool { return isDigit(rune(t.key[0])) && !t.mended }

// phraseRoles are those of words that are worth mending by more than a known confusion.
const phraseRoles = titleWord | grade | subject | unit | legal | trade | place

// lookUp gives a line's words with their roles.
func (r *Rules) lookUp(cells []cell) []token {
	all := tokens(cells)
	for i := range all {
		t := &all[i]
		t.roles, t.level = r.words.roles[t.key], lexicon.EnglishLevel(t.key)
		digits := count(cells[t.from:t.to], isDigitCell)
		if t.roles != 0 || t.level > 0 && t.level < 6 || len(t.key) < 3 || 3*digits > len(t.key) {
			continue
		}
		read := asRead(cells[t.from:t.to])
		// An unlisted name is often one confusion from a listed one, so a name needs a digit to be doubted.
		roles := phraseRoles | region
		if digits > 0 {
			roles |= given | surname
		}
		mended := r.undoConfusions(strings.NewReplacer("|", "l", "!", "l").Replace(read), 1+min(len(read)/8, 1), func(word string) bool {
			return r.words.roles[word]&roles != 0 && (len(word) > 4 || digits > 0 || r.words.roles[word]&legal != 0) ||
				digits > 0 && len(word) > 4 && lexicon.EnglishLevel(word) > 0
		})
		if mended == "" && len(t.key) >= 6 && t.level == 0 {
			mended = r.oneEditFrom(t.key)
		}
		if mended != "" {
			t.key, t.mended, t.roles, t.level = mended, true, r.words.roles[mended], lexicon.EnglishLevel(mended)
		}
	}
	return all
}

func (r *Rules) oneEditFrom(read string) string {
	for _, n := range []int{len(read), len(read) + 1, len(read) - 1} {
		for _, word := range r.words.latin[n] {
			if (word[0] == read[0] || word[n-1] == read[len(read)-1]) && r.words.roles[word]&phraseRoles != 0 && distance(read, word) == 1 {
				return word
			}
		}
	}
	return ""
}

// writeTokens spells a line with its mended words, in the letter case in which they were printed.
func writeTokens(cells []cell, words []token) string {
	var out strings.Builder
	done := 0
	for _, t := range words {
		if !t.mended {
			continue
		}
		read := cells[t.from:t.to]
		word := t.key
		if 2*count(read, func(c cell) bool { return unicode.IsUpper(c.r) }) > len(read) {
			word = strings.ToUpper(word)
		} else if t.upper || t.roles&legal != 0 {
			word = strings.ToUpper(word[:1]) + word[1:]
		}
		out.WriteString(asRead(cells[done:t.from]) + word)
		done = t.to
	}
	return strings.Join(strings.Fields(out.String()+asRead(cells[done:])), " ")
}
