package latin

import "context"

// walk visits each word of the collection that is within the pattern's budget.
//
// The sorted vocabulary is walked as a trie: a word reuses the rows of the prefix that it shares
// with the one before, and a prefix that is over the budget skips all the words that begin with it.
func (t *Table) walk(ctx context.Context, p *pattern, visit func(id int, cost float32)) error {
	g := p.newGrid(longestWord)
	filled := ""
	for id, steps := 0, 0; id < t.words.Len(); steps++ {
		if steps%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		word := t.words.At(id)
		depth := 0
		for depth < min(len(word), len(filled)) && word[depth] == filled[depth] {
			depth++
		}
		for depth < min(len(word), longestWord) && p.step(g, word[:depth+1]) {
			depth++
		}
		if filled = word[:depth]; depth < len(word) {
			id = t.words.Skip(id+1, word[:depth+1])
			continue
		}
		if cost := g.row(depth)[len(p.word)]; cost != beyond {
			visit(id, cost)
		}
		id++
	}
	return nil
}
