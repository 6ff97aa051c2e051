package reading

import (
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Script is the way a text writes Chinese.
type Script int

// The scripts. Text with too few telling characters is Unknown.
const (
	Unknown Script = iota
	Simplified
	Traditional
)

// ScriptOf says which script has more characters of its own in s.
func ScriptOf(s string) Script {
	switch lead := scriptLead(s); {
	case lead > 0:
		return Traditional
	case lead < 0:
		return Simplified
	}
	return Unknown
}

func scriptLead(s string) (lead int) {
	for _, r := range s {
		if !text.IsCJK(r) {
			continue
		}
		if text.FoldRune(r) != r {
			lead++
		} else if text.Traditional(r) != r {
			lead--
		}
	}
	return lead
}

// Spelling writes a folded character as a collection does. Folding is many to one (发 is 發 in 發展
// and 髮 in 頭髮), so it remembers the forms beside each neighbour. Once no more is added, it is
// safe for concurrent use.
type Spelling struct {
	// seen counts the forms in traditional text; simplified text is written as it is folded.
	seen map[spelt]int32
	lead int
}

// spelt is a form with the folded character before it, after it, or neither.
type spelt struct{ before, form, after rune }

// NewSpelling returns a spelling that knows only each character's usual traditional form.
func NewSpelling() *Spelling { return &Spelling{seen: map[spelt]int32{}} }

// Add learns from a text.
func (s *Spelling) Add(sample string) {
	lead := scriptLead(sample)
	if s.lead += lead; lead <= 0 {
		return
	}
	var before, beforeForm rune
	varies := false
	for _, r := range sample {
		if r == '\n' || r == ' ' {
			continue
		}
		folded := Symbol(r)
		if varies {
			s.seen[spelt{0, beforeForm, folded}]++
		}
		if varies = IsCharacter(folded) && (folded != r || text.Traditional(r) != r || len(text.Forms(r)) > 1); varies {
			s.seen[spelt{0, r, 0}]++
			s.seen[spelt{before, r, 0}]++
		}
		before, beforeForm = folded, r
	}
}

// Script is that of a page or, where the page does not tell, that of the texts added.
func (s *Spelling) Script(page string) Script {
	if script := ScriptOf(page); script != Unknown {
		return script
	} else if s.lead > 0 {
		return Traditional
	}
	return Simplified
}

// Write gives the form of a folded character between two others.
func (s *Spelling) Write(script Script, before, folded, after rune) rune {
	if script != Traditional {
		return folded
	}
	best, most := text.Traditional(folded), 0.0
	for _, form := range text.Forms(folded) {
		beside := s.seen[spelt{before, form, 0}] + s.seen[spelt{0, form, after}]
		alone := float64(s.seen[spelt{0, form, 0}])
		if weight := float64(beside) + alone/(alone+100); weight > most {
			best, most = form, weight
		}
	}
	return best
}

// inBothScripts are simplified forms that traditional text also uses, in a sense of their own.
const inBothScripts = "台后里干面松谷云余范丰斗板表丑出才朴曲舍向姜岳周游郁志制致庄系征咸涂于采布占家卷了伙回合胡借困蒙辟千秋沈凶御准托只几"

// Fits reports whether a form may stand in a script.
func (s *Spelling) Fits(script Script, form rune) bool {
	folded := text.FoldRune(form)
	if script != Traditional {
		return form == folded
	}
	return form == text.Traditional(folded) || s.seen[spelt{0, form, 0}] > 1 || strings.ContainsRune(inBothScripts, form)
}
