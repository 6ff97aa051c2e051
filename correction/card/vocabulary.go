package card

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// role is the part that a listed word plays. Roles are bits, so that a set of them is a role too.
type role uint32

const (
	titleWord role = 1 << iota
	grade
	subject
	unit
	legal
	legalFirst
	trade
	honorific
	surname
	given
	region
	afterNumber
	place
	slogan
	qualifier
	extension
	topDomain
	mailHost
	languageSign
)

// roleNames is in the order of the bits.
var roleNames = []string{
	"title", "grade", "subject", "unit", "legal", "legal-first", "trade", "honorific", "surname", "given", "region",
	"after-number", "place", "slogan", "qualifier", "extension", "top-domain", "mail-host", "language",
}

// wordList is one [words] section.
type wordList struct {
	// role is 0 for a list of labels, which are those of labelOf.
	role     role
	labelOf  kind
	language string
	share    float64
	words    []string
}

func newWordList(heading []string) (*wordList, error) {
	list := &wordList{share: 1, labelOf: none}
	field, isLabel := strings.CutPrefix(heading[0], "label-")
	if k, known := kindOf(field); isLabel && known {
		list.labelOf = k
	} else if i := slices.Index(roleNames, heading[0]); i >= 0 {
		list.role = 1 << i
	} else if heading[0] != "label-other" {
		return nil, fmt.Errorf("unknown role %q; use label-FIELD, label-other or one of %s", heading[0], strings.Join(roleNames, ", "))
	}
	for _, word := range heading[1:] {
		percent, err := strconv.ParseFloat(strings.TrimSuffix(word, "%"), 64)
		switch {
		case word == "zh" || word == "ja" || word == "en":
			list.language = word
		case err == nil && percent > 0 && percent <= 100:
			list.share = percent / 100
		default:
			return nil, fmt.Errorf("%q is neither a language (zh, ja or en) nor a share such as 60%%", word)
		}
	}
	return list, nil
}

// word is a listed Chinese or Japanese word in one of its roles.
type word struct {
	spelling, keys []rune
	role           role
	// cost is minus the log of its share of the role.
	cost float64
	// number is its place among all the words.
	number int
}

// dictionary has the words of Chinese or of Japanese.
type dictionary struct {
	// holding finds the words that have a folded character, and where they have it.
	holding map[rune][]wordPlace
	// givenCharacters and surnameCharacters let a name be made up of parts that are not listed whole.
	givenCharacters   map[rune][]*word
	surnameCharacters map[rune]bool
	// firstUnit is the first department ending listed, and so the commonest.
	firstUnit *word
	signs     []string
}

type wordPlace struct {
	word *word
	at   int
}

// vocabulary is the word lists, indexed.
type vocabulary struct {
	chinese, japanese dictionary
	// roles has every word by its folded form. latin has those in Latin letters by their length.
	roles  map[string]role
	latin  map[int][]string
	labels labelSet
	count  int
}

func newVocabulary(lists []*wordList) vocabulary {
	v := vocabulary{chinese: newDictionary(), japanese: newDictionary(), roles: map[string]role{}, latin: map[int][]string{}}
	for _, list := range lists {
		// Zipf's law, flattened: the first word is five times as common as the last.
		weight := func(i int) float64 { return 1 / (float64(i) + float64(len(list.words))/4) }
		total := 0.0
		for i := range list.words {
			total += weight(i)
		}
		for i, spelling := range list.words {
			folded := strings.Map(fold, spelling)
			if list.role == 0 {
				v.labels.add(folded, list.labelOf)
				continue
			}
			if v.roles[folded] == 0 && isLetter(rune(folded[0])) {
				v.latin[len(folded)] = append(v.latin[len(folded)], folded)
			}
			v.roles[folded] |= list.role
			if list.language == "en" || !text.HasCJK(spelling) && spelling != "〒" || list.role&(qualifier|extension) != 0 {
				continue
			}
			w := &word{[]rune(spelling), []rune(folded), list.role, -math.Log(list.share * weight(i) / total), v.count}
			v.count++
			if list.language != "ja" {
				v.chinese.add(w)
			}
			if list.language != "zh" {
				v.japanese.add(w)
			}
		}
	}
	return v
}

func newDictionary() dictionary {
	return dictionary{holding: map[rune][]wordPlace{}, givenCharacters: map[rune][]*word{}, surnameCharacters: map[rune]bool{}}
}

// givenCharacter gives the listed character of given names that has a key, in the form read if that
// is listed too. It is nil if there is none.
func (d *dictionary) givenCharacter(read, key rune) (listed *word) {
	for _, w := range d.givenCharacters[key] {
		if w.spelling[0] == read {
			return w
		} else if listed == nil {
			listed = w
		}
	}
	return listed
}

func (d *dictionary) add(w *word) {
	switch w.role {
	case languageSign:
		d.signs = append(d.signs, string(w.spelling))
	case given:
		for i, key := range w.keys {
			one := &word{w.spelling[i : i+1], w.keys[i : i+1], given, w.cost, w.number}
			d.givenCharacters[key] = append(d.givenCharacters[key], one)
		}
	default:
		if w.role == unit && d.firstUnit == nil {
			d.firstUnit = w
		}
		for at, key := range w.keys {
			d.holding[key] = append(d.holding[key], wordPlace{w, at})
			if w.role == surname {
				d.surnameCharacters[key] = true
			}
		}
	}
}
