package match

import (
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// The features of a window. Counts and probabilities are logarithms. Where a window has several
// wrong characters, a feature of one of them is that of the least believable.
const (
	fOdds = iota
	fTwoCharacters
	fLength
	fTermPages
	fTermPrior
	fTermInLexicon
	fTermCohesion

	fEdits
	fEditShare
	fLost
	fAdded
	fEdgeEdit
	fReadNotCJK
	fMisreading
	fPairCount
	fReverseCount
	fLikeness
	fLikeKnownReadings
	fLikeKnownMeanings
	fWrongness
	fFrailty
	fReadRarity
	fReadOverLexicon

	fHasCandidates
	fAllOffered
	fMeantScore
	fReadScore

	fByCounts
	fByWords
	fReadFluency
	fLeftFit
	fRightFit
	fWordsEdges
	fVariantPages
	fVariantInLexicon
	fReadPairs
	fReadTriples
	fMeantTriples
	fPieceShare
	fRivalByCounts
	fRivalByWords
	fRivals

	fPageNoise
	fLocalNoise
	fExactOnPage
	fVariantOnPage
	fReadPairOnPage
	fMeantOnPage
	fMeantPairOnPage
	fSamples
	fTopic
	fNearTopic
	fSameContext
	fSmall

	featureCount
)

// FeatureNames lists the features in order. Weights that name others are refused.
func FeatureNames() []string {
	return []string{
		"odds", "two characters", "length", "term pages", "term prior", "term in lexicon", "term cohesion",
		"edits", "edit share", "lost", "added", "edge edit", "read not CJK", "misreading", "pair count", "reverse count",
		"likeness", "like known readings", "like known meanings", "wrongness", "frailty", "read rarity", "read over lexicon",
		"has candidates", "all offered", "meant score", "read score",
		"by counts", "by words", "read fluency", "left fit", "right fit", "words edges", "variant pages", "variant in lexicon",
		"read pairs", "read triples", "meant triples", "piece share", "rival by counts", "rival by words", "rivals",
		"page noise", "local noise", "exact on page", "variant on page", "read pair on page", "meant on page", "meant pair on page",
		"samples", "topic", "near topic", "same context", "small collection",
	}
}

func flag(set bool) float32 {
	if set {
		return 1
	}
	return 0
}

func logOf(x float64) float32 { return float32(math.Log(x)) }

func logCount(n int) float32 { return logOf(float64(max(0, n) + 1)) }

// bounded keeps a figure within what the weights were fitted on.
func bounded(x, low, high float64) float32 { return float32(max(low, min(high, x))) }

// inLexicon is 0 for a string that is no word, and rises with a word's frequency.
func inLexicon(symbols []ngram.Symbol) float32 {
	var node lexicon.Node
	for _, s := range symbols {
		if node = node.Next(rune(s)); node == 0 {
			return 0
		}
	}
	return logOf(1 + node.Probability()*1e8)
}

// describe fills in the features of a weighed window.
func (s *scan) describe(w *window) []float32 {
	s.layOut(w)
	f := &s.features
	*f = s.termFeatures
	f[fOdds], f[fMisreading] = bounded(w.odds, -20, 20), bounded(w.misreading, -40, 0)
	s.describeEdits(w)
	s.describePassage(w)
	s.describePage(w)
	return f[:]
}

func (s *scan) describeEdits(w *window) {
	f, n := &s.features, len(s.term)
	f[fLost], f[fAdded] = flag(w.end-w.start < n), flag(w.end-w.start > n)
	f[fHasCandidates], f[fAllOffered] = flag(s.page.choices != ""), flag(s.page.choices != "" && w.end-w.start == n)
	f[fEdits] = f[fAdded]
	replaced := 0
	least := func(feature int, value float32) {
		if replaced == 1 || value < f[feature] {
			f[feature] = value
		}
	}
	for k, meant := range s.symbols {
		at := w.readAt(k, n)
		if at >= 0 && s.runes[at] == s.term[k] {
			continue
		}
		f[fEdits]++
		f[fEdgeEdit] += flag(k == 0 || k == n-1)
		if at < 0 {
			continue
		}
		read := s.symbolAt(at)
		replaced++
		f[fReadNotCJK] += flag(!read.IsCJK())
		least(fPairCount, logOf(1+s.table.Count(meant, read)))
		least(fReverseCount, logOf(1+s.table.Count(read, meant)))
		least(fLikeness, float32(glyph.Likeness(s.term[k], s.runes[at])))
		least(fLikeKnownReadings, likeKnown(s.table.Readings(meant), read, func(p confusion.Pair) ngram.Symbol { return p.Read }))
		least(fLikeKnownMeanings, likeKnown(s.table.Meanings(read), meant, func(p confusion.Pair) ngram.Symbol { return p.Meant }))
		least(fWrongness, logOf(s.table.Wrongness(read)/0.08))
		least(fFrailty, logOf(s.table.Frailty(meant)/0.08))
		least(fReadRarity, -logOf(s.counts.Alone(read)*1000))
		least(fReadOverLexicon, s.overLexicon(read))
		if s.page.choices != "" {
			s.describeCandidates(at, meant, read, least)
		}
	}
	if f[fAdded] > 0 {
		f[fReadNotCJK] += flag(!s.symbolAt(w.start + w.slip).IsCJK())
	}
	f[fEditShare], f[fEdits] = f[fEdits]/float32(n), min(f[fEdits], 5)
}

// overLexicon says how much commoner a character is here than in the language: misreadings swell it.
func (s *scan) overLexicon(read ngram.Symbol) float32 {
	if !read.IsCJK() {
		return 0
	}
	expected := lexicon.CharacterProbability(rune(read)) * float64(s.counts.Length())
	return bounded(math.Log((float64(s.counts.Single(read))+1)/(min(expected, float64(s.counts.Passages()))+2)), -4, 5)
}

func (s *scan) describeCandidates(at int, meant, read ngram.Symbol, least func(int, float32)) {
	const lowest = -12
	meantScore, offered := s.page.choices.find(at, meant)
	if !offered {
		meantScore, s.features[fAllOffered] = lowest, 0
	}
	least(fMeantScore, bounded(meantScore, lowest, 0)-lowest)
	// What the engine left for other readings; it is little where the engine was sure.
	rest := 0.3
	if readScore, found := s.page.choices.find(at, read); found {
		rest = 1.02 - math.Exp(readScore)
	}
	least(fReadScore, logOf(rest/0.02))
}

// likeKnown is how much a symbol looks like those of the commonest pairs, itself apart. An engine
// that reads 湾 as 渴 may well read it as 褐.
func likeKnown(pairs []confusion.Pair, symbol ngram.Symbol, side func(confusion.Pair) ngram.Symbol) float32 {
	sum, weight := 2.0, 2.0
	for _, p := range pairs[:min(len(pairs), 8)] {
		if side(p) != symbol {
			w := math.Sqrt(float64(p.Count))
			sum, weight = sum+w*confusion.Lift(glyph.Likeness(rune(side(p)), rune(symbol))), weight+w
		}
	}
	return logOf(sum / weight)
}

func (s *scan) describePassage(w *window) {
	f, read, meant := &s.features, s.asRead, s.asMeant
	variant, termEnd := read[reach:len(read)-reach], len(meant)-reach
	asMeant := ngram.AsWords(meant)
	f[fByCounts] = bounded(w.meantInside+w.meantAfter-w.readInside-w.readAfter, -15, 35)
	f[fByWords] = bounded(math.Log(asMeant/ngram.AsWords(read)), -15, 35)
	f[fReadFluency] = float32(w.readInside+w.readAfter)/float32(len(variant)+2) + 6
	f[fLeftFit] = bounded(w.meantInside-s.alone, -10, 10)
	f[fRightFit] = bounded(w.meantAfter-math.Log(s.counts.Alone(meant[termEnd])*s.counts.Alone(meant[termEnd+1])), -10, 15)
	// Above 0, the term's edges fall inside words; the passage around it then reads badly without it.
	f[fWordsEdges] = bounded(math.Log(ngram.AsWords(meant[:reach])*ngram.AsWords(meant[termEnd:])), -40, 40) / 8
	f[fVariantPages], f[fVariantInLexicon] = logCount(s.counts.AtMost(variant)-1), inLexicon(variant)

	// The counts of the strings that cross the window's first and last wrong character.
	first, last := reach, len(read)-reach-1
	for first < last && read[first] == meant[first] {
		first++
	}
	for first < last && read[last] == meant[last+len(meant)-len(read)] {
		last--
	}
	c := s.counts
	f[fReadPairs] = logCount(max(c.Pair(read[first-1], read[first]), c.Pair(read[last], read[last+1])) - 1)
	f[fReadTriples] = logCount(max(c.AtMost(read[first-2:first+1]), c.AtMost(read[first-1:first+2]), c.AtMost(read[last:last+3])) - 1)
	f[fMeantTriples] = logCount(c.AtMost(meant[reach-1:reach+2])) + logCount(c.AtMost(meant[termEnd-2:termEnd+1]))
	s.describeRepeats(w, first, last)
	s.describeRivals(w, first, last, asMeant)
}

// describeRepeats looks at the rest of the page, which the counts leave out. A page that has a
// string twice likely means it; one that has a piece of the term elsewhere is likely about it.
func (s *scan) describeRepeats(w *window, first, last int) {
	f, read := &s.features, s.asRead
	around := s.surroundingsOf(w)
	f[fVariantOnPage] = logCount(around.count(read[reach:len(read)-reach]) - 1)
	f[fReadPairOnPage] = logCount(max(around.count(read[first-1:first+1]), around.count(read[last:last+2])) - 1)
	k := min(first-reach, len(s.term)-1)
	f[fMeantOnPage] = logCount(around.count(s.symbols[k : k+1]))
	f[fMeantPairOnPage] = logCount(max(around.count(s.asMeant[reach+k-1:][:2]), around.count(s.asMeant[reach+k:][:2])))
	f[fExactOnPage] = flag(slices.ContainsFunc(s.around.exact, func(at int) bool { return at >= around.start && at < around.end }))
}
