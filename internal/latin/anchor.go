package latin

import (
	"cmp"
	"context"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// A term is looked for by one of its words, the anchor. The collection's words that could be the
// anchor, or a piece of it, are its cues: the probe asks for them, and the finder looks no further
// on a page until it meets one. The rest of a phrase is then read off the words on either side.

// cue says what a word of the page may be to the anchor.
type cue uint8

const (
	cueWhole cue = 1 << iota
	// cueHead and cueTail may be the first and the last piece of a split anchor, whatever the others are.
	cueHead
	cueTail
	// cueSplit is the first piece of one of the term's splits.
	cueSplit
	// cueAfter and cueBefore may be the anchor run together with the phrase's next or previous word.
	cueAfter
	cueBefore
	// cueJoined has the whole term in it, run together with its neighbours.
	cueJoined
)

const (
	// mostCues bounds the words that one walk adds to a probe.
	mostCues = 1000
	// A word that is shorter than the anchor and this near to it may be a piece of it.
	mostCostOfPiece = 14
	// A piece that stands in more pages than this is asked for only with its other piece.
	mostPagesOfPiece = 200
	shortestPiece    = 3
)

// hopelessFor is the log of the odds under which a word is not worth judging in its context.
// Context tells most against a real word.
func hopelessFor(e entry) float64 {
	if e.level > 0 {
		return -6
	}
	return -4
}

func isSelective(piece entry) bool {
	return len(piece.text) >= shortestPiece && piece.id >= 0 && piece.documents <= mostPagesOfPiece
}

// gather finds the cues and builds the probe.
func (t *Term) gather(ctx context.Context) error {
	anchor := t.units[t.anchor][0]
	if err := t.gatherNear(ctx, anchor, cueWhole); err != nil {
		return err
	}
	if len(t.units) > 1 {
		t.cues[anchor.text] = cueWhole
	}
	var probes []probe.Probe
	if !t.clusters && isPlain(anchor.text) {
		if t.anchor > 0 {
			if err := t.gatherNear(ctx, t.units[t.anchor-1][1], cueBefore); err != nil {
				return err
			}
		}
		if err := t.gatherNear(ctx, t.units[t.anchor][1], cueAfter); err != nil {
			return err
		}
		if len(t.units) == 1 {
			t.gatherJoined(anchor)
		}
		probes = t.gatherPieces(anchor.text)
	}
	for _, word := range slices.Sorted(maps.Keys(t.cues)) {
		if t.cues[word] != cueSplit {
			probes = append(probes, probe.Token(word))
		}
	}
	t.probe = probe.Any(probes...)
	return ctx.Err()
}

// gatherNear adds the words that are within the unit's budget, if it is not nil.
func (t *Term) gatherNear(ctx context.Context, u *unit, kind cue) error {
	if u == nil || u.pattern == nil {
		return nil
	}
	type near struct {
		word string
		odds float64
	}
	var found []near
	err := t.table.walk(ctx, cmp.Or(u.near, u.pattern), func(id int, cost float32) {
		e := t.table.entry(id)
		// The rest of a phrase can vouch for a word that would be hopeless alone.
		slack := 0.0
		if kind == cueWhole && len(t.units) > 1 {
			slack = 8
		}
		known := t.probabilityOf(u, float64(cost))
		if odds := math.Log(known/t.table.ownAccount(e, known).total()) + slack; (odds > hopelessFor(e) || t.clusters) && u.allows(e.text) {
			found = append(found, near{e.text, odds})
		}
		if kind == cueWhole && !t.clusters && isPlain(u.text) && len(e.text) < len(u.text) && cost < mostCostOfPiece && isSelective(e) {
			t.cues[e.text] |= cueHead | cueTail
		}
	})
	slices.SortStableFunc(found, func(a, b near) int { return cmp.Compare(b.odds, a.odds) })
	kept := 0
	for _, n := range found {
		if err = cmp.Or(err, ctx.Err()); err != nil {
			break
		}
		if len(t.units) == 1 || t.clusters {
			if r := t.read(u, n.word); r == nil || !t.clusters && r.odds() < hopelessFor(r.others[0].entry) {
				continue
			}
		}
		if kept == mostCues {
			t.cutOff = t.cutOff || n.odds > 0
			break
		}
		if kept++; n.word != u.text || kind != cueWhole {
			t.cues[n.word] |= kind
		}
	}
	return err
}

// gatherJoined adds the words in which the term has run together with others.
func (t *Term) gatherJoined(u *unit) {
	if len(u.text) < 4 {
		return
	}
	kept := 0
	for id := range t.table.words.Containing(u.text) {
		e := t.table.entry(id)
		if e.level > 0 || t.cues[e.text] != 0 {
			continue
		}
		if r := t.readJoined(u, e.text); r != nil && r.odds() > hopelessFor(e) {
			if kept++; kept > mostCues {
				t.cutOff = true
				return
			}
			t.cues[e.text] |= cueJoined
		}
	}
}

// gatherPieces adds the pieces of a split anchor, and gives the probes for those asked for together.
func (t *Term) gatherPieces(anchor string) (probes []probe.Probe) {
	if len(anchor) < 4 {
		return nil
	}
	addSplit := func(pieces ...string) {
		var tokens []probe.Probe
		for _, piece := range pieces {
			if _, ok := t.table.words.Find(piece); !ok {
				return
			}
			tokens = append(tokens, probe.Token(piece))
		}
		t.cues[pieces[0]] |= cueSplit
		t.splits, probes = append(t.splits, pieces), append(probes, probe.All(tokens...))
	}
	addPiece := func(piece string, kind cue) {
		if isSelective(t.table.lookUp(piece)) {
			t.cues[piece] |= kind
		}
	}
	for at := 1; at < len(anchor); at++ {
		addPiece(anchor[:at], cueHead)
		addPiece(anchor[at:], cueTail)
		addSplit(anchor[:at], anchor[at:])
		// A letter that is read as punctuation leaves a gap.
		addSplit(anchor[:at], anchor[at+1:])
	}
	// Headings are often spaced out.
	addSplit(strings.Split(anchor, "")...)
	return probes
}
