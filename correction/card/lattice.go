package card

// The paper judges content on the candidates as well as the first reading. Here every listed word is
// laid over a Chinese or Japanese line at each place where the line offers one of its characters,
// allowing for one character lost or added. The words that fit are the edges of a lattice.

import (
	"math"
	"slices"

	"github.com/ocrsearch/ocrsearch/internal/glyph"
	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// edge reads the cells [from, to) as a listed word, or as they stand when word is nil.
type edge struct {
	from, to int
	word     *word
	// cost is that of the word in its role, or in running text, and mending that of the misreadings.
	cost, mending float64
}

func (e edge) role() role {
	if e.word == nil {
		return 0
	}
	return e.word.role
}

type lattice struct {
	// cells has no spaces or marks; places has each one's index in the piece.
	cells  []cell
	places []int
	// inWord marks the cells that, as read, are part of a word of running text.
	inWord []bool
	// starting has the edges by their first cell.
	starting [][]edge
	// lostCost is that of a character that the engine left out.
	lostCost float64
	// cityFirst says that the line begins with a city's name, as mainland firms' do.
	cityFirst bool
	words     *dictionary
}

const (
	// strangeCost is the most that a character costs on its own, and foreignCost what a letter,
	// digit or kana does.
	strangeCost = 11
	foreignCost = 6
	addedCost   = 7.5
	// inWordCost guards a sound word that the lists lack, such as 稅務, against a listed one, 業務.
	inWordCost = 3.5
	// maxMending is the most that is spent on mending each character of a word.
	maxMending = 5.6
	// Lines up to shortLine long are given look-alikes if they have no candidates.
	shortLine = 6
)

func (s *sheet) newLattice(cells []cell, room float64) *lattice {
	l := &lattice{words: s.dictionary(), lostCost: addedCost, cells: make([]cell, 0, len(cells)), places: make([]int, 0, len(cells))}
	// Han characters are a little wider than their ink is high, so a long line has some room anyway.
	if room > 0.5+0.05*float64(len(cells)) {
		l.lostCost = 3
	}
	for i, c := range cells {
		if c.says() || c.r == '〒' || c.r == '○' || c.r != ' ' && len(c.others) > 0 && i > 0 && i+1 < len(cells) && c.r != '(' && c.r != ')' && c.r != '/' {
			l.cells, l.places = append(l.cells, c), append(l.places, i)
		}
	}
	l.inWord, l.starting = make([]bool, len(l.cells)), make([][]edge, len(l.cells))
	const usualEdges = 4
	edges := make([]edge, usualEdges*len(l.cells))
	for i := range l.cells {
		l.starting[i] = edges[usualEdges*i:][:0:usualEdges]
		if c := &l.cells[i]; c.cjk && c.candidates == "" && len(l.cells) <= shortLine {
			c.setOthers(withLookAlikes(c))
		}
		l.addRunningWords(i)
	}
	l.cityFirst = len(l.cells) > 4 && s.words.roles[squeezed(l.cells[:2])+"市"]&region != 0
	if s.tried == nil {
		s.tried = make([]uint64, s.words.count)
	}
	l.addListedWords(s.tried)
	return l
}

func withLookAlikes(c *cell) []option {
	others := slices.Clone(c.others)
	for other := range glyph.LookAlikes(c.key) {
		if others = append(others, option{other, other, c.guessCost(other)}); len(others) >= 6 {
			break
		}
	}
	return others
}

// addRunningWords adds the cell at from as it stands, and the words of running text that begin there.
func (l *lattice) addRunningWords(from int) {
	c := l.cells[from]
	alone := float64(foreignCost)
	node := lexicon.Node(0).Next(c.key)
	switch {
	case isKana(c.r):
		alone = 4
	case c.cjk && node != 0:
		alone = min(-math.Log(node.Probability()), strangeCost)
	case c.cjk || !c.says() || len(l.cells) <= 3 || !l.inRun(from):
		alone = strangeCost
	}
	l.starting[from] = append(l.starting[from], edge{from: from, to: from + 1, cost: alone})
	for to := from + 2; c.cjk && node != 0 && to <= len(l.cells); to++ {
		if node = node.Next(l.cells[to-1].key); node != 0 && node.Probability() > 0 {
			cost := -math.Log(node.Probability())
			l.starting[from] = append(l.starting[from], edge{from: from, to: to, cost: cost})
			for i := from; i < to && cost < 14; i++ {
				l.inWord[i] = true
			}
		}
	}
}

// inRun reports whether a letter or digit has another beside it, as in IT部, or is a number.
func (l *lattice) inRun(i int) bool {
	return isDigit(l.cells[i].r) || i > 0 && !l.cells[i-1].cjk || i+1 < len(l.cells) && !l.cells[i+1].cjk
}

// addListedWords lays each word that has a character which the line offers. tried is scratch space
// with a bit for each word at each of the first 64 cells; further on a word may be laid twice.
func (l *lattice) addListedWords(tried []uint64) {
	clear(tried)
	anchor := func(i int, key rune, asRead bool) {
		for _, held := range l.words.holding[key] {
			w, from := held.word, i-held.at
			switch {
			case w.role == slogan && !asRead, w.role == surname && i > 3 && i < len(l.cells)-7:
			case len(w.keys) == 1, w.role == slogan, len(w.keys) == 2 && (!asRead || len(l.cells) > shortLine && i < len(l.cells)-2):
				// Half of a short word is enough to go on only in a short line, or at a line's end.
				if from >= 0 {
					l.lay(w, from, -1, -1)
				}
			default:
				// A character lost before the anchor moves the word's start on by one, and an added one back.
				for start := max(from-min(len(w.keys)/3, held.at, 1), 0); start <= from+min(held.at, 1); start++ {
					if tried[w.number]>>start&1 == 0 {
						tried[w.number] |= 1 << start
						l.layEveryWay(w, start)
					}
				}
			}
		}
	}
	for i, c := range l.cells {
		if c.key > 0x2000 {
			anchor(i, c.key, true)
		}
		for _, o := range c.others {
			if o.key != c.key && o.key > 0x2000 {
				anchor(i, o.key, false)
			}
		}
	}
}

func (l *lattice) layEveryWay(w *word, from int) {
	if l.lay(w, from, -1, -1) == 0 {
		return
	}
	for at := range w.keys {
		// With no room in the box, half a word is too little to go on.
		if len(w.keys) > 2 || l.lostCost < addedCost {
			l.lay(w, from, at, -1)
		}
		if at > 0 && len(w.keys) > 2 {
			l.lay(w, from, -1, at)
		}
	}
}

// lay tries a word at a cell, with its character number lost left out, or with a cell added before
// its character number added. It adds an edge if enough of the word is there, and gives the mending.
func (l *lattice) lay(w *word, from, lost, added int) (mending float64) {
	n := len(w.keys)
	to, unseen := from+n, 0
	if lost >= 0 {
		to, unseen, mending = to-1, 1, l.lostCost
	} else if added >= 0 {
		to, mending = to+1, addedCost
	}
	if to > len(l.cells) {
		return math.Inf(1)
	}
	var guesses [2]struct{ cell, key int }
	guessed, asRead, i := 0, 0, from
	for at, key := range w.keys {
		if at == lost {
			continue
		} else if at == added {
			i++
		}
		cost, offered := l.cells[i].offers(key)
		if !offered {
			if unseen++; 2*unseen > n || guessed == len(guesses) || n == 2 && l.inWord[i] || isDigit(l.cells[i].r) && len(l.cells) > shortLine {
				return math.Inf(1)
			}
			guesses[guessed].cell, guesses[guessed].key = i, at
			guessed++
		}
		if mending += cost; l.cells[i].key == key {
			asRead++
		} else if l.inWord[i] {
			mending += inWordCost
		}
		i++
	}
	// What is not seen at all is supplied only beside as much that was read outright.
	if unseen > asRead || mending+leastGuessCost*float64(guessed) > maxMending*float64(n) {
		return math.Inf(1)
	}
	for _, g := range guesses[:guessed] {
		mending += l.cells[g.cell].guessCost(w.keys[g.key])
	}
	if mending <= maxMending*float64(n) {
		l.starting[from] = append(l.starting[from], edge{from, to, w, w.cost, mending})
	}
	return mending
}

// spaceBefore reports whether a space or a mark stood before a cell.
func (l *lattice) spaceBefore(i int) bool { return i > 0 && l.places[i]-l.places[i-1] > 1 }
