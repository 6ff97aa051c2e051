package card

import "strings"

// confusion says that an engine may give read where the print has meant.
type confusion struct{ read, meant string }

// undoConfusions gives, in lower case, an acceptable string that the fewest confusions, and at most
// most, would have turned into read. It is empty if there is none.
func (r *Rules) undoConfusions(read string, most int, acceptable func(string) bool) string {
	const longestWord = 24
	if len(read) > longestWord {
		return ""
	}
	for level := []string{read}; most > 0; most-- {
		var next []string
		for _, word := range level {
			for _, c := range r.confusions {
				for at := 0; ; at++ {
					i := strings.Index(word[at:], c.read)
					if i < 0 {
						break
					}
					at += i
					undone := word[:at] + c.meant + word[at+len(c.read):]
					if lower := strings.ToLower(undone); acceptable(lower) {
						return lower
					}
					next = append(next, undone)
				}
			}
		}
		level = next
	}
	return ""
}

// distance is the edit distance between two strings of bytes.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
