package packed

import (
	"iter"
	"slices"
	"sort"
	"strings"
)

// Strings is a sorted list of strings in one allocation. The zero value is empty.
type Strings struct {
	text string
	ends []uint32
}

// NewStrings packs strings that are already sorted.
func NewStrings(sorted []string) Strings {
	ends := make([]uint32, len(sorted))
	end := 0
	for i, s := range sorted {
		end += len(s)
		ends[i] = uint32(end)
	}
	return Strings{text: strings.Join(sorted, ""), ends: ends}
}

// Len is the number of strings.
func (s Strings) Len() int { return len(s.ends) }

// At is the i-th string.
func (s Strings) At(i int) string {
	if i == 0 {
		return s.text[:s.ends[0]]
	}
	return s.text[s.ends[i-1]:s.ends[i]]
}

// Find gives the place where the string is or would be, and whether it is there.
func (s Strings) Find(wanted string) (int, bool) {
	i := sort.Search(s.Len(), func(i int) bool { return s.At(i) >= wanted })
	return i, i < s.Len() && s.At(i) == wanted
}

// Prefixed gives the range of strings that begin with the prefix.
func (s Strings) Prefixed(prefix string) (from, to int) {
	from, _ = s.Find(prefix)
	return from, s.Skip(from, prefix)
}

// Skip gives the first place at or after from whose string does not begin with the prefix. It
// gallops, so a short run costs little in a long list.
func (s Strings) Skip(from int, prefix string) int {
	step := 1
	for from+step <= s.Len() && strings.HasPrefix(s.At(from+step-1), prefix) {
		from += step
		step *= 2
	}
	return from + sort.Search(min(step-1, s.Len()-from), func(i int) bool { return !strings.HasPrefix(s.At(from+i), prefix) })
}

// Merge adds sorted strings to the list. For each string of the result, origins holds its place
// in s, or -1 if it is new.
func (s Strings) Merge(sorted []string) (merged Strings, origins []int32) {
	all := make([]string, 0, s.Len()+len(sorted))
	origins = make([]int32, 0, cap(all))
	for i := 0; i < s.Len() || len(sorted) > 0; {
		if i == s.Len() || len(sorted) > 0 && sorted[0] < s.At(i) {
			all, origins, sorted = append(all, sorted[0]), append(origins, -1), sorted[1:]
			continue
		}
		if len(sorted) > 0 && sorted[0] == s.At(i) {
			sorted = sorted[1:]
		}
		all, origins = append(all, s.At(i)), append(origins, int32(i))
		i++
	}
	return NewStrings(all), origins
}

// Carry moves a column of the old list to the places that Merge gave its strings.
func Carry(column []uint32, origins []int32) []uint32 {
	carried := make([]uint32, len(origins))
	for i, origin := range origins {
		if origin >= 0 {
			carried[i] = column[origin]
		}
	}
	return carried
}

// AppendStrings appends the list.
func AppendStrings(data []byte, s Strings) []byte {
	return AppendNumbers(AppendString(data, s.text), s.ends...)
}

// Strings reads what AppendStrings wrote.
func (r *Reader) Strings() Strings {
	s := Strings{text: r.Text(), ends: r.Numbers()}
	r.Require(slices.IsSorted(s.ends) && (s.Len() == 0 || int(s.ends[s.Len()-1]) == len(s.text)))
	if r.damaged {
		return Strings{}
	}
	return s
}

// Containing yields the places of the strings that have part in them, in order.
func (s Strings) Containing(part string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for from := 0; part != ""; {
			at := strings.Index(s.text[from:], part)
			if at < 0 {
				return
			}
			at += from
			i := sort.Search(s.Len(), func(i int) bool { return int(s.ends[i]) > at })
			if from = int(s.ends[i]); at+len(part) <= from && !yield(i) {
				return
			}
		}
	}
}
