package card

import (
	"regexp"
	"slices"
	"strings"
)

// webShape is how much a piece looks like an email address, a URL, and anything with a domain name.
type webShape struct{ email, url, domain float64 }

var (
	// These allow for the letters and marks that engines lose or double.
	brokenScheme = regexp.MustCompile(`^(?i:[hbn]?t{1,3}[pd]+(s?))(?:[:;.]+[/|!1lI]{2}|[:;.]*/+|:)/*`)
	brokenWWW    = regexp.MustCompile(`^(?:A)?(?i:[wv]{2,6}[._]*\.[._]*|www_?)`)
)

func endsInScheme(cells []cell) bool {
	tail := strings.ToLower(asRead(cells[max(len(cells)-5, 0):]))
	tail = strings.TrimSuffix(tail, "s")
	return strings.HasSuffix(tail, "tp") || strings.HasSuffix(tail, "ttd")
}

func hasPrefix(cells []cell, prefix string) bool {
	for i, r := range prefix {
		if i >= len(cells) || cells[i].key != r {
			return false
		}
	}
	return true
}

// webStarts gives where each email address or URL begins.
func webStarts(cells []cell) (starts []int) {
	inURL := false
	for i, c := range cells {
		switch {
		case c.r == ' ':
			inURL = inURL && !cells[i-1].says()
		case c.r == '@' && !inURL:
			start := len(trimEnd(cells[:i]))
			for start > 0 && !cells[start-1].cjk && !strings.ContainsRune(" :;|/", cells[start-1].r) {
				start--
			}
			if len(starts) == 0 || start > starts[len(starts)-1] {
				starts = append(starts, start)
			}
		case !inURL && (c.key == 'h' && hasPrefix(cells[i:], "http") || c.key == 'w' && hasPrefix(cells[i:], "www")):
			// A www just after a misread http:// is no second address.
			if before := cells[max(i-10, 0):i]; c.key == 'h' || !slices.ContainsFunc(before, func(c cell) bool { return c.r == '/' }) || cells[i-1].r == ' ' {
				starts = append(starts, i)
			}
			inURL = true
		}
	}
	return starts
}

func trimEnd(cells []cell) []cell {
	for len(cells) > 0 && cells[len(cells)-1].r == ' ' {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// stray stands in webText for characters that no address can hold.
const stray = "\x00"

// webText gives cells in the characters of web addresses: without spaces, with a dot for what looks
// like one, and with a candidate or else stray for anything foreign.
func (r *Rules) webText(cells []cell) string {
	fits := func(r rune) bool {
		return r < 0x80 && (isLetter(r) || isDigit(r) || strings.ContainsRune("@.-_/:+~?=&%#", r))
	}
	var s strings.Builder
	for i, c := range cells {
		switch {
		case fits(c.r):
			s.WriteRune(c.r)
		case strings.ContainsRune(",。·・、", c.r):
			s.WriteByte('.')
		case c.r == ' ':
			if rest := cells[i+1:]; i > 0 && cells[i-1].says() && len(rest) == 3 && r.words.roles[squeezed(rest)]&topDomain != 0 {
				s.WriteByte('.')
			}
		default:
			at := slices.IndexFunc(c.others, func(o option) bool { return fits(o.r) && o.cost <= rankCosts[2] })
			if c.r == '(' || c.r == ')' || at < 0 {
				s.WriteString(stray)
			} else {
				s.WriteRune(c.others[at].r)
			}
		}
	}
	return strings.Trim(s.String(), stray+".:-_")
}

func (r *Rules) shapeOfWeb(cells []cell) (shape webShape) {
	if len(cells) < 5 || 4*count(cells, isCJK) > len(cells) || count(cells, func(c cell) bool { return isLetter(c.r) }) < 3 {
		return shape
	}
	spaces := count(cells, func(c cell) bool { return c.r == ' ' })
	s := r.webText(cells)
	bare := strings.ReplaceAll(s, stray, "")
	at := strings.IndexByte(s, '@')
	if spaces <= 4 && (brokenScheme.MatchString(bare) || brokenWWW.MatchString(bare)) && len(bare) > 8 && (at < 0 || strings.Contains(s, "/")) {
		return webShape{url: 1, domain: 1}
	}
	host, _, _ := strings.Cut(bare[strings.LastIndexByte(bare, '@')+1:], "/")
	switch _, ending := r.splitEnding(host); {
	case at > 0 && ending != "" && spaces <= 4:
		return webShape{email: 1, domain: 1}
	case at > 0 && strings.Contains(host, ".") && spaces <= 1:
		return webShape{email: 0.8, domain: 0.8}
	case ending == "" || at == 0 || spaces > 1 || !strings.Contains(host, "."):
	case spaces == 1 && (len(ending) < 4 || strings.ToLower(host) != host):
		// "Smith & Co" and "St. Louis, US" end as domains do.
	case strings.Contains(s, stray) || slices.ContainsFunc(cells, func(c cell) bool { cost, ok := c.offers('@'); return ok && cost <= rankCosts[2] }):
		return webShape{email: 0.7, domain: 1}
	default:
		return webShape{domain: 1}
	}
	return shape
}

// splitEnding parts a host into its name and an ending such as .com.tw, which it repairs. The
// ending is empty if the host has none that is listed.
func (r *Rules) splitEnding(host string) (stem, ending string) {
	isEnding := func(word string) bool { return r.words.roles[word]&topDomain != 0 }
	stem = host
	for range 2 {
		dot := strings.LastIndexByte(stem, '.')
		if dot <= 0 {
			break
		}
		part := strings.ToLower(stem[dot+1:])
		if !isEnding(part) && len(part) > 2 && len(part) < 5 {
			part = r.undoConfusions(stem[dot+1:], 1, func(word string) bool { return len(word) == 3 && isEnding(word) })
		}
		if !isEnding(part) || ending != "" && len(part) > 3 {
			break
		}
		stem, ending = strings.TrimRight(stem[:dot], "._"), "."+part+ending
	}
	if lower := strings.ToLower(host); ending == "" && !strings.Contains(host, ".") && len(host) > 6 {
		if last := lower[len(lower)-3:]; last == "com" || last == "org" || last == "net" {
			return host[:len(host)-3], "." + last
		}
	}
	return stem, ending
}
