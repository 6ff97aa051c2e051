package correction

// alignment is a cheapest way to edit a truth into a text.
type alignment struct {
	distance int
	// matched says which units of the truth the text has.
	matched []bool
	// faults counts the edits at each site of the text: 2i is the gap before unit i, and 2i+1 the unit.
	faults []int
}

const (
	// largestTable is the most cells of an edit table. Longer texts are cut in two first, where they
	// agree, which keeps the time near linear and may cost an edit or two at a cut.
	largestTable = 1 << 20
	// anchorLength is how many units must agree for a cut, and anchorReach how far they are sought.
	anchorLength = 6
	anchorReach  = 4000
)

func align[T comparable](truth, text []T) alignment {
	a := alignment{matched: make([]bool, len(truth)), faults: make([]int, 2*len(text)+1)}
	a.distance = alignPart(truth, text, a.matched, a.faults)
	return a
}

func alignPart[T comparable](truth, text []T, matched []bool, faults []int) int {
	if (len(truth)+1)*(len(text)+1) <= largestTable || len(truth) < 2 || len(text) < 2 {
		return alignWhole(truth, text, matched, faults)
	}
	i, j := anchor(truth, text)
	return alignPart(truth[:i], text[:j], matched[:i], faults[:2*j+1]) + alignPart(truth[i:], text[j:], matched[i:], faults[2*j:])
}

// anchor finds a run near the middle of the truth that stands just once near the middle of the
// text. Failing that, it gives the two middles.
func anchor[T comparable](truth, text []T) (int, int) {
	places := map[[anchorLength]T]int{}
	for j := max(len(text)/2-anchorReach, 1); j < len(text)/2+anchorReach && j+anchorLength <= len(text); j++ {
		run := [anchorLength]T(text[j:])
		if _, twice := places[run]; twice {
			places[run] = 0
		} else {
			places[run] = j
		}
	}
	// Two runs must agree on the offset, as one alone may be a phrase that the other text has elsewhere.
	lastI, lastJ := 0, 0
	for i := len(truth) / 2; i < min(len(truth)/2+anchorReach, len(truth)*3/4) && i+anchorLength <= len(truth); i += anchorLength {
		if j := places[[anchorLength]T(truth[i:])]; j > 0 {
			if drift := (i - lastI) - (j - lastJ); lastJ > 0 && j > lastJ && drift >= -2 && drift <= 2 {
				return i, j
			}
			lastI, lastJ = i, j
		}
	}
	return len(truth) / 2, len(text) / 2
}

// alignWhole prefers, among the cheapest ways, the one with the most matches.
func alignWhole[T comparable](truth, text []T, matched []bool, faults []int) (distance int) {
	const edit, match = 1 << 20, -1
	width := len(text) + 1
	costs := make([]int64, (len(truth)+1)*width)
	diagonal := func(i, j int) int64 {
		if truth[i-1] == text[j-1] {
			return costs[(i-1)*width+j-1] + match
		}
		return costs[(i-1)*width+j-1] + edit
	}
	for i := 0; i <= len(truth); i++ {
		for j := range width {
			if i == 0 || j == 0 {
				costs[i*width+j] = int64(i+j) * edit
			} else {
				costs[i*width+j] = min(diagonal(i, j), costs[(i-1)*width+j]+edit, costs[i*width+j-1]+edit)
			}
		}
	}
	for i, j := len(truth), len(text); i+j > 0; distance++ {
		switch cost := costs[i*width+j]; {
		case i > 0 && j > 0 && cost == diagonal(i, j):
			if i, j = i-1, j-1; truth[i] == text[j] {
				matched[i], distance = true, distance-1
			} else {
				faults[2*j+1]++
			}
		case i > 0 && cost == costs[(i-1)*width+j]+edit:
			i, faults[2*j] = i-1, faults[2*j]+1
		default:
			j, faults[2*j-1] = j-1, faults[2*j-1]+1
		}
	}
	return distance
}
