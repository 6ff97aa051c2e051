package correction

import (
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/ocrsearch/ocrsearch/correction/internal/reading"
	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lm"
)

// What a path pays, in natural logarithms, for what the engine did not offer. These are round
// guesses at the odds, not fitted.
const (
	fillPrice  = 7.5
	lostPrice  = 7
	addedPrice = 9
	// guessPrice is on top of the chance of a confusion, as the model is surer than it should be.
	guessPrice = 2.5
	// fillLikeness is taken off the price of a filler that looks just like a candidate.
	fillLikeness = 5
)

const (
	// scoreWeight is below 1 because engines are surer than they should be.
	scoreWeight = 0.8
	// leastDoubt is the chance that an engine is wrong when it is certain.
	leastDoubt = 0.01
	// unseenCompany is the chance of a set of unranked candidates for a character never yet chosen.
	unseenCompany = 0.05
	// learntWeight is how far a tallied confusion counts beside the engine's scores.
	learntWeight = 0.3
)

const (
	// mostCandidates bounds the work at a position; engines give ten or so.
	mostCandidates = 64
	lookAlikes     = 16
	fillersPerGap  = 6
)

// chineseDigits follow the engine's rank as Arabic ones do.
const chineseDigits = "一二三四五六七八九十"

// options lists what position i may be. before is the column that its arcs start from.
func (d *decoding) options(i int, before column) []option {
	first := runeAt(d.document.Text, d.spans[i])
	read := d.read(i)
	kept := option{choice: choice{symbol: read, form: first}, aside: d.aside[i]}
	hinted := len(d.document.Candidates) > 0 && strings.TrimSpace(d.document.Candidates[i]) != ""
	offered := hinted && (d.document.Unranked || !d.poorScores)
	switch {
	case d.aside[i]:
		return []option{kept}
	case offered && d.document.Unranked:
		return d.unranked(i)
	case reading.IsUnread(first) && !offered:
		kept.fit = -2 * fillPrice
		return d.fill([]option{kept}, i, before, 0)
	case d.domain && (i < d.city && d.sure(i) || !offered && !d.atHome() && d.model.Stray > 0):
		// Nothing is known of a stranger that could outweigh the engine.
		return []option{kept}
	case !d.domain && !reading.IsCharacter(read):
		// Running text keeps its punctuation, and its model has no opinion on letters and digits.
		return []option{kept}
	}
	options, doubt := []option{kept}, 0.0
	if offered {
		options, doubt = d.ranked(i, first)
	} else {
		options = d.guessed(options, read)
		if hinted {
			options = withHints(options, d.document.Candidates[i])
		}
	}
	if !offered && !d.atHome() {
		return options
	}
	if offered {
		options = d.fill(options, i, before, math.Log(doubt+leastDoubt)-fillPrice)
	} else {
		options = d.fill(options, i, before, reading.LogPrior(0)-guessPrice)
	}
	if d.atHome() {
		options = d.withLost(options, before)
		options = append(options, option{choice: choice{symbol: reading.Nothing}, fit: math.Log(doubt+leastDoubt) - addedPrice})
	}
	return options
}

// sure reports whether the engine gave no sign of doubting its first choice at a position.
func (d *decoding) sure(i int) bool {
	return d.poorScores || len(d.document.Scores) == 0 || len(d.document.Scores[i]) == 0 || d.document.Scores[i][0] > 0.7
}

// ranked weighs the engine's candidates, and says how likely it holds its first choice to be wrong.
// The model sees all digits as one symbol, so the best-ranked digit stands for them all.
func (d *decoding) ranked(i int, first rune) (options []option, doubt float64) {
	forms := []rune(d.document.Candidates[i])
	scores := make([]float64, len(forms))
	for rank := range forms {
		if scores[rank] = reading.RankScore(rank); len(d.document.Scores) > 0 && len(d.document.Scores[i]) > 0 {
			scores[rank] = float64(d.document.Scores[i][rank])
		}
	}
	if !slices.Contains(forms, first) {
		forms, scores = slices.Insert(forms, 0, first), slices.Insert(scores, 0, max(scores[0], 0.5))
	}
	for rank, form := range forms[:min(len(forms), mostCandidates)] {
		symbol := reading.Symbol(form)
		foreign := d.atHome() && d.model.NGrams.Count(symbol) == 0
		if unicode.IsSpace(form) || form != first && (foreign || !d.domain && !reading.IsCharacter(symbol)) {
			continue
		}
		same := slices.IndexFunc(options, func(o option) bool { return o.symbol == symbol })
		if same < 0 {
			options = append(options, option{choice: choice{symbol: symbol, form: form}, fit: scores[rank]})
		} else if options[same].fit += scores[rank]; form == first {
			options[same].form = first
		}
	}
	if len(options) == 0 {
		options = []option{{choice: choice{symbol: reading.Symbol(first), form: first}, fit: 1}}
	}
	doubt = max(0, 1-options[0].fit)
	for k := range options {
		options[k].fit = scoreWeight * math.Log(options[k].fit+1e-6)
	}
	if d.domain {
		options = byRankAmongChineseDigits(options)
	}
	return options, doubt
}

// byRankAmongChineseDigits bars a Chinese digit that the engine ranks below its first choice, when
// that is one too: 二段 is as good an address as 三段.
func byRankAmongChineseDigits(options []option) []option {
	first := options[0].symbol
	if !strings.ContainsRune(chineseDigits, first) {
		return options
	}
	return slices.DeleteFunc(options, func(o option) bool { return o.symbol != first && strings.ContainsRune(chineseDigits, o.symbol) })
}

// unranked weighs candidates whose order means nothing. An engine gives a character much the same
// company each time, so each is weighed by how often the others stood beside it where it was chosen.
func (d *decoding) unranked(i int) []option {
	var options []option
	for _, form := range d.document.Candidates[i] {
		if !unicode.IsSpace(form) && len(options) < mostCandidates {
			options = append(options, option{choice: choice{symbol: reading.Symbol(form), form: form}})
		}
	}
	for k := range options {
		o, company := &options[k], 0.0
		for _, other := range options {
			if other.symbol != o.symbol {
				company += d.channel.Count(other.symbol, o.symbol) / float64(len(options)-1)
			}
		}
		o.fit = math.Log((company + unseenCompany) / (d.channel.Count(o.symbol, o.symbol) + 1))
		if !d.spelling.Fits(d.spelling.Script(""), o.form) {
			o.fit -= 2
		}
	}
	return options
}

// guessed gives candidates to a position that has none: the known confusions and the look-alikes.
func (d *decoding) guessed(options []option, read rune) []option {
	if !reading.IsCharacter(read) {
		return options
	}
	meanings := slices.Clone(d.channel.Meanings(read, lookAlikes))
	for alike := range glyph.LookAlikes(read) {
		if len(meanings) < 2*lookAlikes && !slices.Contains(meanings, alike) {
			meanings = append(meanings, alike)
		}
	}
	for _, meant := range meanings {
		if reading.IsCharacter(meant) && meant != read {
			tallied := d.channel.Count(read, meant) / float64(d.model.NGrams.Count(meant)+50)
			fit := math.Log(min(tallied, 0.1) + math.Exp(reading.LogPrior(glyph.Likeness(read, meant))))
			options = append(options, option{choice: choice{symbol: meant}, fit: fit - guessPrice})
		}
	}
	return options
}

// withHints adds candidates that are too poor to trust, at about the price of a look-alike.
func withHints(options []option, candidates string) []option {
	for _, form := range candidates {
		symbol := reading.Symbol(form)
		if reading.IsCharacter(symbol) && len(options) < mostCandidates && !slices.ContainsFunc(options, func(o option) bool { return o.symbol == symbol }) {
			options = append(options, option{choice: choice{symbol: symbol, form: form}, fit: -fillPrice})
		}
	}
	return options
}

// fill adds the characters that usually stand beside this position's neighbours, for the case that
// no candidate is right. It also credits what this reading has turned out to be elsewhere.
func (d *decoding) fill(options []option, i int, before column, fit float64) []option {
	read := d.read(i)
	fillers := d.fillers.Append(nil, lm.Before(d.read(i+1)), fillersPerGap)
	fillers = d.fillers.Append(fillers, lm.BeforePair(d.read(i+1), d.read(i+2)), fillersPerGap)
	for _, last := range d.lastSymbols(i, before) {
		fillers = d.fillers.Append(fillers, lm.After(last), 3*fillersPerGap)
		fillers = d.fillers.Append(fillers, lm.Between(last, d.read(i+1)), fillersPerGap)
		if d.model.Words != nil {
			fillers = reading.WordFillers().Append(fillers, lm.After(last), fillersPerGap)
		}
	}
	if d.model.Words != nil {
		fillers = reading.WordFillers().Append(fillers, lm.Before(d.read(i+1)), fillersPerGap)
	}
	fillers = append(fillers, d.channel.Meanings(read, fillersPerGap)...)
	slices.Sort(fillers)
	offered, numeral := len(options), read == reading.Number || strings.ContainsRune(chineseDigits, read)
	for _, filler := range slices.Compact(fillers) {
		if !reading.IsCharacter(filler) || numeral && strings.ContainsRune(chineseDigits, filler) {
			continue
		}
		likeness := 0.0
		for _, o := range options[:min(offered, 3)] {
			likeness = max(likeness, glyph.Likeness(o.symbol, filler))
		}
		tallied := learntWeight * d.channel.Count(read, filler) / (d.channel.Misread(read) + float64(d.model.NGrams.Count(read)) + 1)
		fillFit := math.Log(math.Exp(fit+fillLikeness*likeness) + tallied)
		if k := slices.IndexFunc(options[:offered], func(o option) bool { return o.symbol == filler }); k < 0 {
			options = append(options, option{choice: choice{symbol: filler}, fit: fillFit})
		} else if k > 0 {
			options[k].fit = logSum(options[k].fit, fillFit)
		}
	}
	return options
}

// lastSymbols is what the best few paths have just read.
func (d *decoding) lastSymbols(i int, before column) []rune {
	if len(before.arcs) == 0 {
		return []rune{d.read(i - 1)}
	}
	var symbols []rune
	for _, a := range before.arcs {
		if a.to < 4 && a.symbol != reading.Nothing && !slices.Contains(symbols, a.symbol) && len(symbols) < 6 {
			symbols = append(symbols, a.symbol)
		}
	}
	return symbols
}

// withLost adds each of the first options again, after a character that the engine may have lost.
func (d *decoding) withLost(options []option, before column) []option {
	lasts := d.lastSymbols(0, before)
	for _, o := range options[:min(len(options), 3)] {
		var lost []rune
		for _, last := range lasts {
			lost = d.fillers.Append(lost, lm.Between(last, o.symbol), 3)
		}
		slices.Sort(lost)
		for _, o.lost = range slices.Compact(lost) {
			// Cutting a house number in two does more harm than most wrong guesses.
			if o.symbol == reading.Number && lasts[0] == reading.Number {
				options = append(options, option{choice: o.choice, fit: o.fit - 1.5*lostPrice})
			} else if !strings.ContainsRune(chineseDigits, o.lost) {
				options = append(options, option{choice: o.choice, fit: o.fit - lostPrice})
			}
		}
	}
	return options
}

// observe appends what position i shows of the engine's habits.
func (d *decoding) observe(observations []reading.Observation, i int) []reading.Observation {
	for _, s := range d.shares[i] {
		see := func(read rune) {
			observations = append(observations, reading.Observation{Pair: reading.Pair{Read: read, Meant: s.symbol}, Weight: float32(s.probability)})
		}
		switch {
		case s.probability < 0.05 || !reading.IsCharacter(s.symbol):
		case d.document.Unranked:
			for _, form := range d.document.Candidates[i] {
				see(reading.Symbol(form))
			}
		case s.symbol != d.read(i) && reading.IsCharacter(d.read(i)):
			see(d.read(i))
		}
	}
	return observations
}
