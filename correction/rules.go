package correction

// Chang, Chou, Su and Liu, "應用詞彙、語法與語料規則於中文手寫句辨識之校正模組": choose among candidates that
// come in no order by three kinds of rule. Words go first, the longest first; then a number with a
// measure word, and 的 with a noun; then pairs that the corpus often shows. What is left takes its
// commonest candidate.
//
// Conflicts are settled as in the paper. Between words of one length, or between pairs, the commoner
// wins; between two grammar matches, the one with the commoner characters. A word beats grammar, and a
// long word beats a pair. A two-character word gives way to a pair only if the word is below
// WordThreshold and the pair above PairThreshold; grammar gives way to any pair above PairThreshold.
//
// Departures. The paper lets two pairs overlap where they share a character; here any two matches
// may. Its thresholds are counts in its corpus; here they are counts in a million characters, so
// that they carry over. The words are gse's, not Academia Sinica's.

import (
	"cmp"
	"context"
	_ "embed"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// The paper's thresholds were 246 and 121 in a million, on essays of one subject. Pairs are rarer
// in mixed text, where these do better; docs/figures.md has both.
const (
	defaultWordThreshold = 20
	defaultPairThreshold = 20
)

// gse's tags take no account of context and miss many of these, so they are listed here, folded.
const (
	numberWords  = "零〇一二两三四五六七八九十百千万亿几半数每"
	measureWords = "个位名只条张件本支枝根片块颗粒把台部辆架艘座栋间所家层扇盏面幅篇首封句段章节册卷页份套双对副群批种类样项次回遍趟场顿杯瓶碗盘桶袋箱盒包匹头棵朵株年月日天周岁分秒点元角斤吨米里尺寸"
)

//go:generate go run ./gen
//go:embed nouns.txt
var nounsTable string

var nouns = sync.OnceValue(func() map[rune]bool {
	set := map[rune]bool{}
	for _, r := range strings.TrimSpace(nounsTable) {
		set[r] = true
	}
	return set
})

type rules struct {
	counts                       *counts
	steps                        []Step
	wordThreshold, pairThreshold float64
}

func newRules(ctx context.Context, corpus Corpus, options Options) (*rules, error) {
	r := &rules{
		steps:         options.Steps,
		wordThreshold: cmp.Or(options.WordThreshold, defaultWordThreshold),
		pairThreshold: cmp.Or(options.PairThreshold, defaultPairThreshold),
	}
	if len(r.steps) == 0 {
		r.steps = Steps()
	}
	var err error
	r.counts, err = countCorpus(ctx, corpus, func(string, []rune) {})
	return r, err
}

// ruleMatch is candidates of neighbouring positions that a step would take together.
type ruleMatch struct {
	step    Step
	start   int
	symbols []rune
	// frequency is in a million characters. rank orders the matches of one step, highest first.
	frequency, rank float64
}

// rulePosition is the candidates of one position, and what has been made of them.
type rulePosition struct {
	forms, symbols []rune
	// support has a weight for each candidate: see weigh.
	support []float64
	// chance is that of a character in running text being one of the candidates.
	chance float64
	// chosen is an index of forms, and is set when step is.
	chosen int
	step   Step
	// pairs are the frequent pairs that start here.
	pairs []ruleMatch
}

// choosing is the work on one document.
type choosing struct {
	*rules
	counts    *counts
	positions []rulePosition
}

func (r *rules) correct(ctx context.Context, document ocr.Document) (Result, error) {
	spans := spansOf(document.Text)
	c := &choosing{rules: r, counts: r.counts.without(document), positions: make([]rulePosition, len(spans))}
	for i, span := range spans {
		c.positions[i] = c.position(document, i, runeAt(document.Text, span))
	}
	byStep := map[Step][]ruleMatch{}
	for i := range c.positions {
		if i%1024 == 0 && ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		for _, m := range c.matchesAt(i) {
			if c.weigh(m); slices.Contains(r.steps, m.step) {
				byStep[m.step] = append(byStep[m.step], m)
				if m.step == ByPairs {
					c.positions[i].pairs = append(c.positions[i].pairs, m)
				}
			}
		}
	}
	for _, step := range Steps() {
		slices.SortStableFunc(byStep[step], func(a, b ruleMatch) int {
			return cmp.Or(cmp.Compare(len(b.symbols), len(a.symbols)), cmp.Compare(b.rank, a.rank))
		})
		for _, m := range byStep[step] {
			c.settle(m)
		}
	}
	return c.result(document, spans), nil
}

func (c *choosing) position(document ocr.Document, i int, first rune) (p rulePosition) {
	candidates := string(first)
	// Ranked candidates keep their punctuation and digits: no rule has anything to say of them.
	if len(document.Candidates) > 0 && (document.Unranked || reading.IsCharacter(reading.Symbol(first))) {
		candidates += document.Candidates[i]
	}
	for _, form := range candidates {
		symbol := reading.Symbol(form)
		if unicode.IsSpace(form) || slices.Contains(p.symbols, symbol) || len(p.forms) == mostCandidates {
			continue
		}
		if len(p.forms) == 0 || document.Unranked || reading.IsCharacter(symbol) {
			p.forms, p.symbols = append(p.forms, form), append(p.symbols, symbol)
			p.support = append(p.support, c.counts.perMillion(symbol))
			p.chance += p.support[len(p.support)-1] / 1e6
		}
	}
	p.chosen = slices.Index(p.support, slices.Max(p.support))
	return p
}

// matchesAt lists the matches of every step that start at a position.
func (c *choosing) matchesAt(start int) (matches []ruleMatch) {
	var extend func(word []rune)
	extend = func(word []rune) {
		if start+len(word) == len(c.positions) {
			return
		}
		for _, symbol := range c.positions[start+len(word)].symbols {
			longer := append(word, symbol)
			if step := c.stepFor(longer); step != "" {
				m := ruleMatch{step: step, start: start, symbols: slices.Clone(longer), frequency: c.counts.perMillion(longer...)}
				if m.rank = m.frequency; step == ByMeasureWords || step == ByDeNoun {
					m.rank = c.counts.perMillion(longer[0]) * c.counts.perMillion(longer[1])
				}
				matches = append(matches, m)
			}
			if len(longer) == 1 || reading.Words().Begins(longer...) {
				extend(longer)
			}
		}
	}
	extend(make([]rune, 0, 8))
	return matches
}

// stepFor says which step would take a string, if any. What is a word, or grammar, is no pair.
func (c *choosing) stepFor(s []rune) Step {
	isWord := reading.Words().Probability(s...) > 0
	switch {
	case len(s) == 1 || len(s) > 2 && !isWord:
		return ""
	case len(s) > 3:
		return ByLongWords
	case len(s) == 3:
		return ByThreeCharacterWords
	case isWord:
		return ByTwoCharacterWords
	case (s[0] == reading.Number || strings.ContainsRune(numberWords, s[0])) && strings.ContainsRune(measureWords, s[1]):
		return ByMeasureWords
	case s[0] == '的' && nouns()[s[1]]:
		return ByDeNoun
	case c.counts.grams.Count(s...) >= 2:
		return ByPairs
	}
	return ""
}

// weigh adds a match to the support of its candidates, from which their confidence comes: its
// frequency, over the chance of finding its other characters among their positions' candidates.
func (c *choosing) weigh(m ruleMatch) {
	for k, symbol := range m.symbols {
		weight := m.frequency
		for other := range m.symbols {
			if other != k {
				weight /= c.positions[m.start+other].chance
			}
		}
		p := &c.positions[m.start+k]
		p.support[slices.Index(p.symbols, symbol)] += weight
	}
}

// free reports whether a match agrees with all that is chosen.
func (c *choosing) free(m ruleMatch) bool {
	for k, symbol := range m.symbols {
		if p := c.positions[m.start+k]; p.step != "" && p.symbols[p.chosen] != symbol {
			return false
		}
	}
	return true
}

// settle takes a match, or the pair that it must give way to.
func (c *choosing) settle(m ruleMatch) {
	if !c.free(m) {
		return
	}
	if m.step == ByMeasureWords || m.step == ByDeNoun || m.step == ByTwoCharacterWords && m.frequency <= c.wordThreshold {
		if rival, found := c.rivalPair(m); found {
			m = rival
		}
	}
	for k, symbol := range m.symbols {
		if p := &c.positions[m.start+k]; p.step == "" {
			p.step, p.chosen = m.step, slices.Index(p.symbols, symbol)
		}
	}
}

// rivalPair finds the commonest pair above the threshold that wants another character where m stands.
func (c *choosing) rivalPair(m ruleMatch) (rival ruleMatch, found bool) {
	for start := max(m.start-1, 0); start <= m.start+1; start++ {
		for _, pair := range c.positions[start].pairs {
			clashes := false
			for k, symbol := range pair.symbols {
				at := start + k - m.start
				clashes = clashes || at >= 0 && at < len(m.symbols) && m.symbols[at] != symbol
			}
			if clashes && pair.frequency > max(c.pairThreshold, rival.frequency) && c.free(pair) {
				rival, found = pair, true
			}
		}
	}
	return rival, found
}

func (c *choosing) result(document ocr.Document, spans []ocr.Span) (result Result) {
	for i, p := range c.positions {
		total := 0.0
		for _, support := range p.support {
			total += support
		}
		from := document.Text[spans[i].Start:spans[i].End]
		change := Change{Span: spans[i], From: from, To: from, Confidence: rounded(p.support[p.chosen] / total), Method: Rules}
		if len(p.forms) > 1 {
			change.Rule = string(cmp.Or(p.step, ByFrequency))
		}
		result.ErrorRate += (1 - p.support[0]/total) / float64(len(spans))
		if p.chosen > 0 {
			change.To = string(p.forms[p.chosen])
			for k, form := range p.forms {
				if share := p.support[k] / total; k != p.chosen && k > 0 && share >= leastAlternative {
					change.Alternatives = append(change.Alternatives, Alternative{string(form), rounded(share)})
				}
			}
			slices.SortStableFunc(change.Alternatives, func(a, b Alternative) int { return cmp.Compare(b.Confidence, a.Confidence) })
			change.Alternatives = change.Alternatives[:min(len(change.Alternatives), mostAlternatives)]
			result.Changes = append(result.Changes, change)
		}
		result.Characters = append(result.Characters, Character{change.To, change.Confidence, change.Rule})
	}
	return result
}
