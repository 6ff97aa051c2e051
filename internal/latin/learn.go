package latin

// Learning the confusions with no true text, by expectation and maximisation.
//
// Each doubtful word is explained: as itself, or as a misreading of some centre, by how common the
// centre is and what the edits cost. The edits are tallied by how likely they are, the tally gives
// new costs, and the words are explained again. The costs start from the letters' shapes.

import (
	"cmp"
	"context"
	"slices"
	"strings"
)

const (
	learningRounds = 3
	// mostExamined bounds the work on a large vocabulary: half goes to the commonest doubtful words,
	// and half to an even sample of the rest.
	mostExamined = 30000
	// Shorter words are too near each other to learn from.
	shortestExamined = 3
	// Words listed at this level or above are rare enough to be, at times, misreadings (tho, arid).
	doubtfulLevel = 3
)

// examined is a word and the number of words that it stands for.
type examined struct {
	id     int
	weight float64
}

// doubtfulWords gives the words to examine and those that are left to a guess.
func (t *Table) doubtfulWords() (sample []examined, rest []int) {
	var ids []int
	for id := range t.words.Len() {
		e := t.entry(id)
		if (e.level == 0 || e.level >= doubtfulLevel) && len(e.text) >= shortestExamined && mostlyLetters(e.text) {
			ids = append(ids, id)
		}
	}
	if len(ids) > mostExamined {
		slices.SortStableFunc(ids, func(a, b int) int { return cmp.Compare(t.counts[b], t.counts[a]) })
	}
	const half = mostExamined / 2
	stride := max(1, (len(ids)-1)/half)
	for i, id := range ids {
		switch {
		case i < half:
			sample = append(sample, examined{id, 1})
		case (i-half)%stride == 0:
			sample = append(sample, examined{id, float64(stride)})
		default:
			rest = append(rest, id)
		}
	}
	return sample, rest
}

func mostlyLetters(word string) bool {
	count := 0
	for _, r := range word {
		if isLetter(r) {
			count++
		}
	}
	return 2*count > len(word)
}

// learn replaces the table's doubts, tally and variants.
func (t *Table) learn(ctx context.Context, rounds int) error {
	sample, rest := t.doubtfulWords()
	for round := range rounds {
		accounts := make([]account, len(sample))
		for i, word := range sample {
			if err := ctx.Err(); err != nil {
				return err
			}
			e := t.entry(word.id)
			accounts[i] = t.account(e, "", 0, min(2, len(e.text)/3))
		}
		if round == rounds-1 {
			t.variants = t.listVariants(accounts)
		}
		t.setDoubts(sample, accounts, rest)
		t.tally = t.count(sample, accounts)
		t.ready()
	}
	return nil
}

func (t *Table) setDoubts(sample []examined, accounts []account, rest []int) {
	set := func(id int, doubt float64) { t.traits[id] = t.traits[id]&7 | uint32(255*doubt)<<doubtShift }
	var sum, sampled float64
	for i, a := range accounts {
		set(a.id, a.misread/a.total())
		if sample[i].weight > 1 && a.level == 0 {
			sum, sampled = sum+a.misread/a.total(), sampled+1
		}
	}
	for _, id := range rest {
		if t.entry(id).level == 0 {
			set(id, sum/max(1, sampled))
		}
	}
}

func (t *Table) count(sample []examined, accounts []account) tally {
	chances := make([]float64, chanceSlots)
	addChances := func(word string, count float64) {
		for i := range len(word) {
			chances[0] += count
			chances[chanceIndex(word[i:i+1])] += count
			if i > 0 {
				chances[chanceIndex(word[i-1:i+1])] += count
			}
		}
	}
	for id := range t.words.Len() {
		if e := t.entry(id); len(e.text) >= shortestExamined && isPlain(e.text) {
			addChances(e.text, e.count*(1-e.doubt))
		}
	}
	type sums struct{ places, words float64 }
	seen := map[[2]string]sums{}
	for i, a := range accounts {
		for _, r := range a.rivals {
			chance := t.probability(r) / a.total()
			if chance < 0.05 {
				continue
			}
			words := chance * sample[i].weight
			addChances(r.text, words*a.count)
			for _, e := range t.channel.edits(r.text, a.text) {
				if key := [2]string{e.meant, e.read}; !strings.ContainsFunc(e.read, func(r rune) bool { return r > 'z' }) {
					seen[key] = sums{seen[key].places + words*a.count, seen[key].words + words}
				}
			}
		}
	}
	result := tally{chances: make([]uint32, chanceSlots)}
	for i, count := range chances {
		result.chances[i] = rounded(count)
	}
	for key, s := range seen {
		result.confusions = append(result.confusions, counted{key[0], key[1], rounded(16 * s.places), rounded(s.words)})
	}
	slices.SortFunc(result.confusions, compareCounted)
	return result
}

func rounded(count float64) uint32 { return uint32(min(count+0.5, 1<<32-1)) }
