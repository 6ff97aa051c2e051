package english

import (
	"math"
	"slices"
	"strings"
	"unicode"
)

// The channel prices the ways that letters are misread: one for another, one lost or added, two for
// one (li for h) and one for two (m for in). Before any tally it knows only which shapes are alike.

// A read is kept as bytes of Latin-1, with its case; what was meant is in lower case.
const (
	otherMark = 127
	letters   = 26
)

func marksOf(read string) []byte {
	marks := make([]byte, 0, len(read))
	for _, r := range read {
		if r > 0xFF {
			r = otherMark
		}
		marks = append(marks, byte(r))
	}
	return marks
}

// edit is one step from what was meant to what was read. A zero byte is no character.
type edit struct{ read, meant [2]byte }

// alikeShapes are groups of characters that worn type makes into one another.
var alikeShapes = []string{
	"ceo", "ao", "aun", "as", "ae", "es", "nm", "nh", "hb", "hk", "ilj1I!|", "ltf", "ir", "rt", "vy", "uv", "wv", "gq", "sz", "oO0",
	"S5s8", "B8s", "GCO", "EF", "BRH", "KR", "DO", "NM", "UV", "PF", "IJT", "g9", "b6", "z2",
	"aàáâãäå", "eèéêë", "iìíîï¡", "oòóôõö°", "uùúûü", "cç", "nñ", "yýÿ",
}

// alikeRuns are two characters that together look like one.
var alikeRuns = []string{"rn m", "in m", "ni m", "li h", "ii u", "ii n", "ri n", "cl d", "vv w", "lc k", "li b", "ll u", "ti h", "il h", "tl d"}

type channel struct {
	// The costs are minus the natural logarithm of a probability.
	swap  [256][letters]float32
	added [256]float32
	lost  [letters]float32
	// twoForOne is by the two read, and oneForTwo by the one read; both are nil where there is no such way.
	twoForOne map[[2]byte]*[letters]float32
	oneForTwo [256]*pairCosts
}

// pairCosts is by a first letter and a second, or anySecond for the cheapest with that first.
type pairCosts [letters][letters + 1]float32

const anySecond = letters

// never is the cost of a way that is not tried.
const never = 100

// tally counts edits, and the letters and pairs of letters that they could have happened to.
type tally struct {
	edits   map[edit]float64
	chances map[[2]byte]float64
}

func newTally() tally { return tally{map[edit]float64{}, map[[2]byte]float64{}} }

func (t tally) addChances(word string, times float64) {
	for i := range len(word) {
		t.chances[[2]byte{}] += times
		t.chances[[2]byte{word[i]}] += times
		if i > 0 {
			t.chances[[2]byte{word[i-1], word[i]}] += times
		}
	}
}

func lowerMark(mark byte) byte {
	if mark >= 'A' && mark <= 'Z' {
		return mark + 'a' - 'A'
	}
	return mark
}

func isLetter(mark byte) bool { return mark >= 'a' && mark <= 'z' }

// priors gives the chance of each edit that is likelier than any other of its kind.
func priors() map[edit]float64 {
	chances := map[edit]float64{}
	for _, group := range alikeShapes {
		marks := marksOf(group)
		for _, read := range marks {
			for _, meant := range marks {
				if meant = lowerMark(meant); isLetter(meant) && lowerMark(read) != meant {
					chances[edit{[2]byte{read}, [2]byte{meant}}] = 0.006
				}
			}
		}
	}
	for _, run := range alikeRuns {
		two, one := [2]byte{run[0], run[1]}, [2]byte{run[3]}
		chances[edit{two, one}], chances[edit{one, two}] = 0.003, 0.003
	}
	return chances
}

// priorWeight is how many sightings of a letter the priors count for.
const priorWeight = 300

func newChannel(t tally) *channel {
	c, likely := &channel{twoForOne: map[[2]byte]*[letters]float32{}}, priors()
	cost := func(e edit, prior float64) float32 {
		// An edit seen once may be one wrong correction, vouching for itself.
		seen := max(0, t.edits[e]-0.7)
		return float32(-math.Log((seen + priorWeight*max(prior, likely[e])) / (t.chances[e.meant] + priorWeight)))
	}
	floor := func(e edit, prior float64) float32 { return min(cost(e, prior), float32(-math.Log(prior/3))) }
	for read := range 256 {
		mark := [2]byte{byte(read)}
		// A stray mark must stand for something, so it comes cheaper than a letter.
		prior, added := 2e-4, 2e-4
		if !isLetter(lowerMark(mark[0])) {
			prior, added = 4e-4, 8e-4
		}
		for letter := range byte(letters) {
			if lowerMark(mark[0]) != 'a'+letter {
				c.swap[read][letter] = floor(edit{mark, [2]byte{'a' + letter}}, prior)
			}
		}
		c.added[read] = floor(edit{read: mark}, added)
	}
	for letter := range byte(letters) {
		c.lost[letter] = floor(edit{meant: [2]byte{'a' + letter}}, 1.5e-3)
	}
	addRun := func(e edit) {
		switch {
		case e.read[1] != 0:
			if c.twoForOne[e.read] == nil {
				c.twoForOne[e.read] = (*[letters]float32)(slices.Repeat([]float32{never}, letters))
			}
			c.twoForOne[e.read][e.meant[0]-'a'] = cost(e, 1e-6)
		case e.meant[1] != 0:
			if c.oneForTwo[e.read[0]] == nil {
				row := [letters + 1]float32(slices.Repeat([]float32{never}, letters+1))
				c.oneForTwo[e.read[0]] = (*pairCosts)(slices.Repeat([][letters + 1]float32{row}, letters))
			}
			row := &c.oneForTwo[e.read[0]][e.meant[0]-'a']
			row[e.meant[1]-'a'] = cost(e, 1e-6)
			row[anySecond] = min(row[anySecond], cost(e, 1e-6))
		}
	}
	for e := range likely {
		addRun(e)
	}
	for e, seen := range t.edits {
		if seen > 1 {
			addRun(e)
		}
	}
	return c
}

// step is an edit in an alignment, with how much of each side it ends at.
type step struct {
	edit
	read, meant int
}

func (s step) matches() bool {
	return s.edit.read[1] == 0 && s.edit.meant[1] == 0 && lowerMark(s.edit.read[0]) == s.edit.meant[0]
}

// anyRun is the cost of two for one, or one for two, that no tally knows. It is below that of two
// separate edits, so that alignment finds such runs and the tally comes to know them.
const anyRun = 13

// align gives the cheapest way from a word to a read, and its cost. A space in the word, which
// parts two words, may be lost or read as any mark.
func (c *channel) align(read []byte, word string, free float32) ([]step, float32) {
	width := len(read) + 1
	costs, from := make([]float32, (len(word)+1)*width), make([][2]uint8, (len(word)+1)*width)
	for i := 0; i <= len(word); i++ {
		for j := range width {
			if i+j == 0 {
				continue
			}
			best := float32(math.Inf(1))
			for _, back := range [...][2]uint8{{1, 1}, {1, 0}, {0, 1}, {1, 2}, {2, 1}} {
				if m, r := int(back[0]), int(back[1]); m <= i && r <= j {
					if total := costs[(i-m)*width+j-r] + c.cost(read[j-r:j], word[i-m:i], free); total < best {
						best, from[i*width+j] = total, back
					}
				}
			}
			costs[i*width+j] = best
		}
	}
	var steps []step
	for i, j := len(word), len(read); i+j > 0; {
		s, back := step{read: j, meant: i}, from[i*width+j]
		i, j = i-int(back[0]), j-int(back[1])
		copy(s.edit.read[:], read[j:s.read])
		copy(s.edit.meant[:], word[i:s.meant])
		steps = append(steps, s)
	}
	slices.Reverse(steps)
	return steps, costs[len(costs)-1]
}

const lostSpace = 6

func (c *channel) cost(read []byte, meant string, free float32) float32 {
	switch {
	case meant == " " && len(read) < 2:
		return lostSpace + 4*float32(len(read))
	case strings.ContainsFunc(meant, func(r rune) bool { return !unicode.IsLower(r) }):
		if len(read) == 1 && len(meant) == 1 && read[0] == meant[0] {
			return 0
		}
		return 8 * float32(len(meant))
	case len(meant) == 0:
		return c.added[read[0]]
	case len(read) == 0:
		return c.lost[meant[0]-'a']
	case len(read) == 2:
		if costs := c.twoForOne[[2]byte(read)]; costs != nil {
			free = min(free, costs[meant[0]-'a'])
		}
	case len(meant) == 2:
		if costs := c.oneForTwo[read[0]]; costs != nil {
			free = min(free, costs[meant[0]-'a'][meant[1]-'a'])
		}
	default:
		return c.swap[read[0]][meant[0]-'a']
	}
	return free
}
