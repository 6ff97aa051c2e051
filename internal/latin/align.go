package latin

import (
	"math"
	"slices"
	"strings"
)

var beyond = float32(math.Inf(1))

// budget is the most that a misreading may have cost by each letter of the word. It rises along
// the word, which keeps a walk narrow at the top of the vocabulary, where it is dense.
type budget struct{ start, perLetter, most float32 }

func (b budget) at(letter int) float32 { return min(b.most, b.start+b.perLetter*float32(letter)) }

// budget allows, in a word of eight letters, some three edits of any kind or six common ones. A
// large vocabulary allows one fewer: it would make the walk slow, and has chance neighbours to spare.
func (t *Table) budget() budget {
	if t.words.Len() > 200000 {
		return budget{start: 10, perLetter: 1.75, most: 28}
	}
	return budget{start: 14, perLetter: 1.6, most: 30}
}

func flatBudget(most float32) budget { return budget{start: most, most: most} }

// pattern is a word ready to be aligned with what was read: a weighted edit distance, with a row
// for each byte read and a column for each letter meant.
type pattern struct {
	word    string
	channel *channel
	meant   []uint8
	limits  []float32
	// long holds the two-letter confusions that fit the word, by the first and by the last symbol read.
	opening, closing [symbols][]placedConfusion
}

type placedConfusion struct {
	longConfusion
	from, to int
}

func newPattern(word string, c *channel, b budget) *pattern {
	p := &pattern{word: word, channel: c}
	for i := range len(word) {
		p.meant = append(p.meant, uint8(symbolOf(word[i])))
		p.limits = append(p.limits, b.at(i))
	}
	p.limits = append(p.limits, b.at(len(word)))
	for first, confusions := range c.long {
		for _, confusion := range confusions {
			for from := range len(word) {
				if word[from] != confusion.meant[0] || !strings.HasPrefix(word[from:], confusion.meant) {
					continue
				}
				placed, last := placedConfusion{confusion, from, from + len(confusion.meant)}, symbolOf(confusion.read[len(confusion.read)-1])
				p.closing[last] = append(p.closing[last], placed)
				if len(confusion.read) == 2 {
					p.opening[first] = append(p.opening[first], placed)
				}
			}
		}
	}
	return p
}

// grid holds an alignment's rows.
type grid struct {
	cells []float32
	width int
}

func (g grid) row(read int) []float32 { return g.cells[read*g.width:][:g.width] }

// newGrid has room for that many bytes read, and its first row filled.
func (p *pattern) newGrid(read int) grid {
	g := grid{make([]float32, (read+1)*len(p.limits)), len(p.limits)}
	for j, meant := range p.meant {
		if g.cells[j+1] = g.cells[j] + p.channel.lose[meant]; g.cells[j+1] > p.limits[j+1] {
			g.cells[j+1] = beyond
		}
	}
	return g
}

// step fills the row for read, given those for its prefixes. It reports whether read, or anything
// that begins with it, can still be within the budget.
func (p *pattern) step(g grid, read string) (alive bool) {
	c, symbol := p.channel, symbolOf(read[len(read)-1])
	above, row := g.row(len(read)-1), g.row(len(read))
	row[0] = above[0] + c.add[symbol]
	for j, meant := range p.meant {
		cost := above[j] + c.swap[meant][symbol]
		if added := above[j+1] + c.add[symbol]; added < cost {
			cost = added
		}
		row[j+1] = cost
	}
	for i := range p.closing[symbol] {
		if long := &p.closing[symbol][i]; strings.HasSuffix(read, long.read) {
			row[long.to] = min(row[long.to], g.row(len(read) - len(long.read))[long.from]+long.cost)
		}
	}
	for j := range row {
		if row[j] > p.limits[j] {
			row[j] = beyond
			continue
		}
		alive = true
		if j < len(p.meant) {
			if lost := row[j] + c.lose[p.meant[j]]; lost < row[j+1] {
				row[j+1] = lost
			}
		}
	}
	return alive || slices.ContainsFunc(p.opening[symbol], func(long placedConfusion) bool {
		return above[long.from]+long.cost <= p.limits[long.to]
	})
}

// fill aligns the whole of read. The cost is beyond if it is over the budget.
func (p *pattern) fill(read string) (grid, float32) {
	g := p.newGrid(len(read))
	for i := range len(read) {
		if !p.step(g, read[:i+1]) {
			return g, beyond
		}
	}
	return g, g.row(len(read))[len(p.word)]
}

// edit is one difference in an alignment. Its meant letters begin at that offset in the word.
type edit struct {
	meant, read string
	at          int
}

// align gives the cost of the cheapest alignment and its edits, in order.
func (p *pattern) align(read string) (float32, []edit) {
	g, cost := p.fill(read)
	if cost == beyond {
		return beyond, nil
	}
	var edits []edit
	for i, j := len(read), len(p.word); i > 0 || j > 0; {
		taken, meant := p.stepBack(g, read[:i], j)
		if e := (edit{p.word[j-meant : j], read[i-taken : i], j - meant}); e.meant != e.read {
			edits = append(edits, e)
		}
		i, j = i-taken, j-meant
	}
	slices.Reverse(edits)
	return cost, edits
}

// stepBack says how many bytes read and letters meant the move into a cell took.
func (p *pattern) stepBack(g grid, read string, j int) (taken, meant int) {
	if read == "" {
		return 0, 1
	}
	i, symbol := len(read), symbolOf(read[len(read)-1])
	cost := g.row(i)[j]
	if j > 0 && cost == g.row(i - 1)[j-1]+p.channel.swap[p.meant[j-1]][symbol] {
		return 1, 1
	}
	for _, long := range p.closing[symbol] {
		if long.to == j && strings.HasSuffix(read, long.read) && cost == g.row(i - len(long.read))[long.from]+long.cost {
			return len(long.read), len(long.meant)
		}
	}
	if j == 0 || cost == g.row(i - 1)[j]+p.channel.add[symbol] {
		return 1, 0
	}
	return 0, 1
}

// edits gives the differences between any two strings. A swap beside a lost or an added letter
// is given as one confusion (m, rn), which is how new ones of that kind are learnt.
func (c *channel) edits(meant, read string) []edit {
	_, edits := newPattern(meant, c, flatBudget(beyond)).align(read)
	var merged []edit
	for _, e := range edits {
		if len(merged) > 0 {
			last := &merged[len(merged)-1]
			if both := last.meant + last.read + e.meant + e.read; last.at+len(last.meant) == e.at && len(both) == 3 &&
				last.meant+e.meant != "" && last.read+e.read != "" && !strings.Contains(both, " ") {
				last.meant, last.read = last.meant+e.meant, last.read+e.read
				continue
			}
		}
		merged = append(merged, e)
	}
	return merged
}
