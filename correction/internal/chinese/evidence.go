package chinese

import (
	_ "embed"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
)

//go:embed weights.json
var weights []byte

// Judge is the fitted network that ships with the program.
var Judge = sync.OnceValues(func() (reading.Judge, error) { return reading.ParseJudge(weights, Features()) })

// Features names the evidence for a guess, in the order that weigh gives it. None is particular to
// a character, so the weights hold no confusion of the collections they were fitted on.
func Features() []string {
	var names []string
	for _, group := range [][]string{
		{"lead", "rival", "lead beside", "lead two away", "lost", "added", "read is no character"},
		{"gain", "gain by words"},
		passageFeatures("tried"), passageFeatures("kept"),
		{"fit", "likeness", "tallied", "read misleads", "meant is missed", "read is overused", "meant is overused", "read's count", "read's share", "meant's share"},
		{"has candidates", "engine's doubt", "engine's score", "like a neighbour"},
		{"page's left pair", "page's right pair", "page's triple", "page's meant"},
		{"page's noise", "noise nearby", "neighbour's doubt", "neighbour changed", "at a line end", "pause before", "pause after", "class beside"},
	} {
		names = append(names, group...)
	}
	return names
}

func passageFeatures(of string) []string {
	names := []string{"here", "next", "after next", "here by words", "next by words", "seen here", "seen next", "seen after next", "left pair", "right pair", "triple"}
	for i := range names {
		names[i] = of + ": " + names[i]
	}
	return names
}

func logCount[N int | float32 | float64](n N) float32 { return roughLog(1 + float64(max(n, 0))) }

func flag(b bool) float32 {
	if b {
		return 1
	}
	return 0
}

// addedCaution lowers the odds of dropping a character. The network was shown more added characters
// than engines make, and a wrong character at least marks its place.
const addedCaution = 0.2

// withOdds multiplies the odds of a probability.
func withOdds(p, factor float64) float64 { return p * factor / (1 - p + p*factor) }

// weigh has a trial judged, and keeps it at its site if it has any chance.
func (s *stretch) weigh(t *trial) {
	read, symbol := s.readAt(t.site), s.asRead(t.site)
	tried, triedByWords := t.tried.sum()
	kept, keptByWords := t.kept.sum()
	x := append(s.sifter.features[:0],
		t.lead, t.rival, s.leadWithin(t.site, 1, 2), s.leadWithin(t.site, 3, 4),
		flag(read == reading.Nothing), flag(t.meant == reading.Nothing), flag(read != reading.Nothing && !reading.IsCharacter(symbol)),
		tried-kept, triedByWords-keptByWords)
	x = s.appendPassage(x, &t.setting, &t.tried, t.meant)
	x = s.appendPassage(x, &t.setting, &t.kept, symbol)
	x = s.appendChannel(x, t, read)
	x = s.appendEngine(x, t)
	x = s.appendOwn(x, t)
	x = s.appendSurroundings(x, t)
	s.sifter.features = x
	c := reading.Case{Document: s.document, Span: s.span(t.site), Features: x}
	if t.meant != reading.Nothing {
		c.To = string(t.meant)
	}
	p := s.judge(c)
	if t.meant == reading.Nothing {
		p = withOdds(p, addedCaution)
	}
	if p >= leastKept {
		s.sites[t.site].options = append(s.sites[t.site].options, option{t.meant, p})
	}
}

func (s *stretch) leadWithin(site, nearest, farthest int) float32 {
	lead := float32(noLead)
	for away := nearest; away <= farthest; away++ {
		if site-away >= 0 {
			lead = max(lead, s.sites[site-away].lead)
		}
		if site+away < len(s.sites) {
			lead = max(lead, s.sites[site+away].lead)
		}
	}
	return lead
}

func (s *stretch) appendPassage(x []float32, set *setting, p *passage, symbol rune) []float32 {
	x = append(x, p[0].all, p[1].all, p[2].all+p[3].all, p[0].words, p[1].words, p[0].seen, p[1].seen, p[2].seen)
	counts, a, b := s.language.NGrams, set.left[0], set.right[0]
	if symbol == reading.Nothing {
		pair := logCount(counts.Count(a, b))
		return append(x, pair, pair, logCount(counts.Count(set.left[1], a, b)+counts.Count(a, b, set.right[1])))
	}
	return append(x, logCount(counts.Count(a, symbol)), logCount(counts.Count(symbol, b)), logCount(counts.Count(a, symbol, b)))
}

func (s *stretch) appendChannel(x []float32, t *trial, read rune) []float32 {
	// An engine's pet mistakes are commoner in its text than in the language, and what it cannot read is rarer.
	overuse := func(r rune) (over, share float32) {
		if !guessable(r) {
			return 0, -4
		}
		share64 := reading.ListedShare(r)
		return roughLog((s.readCounts[r] + 2) / (s.length*share64 + 2)), roughLog(share64)
	}
	rate := func(n float64, r rune) float32 {
		if r == reading.Nothing {
			return roughLog((n + 1) / (s.length + 500))
		}
		return roughLog((n + 0.1) / (s.readCounts[r] + 5))
	}
	readOver, readShare := overuse(read)
	meantOver, meantShare := overuse(t.meant)
	return append(x, t.fit, t.likeness, logCount(4*t.tallied),
		rate(s.channel.Misread(read), read), rate(s.channel.Missed(t.meant), t.meant),
		readOver, meantOver, min(logCount(s.readCounts[read]), 5), readShare, meantShare)
}

func (s *stretch) appendEngine(x []float32, t *trial) []float32 {
	// An engine that is torn between two readings sometimes writes both.
	twin := s.asRead(t.site)
	if twin == reading.Nothing {
		twin = t.meant
	}
	alike := float32(max(likenessOf(twin, t.left[0]), likenessOf(twin, t.right[0])))
	if !s.hasCandidates(t.site) {
		return append(x, 0, 0, 0, alike)
	}
	doubt := max(0, 1-s.offered(t.site, s.asRead(t.site)))
	return append(x, 1, roughLog(doubt+1e-3)+2, roughLog(s.offered(t.site, t.meant)+1e-4)+5, alike)
}

// appendOwn gives what the rest of the page says for the guess. It is never asked about the read:
// a page's errors must not vouch for themselves.
func (s *stretch) appendOwn(x []float32, t *trial) []float32 {
	a, b := t.left[0], t.right[0]
	count := func(symbols ...rune) int {
		if slices.ContainsFunc(symbols, func(r rune) bool { return !reading.IsCharacter(r) }) {
			return 0
		}
		return s.own.Count(symbols...)
	}
	if t.meant == reading.Nothing {
		pair := logCount(count(a, b))
		return append(x, pair, pair, logCount(count(t.left[1], a, b)+count(a, b, t.right[1])), 0)
	}
	triples := count(t.left[1], a, t.meant) + count(a, t.meant, b) + count(t.meant, b, t.right[1])
	// Set against what a page this long would show by chance.
	surplus := (float64(count(t.meant)) + 0.3) / (float64(len(s.cells))*reading.ListedShare(t.meant) + 0.3)
	return append(x, logCount(count(a, t.meant)), logCount(count(t.meant, b)), logCount(triples), roughLog(surplus))
}

func (s *stretch) appendSurroundings(x []float32, t *trial) []float32 {
	at, sites := t.site-s.start, s.end-s.start
	between := func(from, to int) float64 {
		return float64(s.noiseBefore[min(max(to, 0), sites)] - s.noiseBefore[min(max(from, 0), sites)])
	}
	own := between(at-reach, at+reach+1)
	noise := (max(0, s.noise-own) + shortPage*s.Model.noise) / float64(sites/2+shortPage)
	doubt, changed := 0.0, false
	for near := max(t.site-2*reach, 0); near <= min(t.site+2*reach, len(s.sites)-1); near++ {
		if near != t.site && s.changed(near) {
			doubt, changed = max(doubt, 1-s.sites[near].placed), true
		}
	}
	cell := t.site / 2
	lineEnd := cell == len(s.cells) || s.cells[cell].startsLine || t.site%2 == 1 && (cell+1 == len(s.cells) || s.cells[cell+1].startsLine)
	isClass := func(r rune) bool { return r == reading.Number || r == reading.Latin }
	return append(x, roughLog(noise+0.002), logCount(between(at-20, at+21)-own), float32(doubt), flag(changed), flag(lineEnd),
		flag(t.left[0] == reading.Pause), flag(t.right[0] == reading.Pause), flag(isClass(t.left[0]) || isClass(t.right[0])))
}

// rule says where the best guess at a site came from.
func (p *page) rule(site int, meant rune) string {
	read := p.readAt(site)
	switch {
	case read == reading.Nothing:
		return "lost"
	case meant == reading.Nothing:
		return "added"
	case p.hasCandidates(site) && p.offered(site, meant) > 0:
		return "candidate"
	case p.channel.Count(read, meant) >= 1:
		return "confusion"
	case likenessOf(read, meant) >= 0.5:
		return "look-alike"
	}
	return "context"
}
