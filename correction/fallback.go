package correction

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// byHits is the rule of a change that Auto made on a Suggester's word.
const byHits = "hits"

// askAbout puts Auto's suggestions to the remote Suggester. One becomes a change if its phrase is
// known and the phrase as read is not, and is dropped if the phrase as read is known.
func (r *remote) askAbout(ctx context.Context, s string, result *Result) {
	var still []Change
	for _, doubt := range result.Suggestions {
		before, after := phraseAround(s, doubt)
		asRead, ok := Answer{}, before+after != ""
		if ok {
			asRead, ok = r.ask(ctx, before+doubt.From+after)
		}
		if ok && asRead.Hits >= enoughHits {
			continue
		}
		if ok && asRead.Hits == 0 && r.confirm(ctx, &doubt, before, after) {
			result.Changes = append(result.Changes, doubt)
		} else {
			still = append(still, doubt)
		}
	}
	slices.SortStableFunc(result.Changes, func(a, b Change) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) })
	result.Suggestions = still
	end := 0
	result.Changes = slices.DeleteFunc(result.Changes, func(c Change) bool {
		overlaps := c.Start < end
		end = max(end, c.End)
		return overlaps
	})
}

// confirm tries the two best readings of a doubt, and makes the doubt a change to the first that is known.
func (r *remote) confirm(ctx context.Context, doubt *Change, before, after string) bool {
	readings := append([]Alternative{{doubt.To, doubt.Confidence}}, doubt.Alternatives...)
	for i, reading := range readings[:min(len(readings), 2)] {
		answer, ok := r.ask(ctx, before+reading.Text+after)
		if !ok || answer.Hits < enoughHits {
			continue
		}
		// The hits multiply the odds, up to thirty times.
		odds := reading.Confidence / (1 - reading.Confidence + 1e-9) * min(float64(10*answer.Hits/enoughHits), 30)
		if confidence := rounded(odds / (1 + odds)); confidence >= r.threshold {
			doubt.To, doubt.Confidence, doubt.Method, doubt.Rule = reading.Text, confidence, Suggest, byHits
			doubt.Alternatives = slices.Delete(readings, i, i+1)
			return true
		}
	}
	return false
}

// phraseAround gives two characters on each side of a doubt in Chinese, or a word in English, as
// far as punctuation allows. Both are empty if the doubt itself runs over a line end.
func phraseAround(s string, doubt Change) (before, after string) {
	if strings.Contains(doubt.From, "\n") {
		return "", ""
	}
	const window = 40
	left, right := s[max(doubt.Start-window, 0):doubt.Start], s[doubt.End:min(doubt.End+window, len(s))]
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !unicode.IsSpace(r) }
	if at := strings.LastIndexFunc(left, isMark); at >= 0 {
		_, size := utf8.DecodeRuneInString(left[at:])
		left = left[at+size:]
	}
	if at := strings.IndexFunc(right, isMark); at >= 0 {
		right = right[:at]
	}
	lefts, rights := strings.Fields(left), strings.Fields(right)
	if text.HasCJK(doubt.From + doubt.To) {
		l, r := []rune(strings.Join(lefts, "")), []rune(strings.Join(rights, ""))
		return string(l[max(len(l)-2, 0):]), string(r[:min(len(r), 2)])
	}
	if len(lefts) > 0 {
		before = lefts[len(lefts)-1] + " "
	}
	if len(rights) > 0 {
		after = " " + rights[0]
	}
	return before, after
}
