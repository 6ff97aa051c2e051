package glyph

import (
	"slices"
	"testing"
)

func TestLookAlikes(t *testing.T) {
	// 书 and 昼 are alike only as 書 and 晝.
	for _, pair := range []string{"已己", "未末", "干千", "土士", "书昼", "口ロ"} {
		r := []rune(pair)
		if !slices.Contains(slices.Collect(LookAlikes(r[0])), r[1]) || Likeness(r[0], r[1]) < 0.6 {
			t.Errorf("%s: likeness %.2f, look-alikes %c", pair, Likeness(r[0], r[1]), slices.Collect(LookAlikes(r[0])))
		}
	}
	for _, pair := range []string{"日苏", "一湾", "𠮷吉"} {
		if r := []rune(pair); Likeness(r[0], r[1]) > 0.3 {
			t.Errorf("%s: likeness %.2f", pair, Likeness(r[0], r[1]))
		}
	}
}
