package search

import (
	"strings"
	"unicode/utf8"

	"github.com/go-ego/gse"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
	"github.com/ocrsearch/ocrsearch/internal/text"
)

// Words cuts folded text into its words: gse's for CJK characters, and the plain ones for the rest.
func Words(folded string) (words []text.Word) {
	segmenter := newSegmenter(folded)
	done := 0
	cut := func(end int) {
		for _, s := range segmenter.Segment([]byte(folded[done:end])) {
			if word := folded[done+s.Start() : done+s.End()]; word != string(text.Gap) {
				words = append(words, text.Word{Start: done + s.Start(), End: done + s.End(), Text: word})
			}
		}
	}
	for word := range text.Words(folded) {
		cut(word.Start)
		words, done = append(words, word), word.End
	}
	cut(len(folded))
	return words
}

// newSegmenter gives gse just the words of its dictionary that stand in the text, from the lexicon's
// folded copy. It cuts the text as it would with all of them, and loads in microseconds, not seconds.
func newSegmenter(folded string) *gse.Segmenter {
	// gse wants counts. A word that cannot be in the text takes up what the others leave of the total.
	const total = 1e9
	segmenter := &gse.Segmenter{Dict: gse.NewDict()}
	for start := range folded {
		var node lexicon.Node
		for i, r := range folded[start:] {
			if node = node.Next(r); node == 0 {
				break
			} else if p := node.Probability(); p > 0 {
				// Adding fails only for a word that is there already.
				_ = segmenter.AddToken(folded[start:start+i+utf8.RuneLen(r)], p*total)
			}
		}
	}
	_ = segmenter.AddToken("。", max(1, total-segmenter.Dict.TotalFreq()))
	segmenter.CalcToken()
	return segmenter
}

// askingWords make a sentence a question. They are rare in the pages that answer it, so rarity
// alone would weigh them highly. The English list also has the words too common to be worth a search.
const askingWords = " 什么 甚么 为什么 为甚么 什么样 哪 哪个 哪些 哪里 哪儿 哪种 哪位 哪家 哪年 哪一年 哪一天 哪一种 哪几 谁 多少 多久" +
	" 何 为何 如何 何时 何处 何地 何种 何人 何年 怎么 怎样 怎么样 吗 呢 请问" +
	" what which who whom whose when where why how do does did is are was were be been has have had" +
	" a an the of in on at to for by with from and or that this it "

func isAskingWord(word string) bool { return strings.Contains(askingWords, " "+word+" ") }
