package fit

// Pages longer than this are aligned a stretch at a time, which keeps the time linear.
const stretch = 2000

// align gives, for each character of the truth and for its end, the position in the OCR that answers to it.
func align(truth, read []rune) []int {
	var positions []int
	for done := 0; ; {
		t, r := truth[len(positions):], read[done:]
		last := len(t) <= stretch
		if !last {
			t = t[:stretch]
		}
		part := alignWhole(t, r[:min(len(r), stretch*3/2)])
		if !last {
			// The far end of a stretch is forced to meet, so only its first half is trusted.
			part = part[:stretch/2+1]
		}
		for _, position := range part {
			positions = append(positions, done+position)
		}
		if last {
			return positions
		}
		positions, done = positions[:len(positions)-1], positions[len(positions)-1]
	}
}

// alignWhole follows a path of fewest edits. OCR left over at the end costs nothing.
func alignWhole(truth, read []rune) []int {
	width := len(read) + 1
	cost := make([]uint16, (len(truth)+1)*width)
	for j := range width {
		cost[j] = uint16(j)
	}
	for i, t := range truth {
		above, row := cost[i*width:][:width], cost[(i+1)*width:][:width]
		row[0] = uint16(i + 1)
		for j, r := range read {
			diagonal := above[j]
			if t != r {
				diagonal++
			}
			row[j+1] = min(diagonal, above[j+1]+1, row[j]+1)
		}
	}
	i, j := len(truth), 0
	for k := range width {
		if cost[i*width+k] <= cost[i*width+j] {
			j = k
		}
	}
	positions := make([]int, len(truth)+1)
	for positions[i] = j; i > 0; {
		switch here := cost[i*width+j]; {
		case j > 0 && (truth[i-1] == read[j-1] || cost[(i-1)*width+j-1]+1 == here):
			i, j = i-1, j-1
			positions[i] = j
		case cost[(i-1)*width+j]+1 == here:
			i--
			positions[i] = j
		default:
			j--
		}
	}
	return positions
}
