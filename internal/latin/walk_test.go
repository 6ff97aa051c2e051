package latin

import (
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// slowCost is the weighted edit distance by plain recursion, with the budget checked at each letter.
func slowCost(c *channel, b budget, word, read string) float32 {
	known := map[[2]int]float32{{0, 0}: 0}
	var cost func(i, j int) float32
	cost = func(i, j int) float32 {
		if least, ok := known[[2]int{i, j}]; ok {
			return least
		}
		least := beyond
		if i > 0 {
			least = cost(i-1, j) + c.add[symbolOf(read[i-1])]
		}
		if j > 0 {
			least = min(least, cost(i, j-1)+c.lose[symbolOf(word[j-1])])
		}
		if i > 0 && j > 0 {
			least = min(least, cost(i-1, j-1)+c.swap[symbolOf(word[j-1])][symbolOf(read[i-1])])
		}
		for _, confusions := range c.long {
			for _, long := range confusions {
				if strings.HasSuffix(word[:j], long.meant) && strings.HasSuffix(read[:i], long.read) {
					least = min(least, cost(i-len(long.read), j-len(long.meant))+long.cost)
				}
			}
		}
		if least > b.at(j) {
			least = beyond
		}
		known[[2]int{i, j}] = least
		return least
	}
	return cost(len(read), len(word))
}

var crowdedWord = rapid.StringOfN(rapid.SampledFrom([]rune("mrnilue")), 1, 7, -1)

func TestWalkMatchesComparingWithEveryWord(t *testing.T) {
	c, hits := noisyTable().channel, 0
	rapid.Check(t, func(rt *rapid.T) {
		words := slices.Compact(slices.Sorted(slices.Values(rapid.SliceOfN(crowdedWord, 0, 40).Draw(rt, "words"))))
		table := &Table{}
		table.words, _ = table.words.Merge(words)
		term, b := crowdedWord.Draw(rt, "term"), budget{float32(rapid.IntRange(3, 10).Draw(rt, "start")), 1.75, 20}
		got, want, p := map[string]float32{}, map[string]float32{}, newPattern(term, c, b)
		must(0, table.walk(t.Context(), p, func(id int, cost float32) { got[words[id]] = cost }))
		for _, word := range words {
			if cost := slowCost(c, b, term, word); cost != beyond {
				want[word] = cost
			}
			rebuilt, edits := term, c.edits(term, word)
			for _, e := range slices.Backward(edits) {
				rebuilt = rebuilt[:e.at] + e.read + rebuilt[e.at+len(e.meant):]
			}
			if rebuilt != word {
				rt.Fatalf("the edits %v turn %s into %s, not %s", edits, term, rebuilt, word)
			}
		}
		if hits += len(want); !maps.Equal(got, want) {
			rt.Errorf("got %v, want %v", got, want)
		}
	})
	if hits == 0 {
		t.Error("no word was near")
	}
}

func TestRivalsMatchComparingWithEveryCentre(t *testing.T) {
	table := noisyTable()
	own := slices.DeleteFunc(slices.Clone(table.centres().centres), func(c centre) bool { return c.id < 0 })
	for _, read := range []string{"rallwav", "tbe", "governrnent", "xnd", "wek", "harbour", "s1ation", "qqqqq", "rnxde"} {
		var want []string
		nearest := float32(2)
		for _, c := range own {
			if _, cost := newPattern(c.text, editCounter(), flatBudget(2)).fill(read); c.text != read && cost <= nearest {
				if cost < nearest {
					want = nil
				}
				want, nearest = append(want, c.text), cost
			}
		}
		var got []string
		search := rivalSearch{trie: table.centres(), channel: editCounter(), budget: flatBudget(2), read: read, bound: 2, ownOnly: true}
		for _, r := range search.run(2) {
			got = append(got, r.text)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", read, got, want)
		}
		for _, r := range table.account(table.lookUp(read), "", 0, 3).rivals {
			if cost := slowCost(table.channel, flatBudget(beyond), r.text, read); math.Abs(float64(r.cost+cost-r.total)) > 0.001 {
				t.Errorf("%s from %s: total %v, want %v", read, r.text, r.total, r.cost+cost)
			}
		}
	}
}
