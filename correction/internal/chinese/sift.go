package chinese

import (
	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// Sifting picks a few guesses for a site out of a hundred or so, by pairs of characters alone.

const (
	// finalists is how many guesses for a character get a proper score; lostFinalists, for a gap.
	finalists     = 5
	lostFinalists = 2
	// siftSlack is how far below hopeless a rough lead may be and still get a proper score.
	siftSlack = 1
)

const (
	// strangerFit is the fit of a guess that neither looks like the read nor was ever taken for it.
	strangerFit = -9.5
	// hintFit is the least fit of one of the engine's candidates.
	hintFit = -8
	// What a guess gains for completing three characters seen together, and for being on the page.
	tripleBonus = 2.5
	ownBonus    = 2
)

// sifter is one worker's scratch space.
type sifter struct {
	// places says where in pool a character is, if its stamp is the current one.
	places [plane]struct {
		stamp uint32
		at    int32
	}
	stamp    uint32
	pool     []guess
	fillers  []rune
	chosen   []rune
	steps    []step
	trials   []trial
	features []float32
}

// put returns the pool's entry for a character, adding it with this fit if it is new.
func (f *sifter) put(meant rune, fit float32) *guess {
	place := &f.places[meant%plane]
	if place.stamp != f.stamp {
		place.stamp, place.at = f.stamp, int32(len(f.pool))
		f.pool = append(f.pool, guess{meant, fit})
	}
	return &f.pool[place.at]
}

func (f *sifter) fill(from *lm.Fillers, gap lm.Gap, most int, fit, bonus float32) {
	f.fillers = from.Append(f.fillers[:0], gap, most)
	for _, meant := range f.fillers {
		f.put(meant, fit).fit += bonus
	}
}

// sift returns the guesses worth scoring. near is how the site and the next symbol read as they are.
func (s *stretch) sift(set *setting, read rune, near float32) []rune {
	f := s.sifter
	f.pool, f.chosen = f.pool[:0], f.chosen[:0]
	if f.stamp++; f.stamp == 0 {
		clear(f.places[:])
		f.stamp = 1
	}
	fit, most, some := float32(strangerFit), finalists, 8
	switch {
	case read == reading.Nothing:
		fit, most, some = lostPrior, lostFinalists, 3
	case reading.IsUnread(read):
		fit = 0
	default:
		f.chosen = append(f.chosen, reading.Nothing)
		for _, g := range s.guessesFor(read) {
			f.put(g.meant, g.fit)
		}
	}
	if s.hasHints(set.site) {
		own := s.offered(set.site, s.asRead(set.site)) + 1e-3
		for meant, score := range s.candidates(set.site) {
			if guessable(meant) {
				g := f.put(meant, fit)
				g.fit = max(g.fit, roughLog(score/own+1e-9), hintFit)
			}
		}
	}
	a, b := set.left[0], set.right[0]
	for _, from := range [...]*lm.Fillers{s.fillers, reading.WordFillers(), s.ownFillers} {
		bonus := float32(0)
		if from == s.ownFillers {
			bonus = ownBonus
		}
		f.fill(from, lm.Between(a, b), some, fit, tripleBonus/2)
		f.fill(from, lm.AfterPair(set.left[1], a), some/2, fit, tripleBonus)
		f.fill(from, lm.BeforePair(b, set.right[1]), some/2, fit, tripleBonus)
		// One neighbour is too little to suppose a lost character by, but for a word of the page's own.
		if reading.IsCharacter(a) && (read != reading.Nothing || bonus > 0) {
			f.fill(from, lm.After(a), some, fit, bonus)
		}
		if reading.IsCharacter(b) && (read != reading.Nothing || bonus > 0) {
			f.fill(from, lm.Before(b), some, fit, bonus)
		}
	}
	floor := near + hopeless - siftSlack - s.logShare[b%plane]
	best, afterA, beforeB := f.pool[:0], s.affinity.After(a), s.affinity.Before(b)
	for _, g := range f.pool {
		g.fit += s.logShare[g.meant] + afterA.With(g.meant) + beforeB.With(g.meant)
		if g.fit <= floor || g.meant == read {
			continue
		}
		if len(best) < most {
			best = append(best, g)
		}
		at := len(best) - 1
		for ; at > 0 && best[at-1].fit < g.fit; at-- {
			best[at] = best[at-1]
		}
		if best[at] = g; len(best) == most {
			floor = best[most-1].fit
		}
	}
	for _, g := range best {
		f.chosen = append(f.chosen, g.meant)
	}
	return f.chosen
}
