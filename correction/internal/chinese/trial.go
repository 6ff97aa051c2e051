package chinese

import (
	"iter"
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
	"github.com/ocrsearch/ocrsearch/internal/logit"
)

// These cuts are for speed. On the benchmark they lose about one sure change in forty.
const (
	// hopeless is the lead below which a guess is not shown to the judge. Dropping any rare character
	// reads a little better, so that must lead by more.
	hopeless      = -3.5
	hopelessAdded = -0.5
	// wellRead is the log probability of a character and the next above which it is left alone.
	wellRead = -6
	noLead   = -10
)

// stretch is some sites of a page, scored as they are now read.
type stretch struct {
	*page
	start, end int
	first      lm.State
	// steps has each symbol now read, and one more for the state after them all.
	steps []step
	// stepAt is the index in steps of each site's symbol, or of the next if it has none.
	stepAt []int
	// ahead is the symbols just after the stretch.
	ahead []rune
	noise float64
	// noiseBefore[i] sums the noise of the first i sites.
	noiseBefore []float32
}

type step struct {
	before lm.State
	symbol rune
	score  score
}

// score is how well one symbol reads: its log probability by the whole model and by the word list
// alone, and how many symbols up to it the collection has shown together.
type score struct{ all, words, seen float32 }

func (p *page) next(state *lm.State, symbol rune) score {
	all, words := p.language.Next(state, symbol)
	return score{roughLog(all), roughLog(words), float32(state.Length())}
}

// roughLog is a natural logarithm good to .01, and four times as quick as the exact one.
func roughLog(x float64) float32 {
	bits := math.Float64bits(x)
	fraction := float32(bits>>32&0xFFFFF) / (1 << 20)
	return (float32(int(bits>>52)-1023) + fraction + 0.3466*fraction*(1-fraction)) * math.Ln2
}

func (s *stretch) scan() {
	s.steps, s.stepAt, s.ahead = s.sifter.steps[:0], s.stepAt[:0], s.ahead[:0]
	state := s.first
	for i := s.start; i < s.end; i++ {
		s.stepAt = append(s.stepAt, len(s.steps))
		if symbol := s.sites[i].now; symbol != reading.Nothing {
			s.steps = append(s.steps, step{before: state, symbol: symbol})
			s.steps[len(s.steps)-1].score = s.next(&state, symbol)
		}
	}
	s.steps = append(s.steps, step{before: state})
	s.sifter.steps = s.steps
	for i := s.end + 1; i < len(s.sites) && len(s.ahead) < order; i += 2 {
		s.ahead = append(s.ahead, s.sites[i].now)
	}
}

// symbol is the one at an index of steps. Beyond the text it is a pause, not lm.Edge: a page may
// begin and end anywhere in a sentence.
func (s *stretch) symbol(index int) rune {
	switch beyond := index - (len(s.steps) - 1); {
	case index >= 0 && beyond < 0:
		return s.steps[index].symbol
	case beyond >= 0 && beyond < len(s.ahead):
		return s.ahead[beyond]
	}
	return reading.Pause
}

// setting is a site with what is now read around it.
type setting struct {
	site int
	// left and right are nearest first.
	left   [2]rune
	right  [order - 1]rune
	before *lm.State
	// known is how many of right are worth scoring: none after the end of the text.
	known int
}

// passage is how a site and the symbols after it read. Its first score is zero for an empty site.
type passage [order]score

func (p *passage) sum() (all, words float32) {
	for _, s := range p {
		all, words = all+s.all, words+s.words
	}
	return all, words
}

// trial is one guess at one site.
type trial struct {
	setting
	meant        rune
	kept, tried  passage
	likeness     float32
	tallied, fit float32
	// lead is the log odds of the guess by the language model and the channel alone.
	lead float32
	// rival is the best lead of the other guesses at the site.
	rival float32
}

// try appends the guesses at a site that are worth judging.
func (s *stretch) try(trials []trial, site int) []trial {
	here := &s.sites[site]
	here.options, here.lead, here.held = here.options[:0], noLead, false
	read := s.readAt(site)
	if read == 0 || len(s.cells) == 0 {
		return trials
	}
	t := trial{setting: s.settingOf(site)}
	if !reading.IsCharacter(t.left[0]) && !reading.IsCharacter(t.right[0]) && !reading.IsCharacter(s.asRead(site)) {
		return trials
	}
	t.kept = s.keptPassage(&t.setting)
	near := t.kept[0].all + t.kept[1].all
	if near > wellRead && s.offered(site, s.asRead(site)) > 0.7 {
		return trials
	}
	first := len(trials)
	for _, t.meant = range s.sift(&t.setting, read, near) {
		t.likeness = float32(likenessOf(read, t.meant))
		t.tallied = float32(s.channel.Count(read, t.meant))
		t.fit = s.fit(site, read, t.meant, t.tallied, t.likeness)
		if !s.score(&t.tried, &t.setting, t.meant, near-t.fit+hopeless-2) {
			continue
		}
		tried, _ := t.tried.sum()
		kept, _ := t.kept.sum()
		if t.lead = tried - kept + t.fit; t.lead > hopeless && (t.meant != reading.Nothing || t.lead > hopelessAdded) {
			trials = append(trials, t)
			here.lead = max(here.lead, t.lead)
		}
	}
	for i := first; i < len(trials); i++ {
		trials[i].rival = noLead
		for j := first; j < len(trials); j++ {
			if j != i {
				trials[i].rival = max(trials[i].rival, trials[j].lead)
			}
		}
	}
	return trials
}

func (s *stretch) settingOf(site int) setting {
	at := s.stepAt[site-s.start]
	next := at
	if s.sites[site].now != reading.Nothing {
		next++
	}
	set := setting{site: site, left: [2]rune{s.symbol(at - 1), s.symbol(at - 2)}, before: &s.steps[at].before}
	for k := range set.right {
		set.right[k] = s.symbol(next + k)
	}
	// One pause past the end says that a word should end there; more would say nothing.
	set.known = min(len(set.right), len(s.steps)-next+len(s.ahead))
	return set
}

// keptPassage is how the site reads as the engine gave it.
func (s *stretch) keptPassage(set *setting) (kept passage) {
	at := s.stepAt[set.site-s.start]
	if s.changed(set.site) || at+order >= len(s.steps) {
		s.score(&kept, set, s.asRead(set.site), float32(math.Inf(-1)))
		return kept
	}
	for k := 1 - set.site%2; k < order; k, at = k+1, at+1 {
		kept[k] = s.steps[at].score
	}
	return kept
}

// score reads the site as meant. It gives up, and returns false, if that and the next symbol score below floor.
func (s *stretch) score(into *passage, set *setting, meant rune, floor float32) bool {
	*into = passage{}
	state := *set.before
	if meant != reading.Nothing {
		into[0] = s.next(&state, meant)
	}
	for k, symbol := range set.right[:set.known] {
		if into[k+1] = s.next(&state, symbol); k == 0 && into[0].all+into[1].all < floor {
			return false
		}
	}
	return true
}

// The log of the chance that a character is lost, and that any one is added, before any tally.
const (
	lostPrior  = -5
	addedPrior = -11
)

// fit is the log of the chance that the engine gives read for meant, over that of giving it rightly.
func (s *stretch) fit(site int, read, meant rune, tallied, likeness float32) float32 {
	switch {
	case read == reading.Nothing:
		return roughLog(float64(tallied)/(s.readCounts[meant]+50) + math.Exp(lostPrior))
	case meant == reading.Nothing:
		return roughLog(float64(tallied)/(s.length+1000) + math.Exp(addedPrior) + 0.003*math.Exp(float64(s.logShare[s.asRead(site)%plane])))
	case reading.IsUnread(read):
		return 0
	}
	fit := float32(s.logMisread(float64(tallied), meant, float64(likeness)))
	if offered := s.offered(site, meant); offered > 0 && s.hasCandidates(site) {
		fit = max(fit, roughLog(offered/(s.offered(site, s.asRead(site))+1e-3))-1)
	}
	return fit
}

// hasCandidates reports whether the engine's candidates at a site count as evidence.
func (p *page) hasCandidates(site int) bool { return !p.poorScores && p.hasHints(site) }

// hasHints reports whether the engine gave any candidates at a site. Poor ones are still tried.
func (p *page) hasHints(site int) bool {
	return site%2 == 1 && len(p.document.Candidates) > 0 && len(p.document.Candidates[p.cells[site/2].position]) > 0
}

// candidates gives the engine's candidates at a site as symbols, with their scores.
func (p *page) candidates(site int) iter.Seq2[rune, float64] {
	return func(yield func(rune, float64) bool) {
		position, rank := p.cells[site/2].position, 0
		for _, form := range p.document.Candidates[position] {
			score := reading.RankScore(rank)
			if len(p.document.Scores) > 0 && len(p.document.Scores[position]) > 0 {
				score = float64(p.document.Scores[position][rank])
			}
			if rank++; rank > 32 || !yield(reading.Symbol(form), score) {
				return
			}
		}
	}
}

// offered is the engine's score for a symbol at a site, or 1 where it gave no candidates.
func (p *page) offered(site int, symbol rune) (sum float64) {
	if !p.hasCandidates(site) {
		return 1
	}
	for candidate, score := range p.candidates(site) {
		if candidate == symbol {
			sum += score
		}
	}
	return sum
}

// measureNoise estimates, from the first round's leads, how much of the stretch is wrong.
func (s *stretch) measureNoise() {
	s.noiseBefore = slices.Grow(s.noiseBefore[:0], s.end-s.start+1)[:s.end-s.start+1]
	for i, site := range s.sites[s.start:s.end] {
		s.noiseBefore[i+1] = s.noiseBefore[i]
		if site.lead > noLead {
			s.noiseBefore[i+1] += float32(logit.Sigmoid(float64(site.lead) - 2))
		}
	}
	s.noise = float64(s.noiseBefore[s.end-s.start])
	s.noiseSum += s.noise
}
