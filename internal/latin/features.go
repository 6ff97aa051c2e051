package latin

// What a place's probability is worked out from.
//
// The heart is Bayes' rule: the term, as common as the collection shows it and misread at the cost
// that was learnt, against the word being right, being a misreading of some rival, or being garble.
// Each is weighed by how well it goes with the words on either side. A fitted network then corrects
// those odds by what the rule leaves out. Nearly all features are ratios, so that weights fitted on
// one collection suit another of a different size.

import (
	"math"
	"strings"
)

// The features. Those of a word are of the least believable one, if several are misread.
const (
	featureOdds = iota
	featureOddsInContext
	featureOverRivals
	featureOverItself
	featureOverGarble
	featureCost
	featureCostPerLetter
	featureEdits
	featureTouching
	featureLength
	featureListed
	featureCommon
	featureCountRatio
	featureTermUnseen
	featureTermUnlisted
	featureEnding
	featureSplit
	featureJoined
	featurePageNoise
	featureNearNoise
	featureTermOnPage
	featureRepeatedOnPage
	featureRivalOnPage
	featurePhrase
	featureRightLetters
	featureOtherMisread
	featureOtherDoubt
	featureCount
)

var featureNames = [featureCount]string{
	"odds", "odds in context", "over rivals", "over itself", "over garble", "cost", "cost per letter", "edits", "touching", "length",
	"listed", "common", "count ratio", "term unseen", "term unlisted", "ending", "split", "joined",
	"page noise", "near noise", "term on page", "repeated on page", "rival on page",
	"phrase", "right letters", "other misread", "other doubt",
}

type features [featureCount]float32

// The words on either side that a page's noise, and that near a place, are measured over.
const (
	pageReach = 60
	nearReach = 5
)

func (p *place) features() features {
	var f features
	var weakest part
	var odds contextOdds
	var rightLetters, misread, doubt float64
	for _, part := range p.parts {
		if part.reading == nil {
			rightLetters += float64(len(p.page.words[part.from].Text))
			continue
		}
		o := p.oddsInContext(part)
		if misread, doubt = misread+1, doubt+math.Log1p(math.Exp(-o.all)); weakest.reading == nil || o.all < odds.all {
			weakest, odds = part, o
		}
	}
	set := func(feature int, value, low, high float64) { f[feature] = float32(min(max(value, low), high)) }
	flag := func(feature int, on bool) {
		if on {
			f[feature] = 1
		}
	}
	r, u := weakest.reading, weakest.reading.unit
	read := r.others[0]
	for _, piece := range r.others {
		if len(piece.text) > len(read.text) {
			read = piece
		}
	}
	set(featureOdds, r.odds(), -10, 10)
	set(featureOddsInContext, odds.all, -10, 10)
	set(featureOverRivals, odds.overRivals, -10, rivalMargin+2)
	set(featureOverItself, odds.overItself, -10, 12)
	set(featureOverGarble, odds.overGarble, -10, 15)
	set(featureCost, r.cost, 0, 30)
	set(featureCostPerLetter, r.cost/float64(len(u.text)), 0, 5)
	set(featureEdits, float64(r.edits), 0, 6)
	set(featureTouching, float64(r.touching), 0, 3)
	set(featureLength, math.Log(float64(len(u.text))), 0, 2.7)
	flag(featureListed, read.level > 0)
	flag(featureCommon, read.level > 0 && read.level < doubtfulLevel)
	set(featureCountRatio, math.Log(max(1, read.count)/(1+u.count)), -4, 4)
	flag(featureTermUnseen, min(u.first.count, u.last.count) == 0)
	flag(featureTermUnlisted, min(u.first.level, u.last.level) == 0)
	flag(featureEnding, differInEnding(u.text, r.text))
	flag(featureSplit, len(r.others) > 1)
	flag(featureJoined, r.joined || weakest.last-weakest.first > 1)

	set(featurePageNoise, math.Sqrt(p.noise(pageReach)), 0, 1)
	set(featureNearNoise, p.noise(nearReach), 0, 1)
	flag(featureTermOnPage, p.page.count(u.first.text) > 0 && p.page.count(u.last.text) > 0)
	flag(featureRepeatedOnPage, p.page.count(read.text) > 1)
	for _, rival := range read.rivals {
		flag(featureRivalOnPage, p.page.count(rival.text) > 0 && p.term.table.probability(rival) > r.known/10)
	}

	flag(featurePhrase, len(p.term.units) > 1)
	set(featureRightLetters, rightLetters, 0, 14)
	set(featureOtherMisread, misread-1, 0, 2)
	set(featureOtherDoubt, doubt-math.Log1p(math.Exp(-odds.all)), 0, 8)
	return f
}

// differInEnding reports whether two words may be forms of one: court and courts, carried and carries.
func differInEnding(a, b string) bool {
	shared := 0
	for shared < min(len(a), len(b)) && a[shared] == b[shared] {
		shared++
	}
	isEnding := func(s string) bool {
		return strings.Contains("||s|es|d|ed|e|r|er|rs|n|y|ly|ies|ing|al|", "|"+s+"|")
	}
	return shared >= 3 && isEnding(a[shared:]) && isEnding(b[shared:])
}

// noise is the share of misread words within reach of the place, the place itself aside.
func (p *place) noise(reach int) float64 {
	pg := p.page
	if pg.doubts == nil {
		pg.doubts = make([]float32, len(pg.words))
	}
	// A page of a few words is taken to be like the collection.
	sum, words := 4*p.term.table.channel.rate, 1.0
	for i := max(0, p.from()-reach); i < min(len(pg.words), p.to()+reach); i++ {
		if i >= p.from() && i < p.to() {
			continue
		}
		if pg.doubts[i] == 0 {
			pg.doubts[i] = 1
			if id, ok := p.term.table.words.Find(pg.words[i].Text); ok {
				pg.doubts[i] += float32(p.term.table.doubt(id))
			}
		}
		sum, words = sum+float64(pg.doubts[i]-1), words+1
	}
	return sum / words
}
