package mine

import (
	"cmp"
	"context"
	"hash/crc64"
	"slices"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/ngram"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// sample is the folded text of as many documents as fit in memory. Each document has a lot between
// 0 and 1, drawn from its own text, and those with the lowest are kept: so the sample is fair, and
// the same whatever the order of import.
type sample struct {
	// kept is in order of lot, so any first part of it is a fair sample too.
	kept []document
	// share is the lot below which documents were kept.
	share float64
	// documents and characters count the whole source.
	documents, characters int
}

type document struct {
	text       string
	characters int
	lot        float64
}

// A longer document is sampled in pieces of about this many bytes, so that one cannot fill the budget.
const pieceBytes = 1 << 20

// readSample keeps the documents whose lot is below share, or fewer if they pass the most characters.
func readSample(ctx context.Context, source Source, share float64, most int) (*sample, error) {
	s, held, table := &sample{share: share}, 0, crc64.MakeTable(crc64.ECMA)
	trim := func() {
		slices.SortFunc(s.kept, func(a, b document) int { return cmp.Or(cmp.Compare(a.lot, b.lot), cmp.Compare(a.text, b.text)) })
		fitting := s.first(most)
		if len(fitting) < len(s.kept) {
			s.share = s.kept[len(fitting)].lot
		}
		clear(s.kept[len(fitting):])
		s.kept, held = fitting, countCharacters(fitting)
	}
	err := source(ctx, func(whole string) error {
		s.documents++
		for whole != "" {
			end := min(len(whole), pieceBytes)
			for end < len(whole) && !utf8.RuneStart(whole[end]) {
				end++
			}
			d := document{text: text.Fold(whole[:end])}
			whole = whole[end:]
			d.characters, d.lot = utf8.RuneCountInString(d.text), float64(crc64.Checksum([]byte(d.text), table)>>11)/(1<<53)
			if s.characters += d.characters; d.lot < s.share && d.text != "" {
				if s.kept, held = append(s.kept, d), held+d.characters; held > most+most/4 {
					trim()
				}
			}
		}
		return ctx.Err()
	})
	trim()
	return s, err
}

// first gives the leading documents that have no more than so many characters, and at least one.
func (s *sample) first(characters int) []document {
	for i, d := range s.kept {
		if characters -= d.characters; characters < 0 && i > 0 {
			return s.kept[:i]
		}
	}
	return s.kept
}

// below gives the documents whose lot is below the share.
func (s *sample) below(share float64) []document {
	end, _ := slices.BinarySearchFunc(s.kept, share, func(d document, share float64) int { return cmp.Compare(d.lot, share) })
	return s.kept[:end]
}

// shareOf is the share of the source that a first part of the sample stands for.
func (s *sample) shareOf(part []document) float64 {
	if len(part) == len(s.kept) {
		return s.share
	}
	return s.kept[len(part)].lot
}

// texts is the sample as a source of folded text.
func (s *sample) texts(ctx context.Context, visit func(folded string) error) error {
	for _, d := range s.kept {
		if err := cmp.Or(ctx.Err(), visit(d.text)); err != nil {
			return err
		}
	}
	return nil
}

func countCharacters(documents []document) (count int) {
	for _, d := range documents {
		count += d.characters
	}
	return count
}

// passagesOf leaves out the documents that have no CJK text.
func passagesOf(documents []document) (passages [][]ngram.Symbol) {
	for _, d := range documents {
		if text.HasCJK(d.text) {
			passages = slices.AppendSeq(passages, ngram.Passages(ngram.AppendSymbols(make([]ngram.Symbol, 0, d.characters), d.text)))
		}
	}
	return passages
}
