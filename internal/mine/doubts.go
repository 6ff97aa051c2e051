package mine

import (
	"math"

	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// margin is the number of gaps put on each side of a passage, so that every place has neighbours.
const margin = 3

// These were set by how well the learnt confusions agreed with true ones, against the time taken.
const (
	// A character tied to its neighbours more strongly than this is not doubted.
	safeTie = 6
	// A proposal is weighed only if its rough score comes within this of the character read.
	proposalReach = 5
	// tripleBonus is added for a filler that goes with two neighbours, which ties cannot see.
	tripleBonus = 3
	// How many of a character's known meanings, and of its look-alikes, are proposed.
	usualProposals = 20
	// The collection's counts and the lexicon partly say the same, so neither is taken whole.
	countsWeight, wordsWeight = 0.75, 0.4
	// The counts of a small collection say little: up to this much of their weight goes to the
	// lexicon, half of it at this many symbols.
	movedWeight, smallCollection = 0.33, 60_000
)

// doubt is a place that may hold another character than was read. Its odds are how much better the
// passage reads with that character; they leave out how likely such a misreading is.
type doubt struct {
	at    int32
	meant ngram.Symbol
	odds  float32
}

// proposal is a character that another may have been read for, with a rough log score.
type proposal struct {
	meant ngram.Symbol
	score float32
}

// reader finds the doubts in passages. Each goroutine needs its own.
type reader struct {
	counts  *ngram.Counts
	fillers ngram.Fillers
	ties    *ties
	table   *confusion.Table

	padded []ngram.Symbol
	// usual has, for each symbol met so far, what it is known or looks likely to be read for.
	usual [ngram.Symbols][]proposal
	// best is the present place's strongest proposals, strongest first.
	best [3]proposal
}

// doubts lists, in order, what else each character of the passage may be.
func (r *reader) doubts(passage []ngram.Symbol) []doubt {
	gaps := []ngram.Symbol{ngram.Gap, ngram.Gap, ngram.Gap}
	r.padded = append(append(append(r.padded[:0], gaps...), passage...), gaps...)
	s := r.padded
	var found []doubt
	for at := margin; at < len(s)-margin; at++ {
		// A letter or a gap is doubted too, where it stands alone among Chinese.
		if !s[at].IsCJK() && (!s[at-1].IsCJK() || !s[at+1].IsCJK()) {
			continue
		}
		if held := r.ties.tie(s[at-1], s[at]) + r.ties.tie(s[at], s[at+1]); held < safeTie {
			r.propose(at, held+r.ties.alone[s[at]]-proposalReach)
			found = r.appendDoubts(found, at)
		}
	}
	return found
}

// propose sets best to the proposals for a place that score above the floor.
func (r *reader) propose(at int, floor float32) {
	left, read, right := r.padded[at-1], r.padded[at], r.padded[at+1]
	for i := range r.best {
		r.best[i] = proposal{score: floor}
	}
	for _, p := range r.usualFor(read) {
		r.consider(p.meant, p.score+r.ties.tie(left, p.meant)+r.ties.tie(p.meant, right))
	}
	unseen := float32(0)
	for i, filling := range r.fillers.Around(r.padded, at) {
		for _, meant := range filling {
			if meant == 0 || meant == read {
				continue
			}
			if unseen == 0 {
				unseen = float32(math.Log(0.5 * r.table.Rate() * r.table.AsError(read)))
			}
			score := unseen + r.ties.alone[meant] + r.ties.tie(left, meant) + r.ties.tie(meant, right)
			if i < 3 {
				score += tripleBonus
			}
			r.consider(meant, score)
		}
	}
}

func (r *reader) consider(meant ngram.Symbol, score float32) {
	if score <= r.best[len(r.best)-1].score {
		return
	}
	p := proposal{meant, score}
	for i, held := range r.best {
		if p.score > held.score {
			r.best[i], p = p, held
		}
		if held.meant == meant {
			return
		}
	}
}

func (r *reader) usualFor(read ngram.Symbol) []proposal {
	if r.usual[read] != nil {
		return r.usual[read]
	}
	list := []proposal{}
	add := func(meant ngram.Symbol) {
		list = append(list, proposal{meant, r.ties.alone[meant] + float32(math.Log(r.table.Probability(meant, read)))})
	}
	known := r.table.Meanings(read)
	for _, pair := range known[:min(len(known), usualProposals)] {
		add(pair.Meant)
	}
	left := usualProposals
	for alike := range glyph.LookAlikes(rune(read)) {
		if meant := ngram.Symbol(alike); left > 0 && read.IsCJK() && r.counts.Single(meant) > 0 {
			add(meant)
			left--
		}
	}
	r.usual[read] = list
	return list
}

// appendDoubts weighs the best proposals by the collection's triples and by the lexicon.
func (r *reader) appendDoubts(found []doubt, at int) []doubt {
	if r.best[0].meant == 0 {
		return found
	}
	s, read := r.padded, r.padded[at]
	moved := movedWeight * r.counts.Smallness(smallCollection)
	byCounts, byWords := r.counts.Through(s, at, -1, 0), ngram.AsWords(s[at-margin:at+margin+1])
	for _, p := range r.best {
		if p.meant == 0 || p.score < r.best[0].score-4 {
			break
		}
		s[at] = p.meant
		logOdds := (countsWeight-moved)*math.Log(r.counts.Through(s, at, at, at+1)/byCounts) +
			(wordsWeight+moved)*math.Log(ngram.AsWords(s[at-margin:at+margin+1])/byWords)
		if logOdds > 0 {
			found = append(found, doubt{int32(at - margin), p.meant, float32(math.Exp(logOdds))})
		}
	}
	s[at] = read
	return found
}
