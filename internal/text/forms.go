package text

import (
	_ "embed"
	"strings"
	"sync"
)

//go:generate go run ./gen

// formsTable has a line for each family of Han characters: the folded form, the usual traditional
// form (which may be the same), then the other forms.
//
//go:embed forms.txt
var formsTable string

type hanForms struct {
	// basic folds the basic plane by index, which is the hot path; 0 means "to itself".
	basic    [0x10000]rune
	beyond   map[rune]rune
	families map[rune][]rune
}

var forms = sync.OnceValue(func() *hanForms {
	f := &hanForms{beyond: map[rune]rune{}, families: make(map[rune][]rune, 4096)}
	for line := range strings.FieldsSeq(formsTable) {
		family := []rune(line)
		f.families[family[0]] = family
		for _, r := range family[1:] {
			if r <= 0xFFFF {
				f.basic[r] = family[0]
			} else {
				f.beyond[r] = family[0]
			}
		}
	}
	return f
})

func (f *hanForms) fold(r rune) rune {
	var folded rune
	if r <= 0xFFFF {
		folded = f.basic[r]
	} else {
		folded = f.beyond[r]
	}
	if folded == 0 {
		return r
	}
	return folded
}

// Traditional is the usual traditional form of a folded character. Where there are several
// (发 is 發 or 髮) it is the commonest; Forms has them all.
func Traditional(folded rune) rune {
	if family := forms().families[folded]; family != nil {
		return family[1]
	}
	return folded
}

// Forms lists the characters that fold to a folded character, itself first.
func Forms(folded rune) []rune {
	all := []rune{folded}
	for _, r := range forms().families[folded] {
		if r != folded {
			all = append(all, r)
		}
	}
	return all
}

// IsTraditional reports whether unfolded text has more traditional characters than simplified ones.
func IsTraditional(s string) bool {
	f, lead := forms(), 0
	for _, r := range s {
		if f.fold(r) != r {
			lead++
		} else if Traditional(r) != r {
			lead--
		}
	}
	return lead > 0
}

// InScriptOf writes folded text in the script of some unfolded text, for showing to its reader.
// A character that the model text has is written as it is there.
func InScriptOf(folded, model string) string {
	f, written := forms(), map[rune]rune{}
	for _, r := range model {
		if IsCJK(r) {
			written[f.fold(r)] = r
		}
	}
	traditional := IsTraditional(model)
	return strings.Map(func(r rune) rune {
		if as, known := written[r]; known {
			return as
		} else if traditional {
			return Traditional(r)
		}
		return r
	}, folded)
}
