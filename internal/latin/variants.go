package latin

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Variant is a word of the collection that is likely a misreading of another.
type Variant struct {
	Term, Text string
	// TermDocuments and Documents count the pages that hold the term, and the variant.
	TermDocuments, Documents int
	// Meant and Read are where the two differ, and Pairs is how many words show that confusion. If
	// they differ in several places these are parted by commas, and Pairs is that of the rarest.
	Meant, Read string
	Pairs       int
	// Missed counts the pages that hold the variant but not the term; TermMissed is its sum over
	// the term's variants.
	Missed, TermMissed int
	// Clustered is set if Taghva's method gives it to the term, on a page that has no other centre.
	Clustered bool
	// Probability is the chance that it stands for the term, its context aside.
	Probability float64
}

// Confusion is up to two letters read for up to two others. Either may be empty.
type Confusion struct {
	Meant, Read string
	// Pairs is the estimated number of distinct words that show it, and Count of places.
	Pairs, Count int
}

// Edit is one difference between a term and a variant.
type Edit struct {
	// Meant is empty for an added letter, and Read for a lost one. Either may be a gap.
	Meant, Read string
	// Count is how often the collection shows this confusion; it may be 0.
	Count     int
	LookAlike bool
}

// variant is the stored form of a Variant. They are sorted by centre, then word.
type variant struct {
	centre, word, missed uint32
	thousandths          uint32
	clustered            bool
}

func compareVariants(a, b variant) int {
	return cmp.Or(cmp.Compare(a.centre, b.centre), cmp.Compare(a.word, b.word))
}

func (t *Table) listVariants(accounts []account) []variant {
	var variants []variant
	for _, a := range accounts {
		if len(a.rivals) == 0 || a.rivals[0].id < 0 {
			continue
		}
		// What only one page repeats, and no list has, is too often a misreading itself.
		if centre := t.entry(int(a.rivals[0].id)); centre.level == 0 && centre.documents < 2 {
			continue
		}
		if best := a.rivals[0]; t.probability(best) >= a.total()/2 {
			variants = append(variants, variant{
				centre: uint32(best.id), word: uint32(a.id), thousandths: rounded(1000 * t.probability(best) / a.total()),
				clustered: t.cluster(a.entry, nearPattern(best.text)).choose(func(string) bool { return false }) == best.text,
			})
		}
	}
	slices.SortFunc(variants, compareVariants)
	return variants
}

// countMissed reads the added pages. In the old ones, a pair that old did not list is taken never
// to have shared a page.
func (t *Table) countMissed(ctx context.Context, added Source, old *Table, origins []int32) error {
	if len(t.variants) == 0 {
		return nil
	}
	byWord := make(map[string]*variant, len(t.variants))
	for i := range t.variants {
		v := &t.variants[i]
		byWord[t.words.At(int(v.word))] = v
		was := variant{centre: uint32(origins[v.centre]), word: uint32(origins[v.word])}
		if at, ok := slices.BinarySearchFunc(old.variants, was, compareVariants); ok {
			v.missed = old.variants[at].missed
		} else if origins[v.word] >= 0 {
			v.missed = old.documents[was.word]
		}
	}
	held := map[string]bool{}
	return added(ctx, func(page string) error {
		for word := range text.Words(page) {
			held[word.Text] = true
		}
		for word := range held {
			if v := byWord[word]; v != nil && !held[t.words.At(int(v.centre))] {
				v.missed++
			}
		}
		clear(held)
		return ctx.Err()
	})
}

// Variants lists the likely misreadings among the collection's words, by term. In a vocabulary of
// more than some 30,000 doubtful words it has the commonest and a sample; search finds the others too.
func (t *Table) Variants() []Variant {
	if t == nil {
		return nil
	}
	termMissed := map[uint32]int{}
	for _, v := range t.variants {
		termMissed[v.centre] += int(v.missed)
	}
	rows := make([]Variant, len(t.variants))
	for i, v := range t.variants {
		row := Variant{
			Term: t.words.At(int(v.centre)), Text: t.words.At(int(v.word)),
			TermDocuments: int(t.documents[v.centre]), Documents: int(t.documents[v.word]),
			Missed: int(v.missed), TermMissed: termMissed[v.centre], Clustered: v.clustered, Probability: float64(v.thousandths) / 1000,
		}
		var meant, read []string
		for n, e := range t.edits(row.Term, row.Text) {
			meant, read = append(meant, e.meant), append(read, e.read)
			if pairs := int(t.tally.find(e.meant, e.read).words); n == 0 || pairs < row.Pairs {
				row.Pairs = pairs
			}
		}
		row.Meant, row.Read = strings.Join(meant, ","), strings.Join(read, ",")
		rows[i] = row
	}
	return rows
}

// Confusions is the confusion table, the commonest first.
func (t *Table) Confusions() []Confusion {
	var table []Confusion
	for _, c := range t.orEmpty().tally.confusions {
		if c.words > 0 {
			table = append(table, Confusion{c.meant, c.read, int(c.words), int(rounded(c.places()))})
		}
	}
	slices.SortStableFunc(table, func(a, b Confusion) int { return cmp.Compare(b.Count, a.Count) })
	return table
}

// Explain lists the differences between a folded term and a variant of it.
func (t *Table) Explain(term, variant string) []Edit {
	t = t.orEmpty()
	var explained []Edit
	for _, e := range t.edits(term, variant) {
		explained = append(explained, Edit{e.meant, e.read, int(rounded(t.tally.find(e.meant, e.read).places())), looksAlike(e.meant, e.read)})
	}
	return explained
}

// edits are those of the channel, but never cut a character of several bytes, nor spell out a word
// that the term is merely joined to.
func (t *Table) edits(term, variant string) []edit {
	if before, after, found := strings.Cut(variant, term); found && len(before+after) > 1 {
		return slices.DeleteFunc([]edit{{read: before}, {read: after}}, func(e edit) bool { return e.read == "" })
	}
	if !strings.ContainsFunc(term+variant, func(r rune) bool { return r > 'z' }) {
		return t.channel.edits(term, variant)
	}
	meant, read := []rune(term), []rune(variant)
	for len(meant) > 0 && len(read) > 0 && meant[0] == read[0] {
		meant, read = meant[1:], read[1:]
	}
	for len(meant) > 0 && len(read) > 0 && meant[len(meant)-1] == read[len(read)-1] {
		meant, read = meant[:len(meant)-1], read[:len(read)-1]
	}
	return []edit{{meant: string(meant), read: string(read)}}
}
