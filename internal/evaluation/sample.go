package evaluation

// A proofread sample says what search should find in it: a page is relevant to a term if its true
// text holds the term. The terms are drawn from that text, as patrons would type them: words, and
// runs of up to three words, with as many of each length as the sample allows.

import (
	"cmp"
	"context"
	"fmt"
	"hash/fnv"
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/match"
	"github.com/ocrsearch/ocrsearch/internal/search"
	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	maxRunWords      = 3
	maxRunCharacters = 8
	// A Chinese word with more than this share of running text is grammar, not a subject.
	commonWord = 2e-4
	// latinStratum is where Latin words are kept, beside the CJK terms of 2, 3, 4 and more characters.
	latinStratum = 0
	longStratum  = 5
)

// drawn is a term that may become a topic.
type drawn struct {
	folded, written string
	stratum         int
	holders, last   int
	// lot decides which are drawn. It depends on the term alone, so the draw is repeatable.
	lot uint64
}

// DrawTopics makes up to count topics from documents whose text is true.
func DrawTopics(ctx context.Context, truth []ocr.Document, count int) (topics []Topic, err error) {
	terms := map[string]*drawn{}
	for i, doc := range byID(truth) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gatherTerms(terms, i+1, doc.Text, text.FoldWithOffsets(doc.Text))
	}
	for i, d := range draw(terms, count, len(truth)) {
		topics = append(topics, Topic{ID: fmt.Sprintf("s%04d", i+1), Query: d.written})
	}
	return topics, nil
}

// Judge finds the documents whose true text or title holds each topic. Every document is judged
// for some topic, so that the judgments also say what the sample was.
func Judge(ctx context.Context, topics []Topic, truth []ocr.Document) (Judgments, error) {
	pages := make([][2]match.Page, len(truth))
	for i, doc := range truth {
		pages[i] = [2]match.Page{{Text: text.Fold(doc.Text)}, {Text: text.Fold(doc.Title)}}
	}
	judgments := Judgments{}
	for _, topic := range topics {
		term, err := match.Compile(ctx, nil, cmp.Or(topic.Query, topic.Description), match.Options{Mode: match.Exact})
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		// A topic that is no term gets its warning when it is searched for.
		for i := 0; i < len(pages) && err == nil; i++ {
			if term.Find(pages[i][0]).Exact || term.Find(pages[i][1]).Exact {
				judgments.set(Name(topic.ID), Name(truth[i].ID), 1)
			}
		}
	}
	if len(judgments) == 0 {
		return judgments, nil
	}
	judged, first := judgments.Documents(), slices.Min(slices.Collect(maps.Keys(judgments)))
	for _, doc := range truth {
		if !judged[Name(doc.ID)] {
			judgments.set(first, Name(doc.ID), 0)
		}
	}
	return judgments, nil
}

func byID(documents []ocr.Document) []ocr.Document {
	return slices.SortedFunc(slices.Values(documents), func(a, b ocr.Document) int { return strings.Compare(a.ID, b.ID) })
}

func gatherTerms(terms map[string]*drawn, document int, original string, folded text.Folded) {
	add := func(term string, start, end, stratum int) {
		d := terms[term]
		if d == nil {
			hash := fnv.New64a()
			_, _ = hash.Write([]byte(term))
			d = &drawn{folded: term, written: term, stratum: stratum, lot: hash.Sum64() * 0x9E3779B97F4A7C15}
			if span := folded.Original(start, end); stratum != latinStratum {
				d.written = strings.Join(strings.Fields(original[span.Start:span.End]), "")
			}
			terms[term] = d
		}
		if d.last != document {
			d.holders, d.last = d.holders+1, document
		}
	}
	words := search.Words(folded.Text)
	for i, word := range words {
		if !text.HasCJK(word.Text) {
			if length := utf8.RuneCountInString(word.Text); length >= 4 && length <= 30 &&
				lexicon.EnglishLevel(word.Text) != 1 && !strings.ContainsFunc(word.Text, unicode.IsDigit) {
				add(word.Text, word.Start, word.End, latinStratum)
			}
			continue
		}
		for j := i; j < min(len(words), i+maxRunWords) && isSubject(words[j].Text) && (j == i || words[j-1].End == words[j].Start); j++ {
			term := folded.Text[word.Start:words[j].End]
			if length := utf8.RuneCountInString(term); length <= maxRunCharacters {
				add(term, word.Start, words[j].End, min(length, longStratum))
			}
		}
	}
}

func isSubject(word string) bool {
	return text.HasCJK(word) && utf8.RuneCountInString(word) > 1 && lexicon.ChineseProbability(word) < commonWord
}

// draw takes from each stratum in turn. Terms on several pages come first, as they measure more;
// those on over a fifth of a sample's pages are left out, as they would outweigh the rest.
func draw(terms map[string]*drawn, count, documents int) (chosen []*drawn) {
	var strata [longStratum + 1][]*drawn
	for _, d := range slices.SortedFunc(maps.Values(terms), func(a, b *drawn) int {
		return cmp.Or(min(b.holders, 2)-min(a.holders, 2), cmp.Compare(a.lot, b.lot), strings.Compare(a.folded, b.folded))
	}) {
		if d.holders <= max(5, documents/5) {
			strata[d.stratum] = append(strata[d.stratum], d)
		}
	}
	// A few Latin words in Chinese text should not make a fifth of the topics.
	if latin := len(strata[latinStratum]); latin > 0 {
		strata[latinStratum] = strata[latinStratum][:min(latin, 1+int(float64(count)*float64(latin)/float64(len(terms))*2))]
	}
	for round, more := 0, true; more; round++ {
		more = false
		for _, stratum := range strata {
			if round < len(stratum) && len(chosen) < count {
				chosen, more = append(chosen, stratum[round]), true
			}
		}
	}
	return chosen
}
