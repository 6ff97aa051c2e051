package latin

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"sync"
)

// tally is what learning saw: the confusions, and how many chances each had.
type tally struct {
	confusions []counted // sorted by meant, then read
	// chances counts the true text's letters and pairs of letters, at chanceIndex.
	chances []uint32
}

// counted is a confusion with its places, in sixteenths, and the distinct words that show it.
type counted struct {
	meant, read       string
	sixteenths, words uint32
}

func compareCounted(a, b counted) int {
	return cmp.Or(cmp.Compare(a.meant, b.meant), cmp.Compare(a.read, b.read))
}

const chanceSlots = 1 + symbols + symbols*symbols

// chanceIndex takes up to two letters. No letters at all, which is what an added one is read for,
// has a chance beside every letter.
func chanceIndex(meant string) int {
	index := 0
	for i := range len(meant) {
		index = index*symbols + symbolOf(meant[i]) + 1
	}
	return index
}

func (t tally) find(meant, read string) counted {
	if i, ok := slices.BinarySearchFunc(t.confusions, counted{meant: meant, read: read}, compareCounted); ok {
		return t.confusions[i]
	}
	return counted{}
}

func (t tally) chancesOf(meant string) float64 {
	if len(t.chances) == 0 {
		return 0
	}
	return float64(t.chances[chanceIndex(meant)])
}

func (c counted) places() float64 { return float64(c.sixteenths) / 16 }

// channel is what each misreading costs. The costs are for a collection that misreads one letter
// in 25, whatever this one does, so that one budget suits all; shift makes up the difference, once
// for a word, since a word's second error is due to the same blot as its first.
type channel struct {
	swap      [symbols][symbols]float32 // meant, read
	lose, add [symbols]float32
	// long holds the confusions with two letters on a side, by the first symbol read.
	long  [symbols][]longConfusion
	rate  float64
	shift float64
}

type longConfusion struct {
	meant, read string
	cost        float32
}

const (
	referenceRate = 0.04
	// A collection is believed to have the starting rate until it has shown about startingLetters letters.
	startingRate    = 0.02
	startingLetters = 2000
	// shapeWeight is how many observed errors in a letter the shapes count for.
	shapeWeight = 30
	// A confusion of two letters that is not among the shapes must be seen in this many words.
	leastLongWords = 3
)

// shapeShare is the share of the errors in meant that give read, going by shape alone.
func shapeShare(meant, read string) float64 {
	thin := 1.0
	if len(meant+read) == 1 && strings.Contains(thinLetters, meant+read) {
		thin = 3
	}
	switch {
	case meant == " " && read == "":
		return 0.1
	case meant == "" && read == " ":
		return 0.05
	case read == " ":
		return 0.04
	case meant == "":
		return 0.003 * thin
	case read == "":
		return 0.05 * thin
	case !looksAlike(meant, read) && len(meant+read) > 2:
		return 0.0005
	case !looksAlike(meant, read):
		return 0.006
	case len(meant) == 2:
		return 0.08
	}
	return 0.07
}

// shapeShares holds shapeShare for each symbol and, last, for nothing.
var shapeShares = sync.OnceValue(func() (shares *[symbols + 1][symbols + 1]float64) {
	shares = new([symbols + 1][symbols + 1]float64)
	for meant := range shares {
		for read := range shares {
			shares[meant][read] = shapeShare(spell(meant), spell(read))
		}
	}
	return shares
})

func spell(symbol int) string { return (alphabet + "?")[symbol:min(symbol+1, symbols)] }

func newChannel(seen tally) *channel {
	errors := 0.0
	for _, c := range seen.confusions {
		errors += c.places()
	}
	c := &channel{rate: (errors + startingRate*startingLetters) / (seen.chancesOf("") + startingLetters)}
	c.shift = math.Log(referenceRate / c.rate)
	cost := func(meant, read string, share float64) float32 {
		// Splits and joins are not seen in a list of words, so nothing is learnt of them.
		if meant != " " && read != " " {
			share = (seen.find(meant, read).places() + shapeWeight*share) / (c.rate*seen.chancesOf(meant) + shapeWeight)
		}
		return float32(-math.Log(referenceRate * min(share, 5)))
	}
	shares := shapeShares()
	for a := range symbols {
		c.lose[a], c.add[a] = cost(spell(a), "", shares[a][symbols]), cost("", spell(a), shares[symbols][a])
		for b := range symbols {
			if a != b {
				c.swap[a][b] = cost(spell(a), spell(b), shares[a][b])
			}
		}
	}
	for _, pair := range shapePairs {
		for _, side := range [][2]string{pair, {pair[1], pair[0]}} {
			c.addLong(side[0], side[1], cost(side[0], side[1], shapeShare(side[0], side[1])))
		}
	}
	for _, s := range seen.confusions {
		if len(s.meant+s.read) > 2 && s.words >= leastLongWords && !looksAlike(s.meant, s.read) {
			c.addLong(s.meant, s.read, cost(s.meant, s.read, shapeShare(s.meant, s.read)))
		}
	}
	return c
}

func (c *channel) addLong(meant, read string, cost float32) {
	first := symbolOf(read[0])
	c.long[first] = append(c.long[first], longConfusion{meant, read, cost})
}

// editCounter is the channel in which every edit costs 1, rn for m among them.
var editCounter = sync.OnceValue(func() *channel {
	c := &channel{}
	for a := range symbols {
		c.lose[a], c.add[a] = 1, 1
		for b := range symbols {
			if a != b {
				c.swap[a][b] = 1
			}
		}
	}
	for _, pair := range shapePairs {
		c.addLong(pair[0], pair[1], 1)
		c.addLong(pair[1], pair[0], 1)
	}
	return c
})
