package card

// Repair of email and web addresses. A domain name need be no word, so one is changed only on
// evidence: a known confusion turns it into a word, or the card spells it otherwise elsewhere.

import (
	"regexp"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/lexicon"
)

// webAddress is an email address or a URL in parts: before the host, the host, and after it.
type webAddress struct{ before, stem, ending, after string }

func (a webAddress) String() string { return a.before + strings.ToLower(a.stem) + a.ending + a.after }

// repairWebAddresses sets the value of each email and URL piece. They are done together, as each is
// a second reading of the other's domain.
func (s *sheet) repairWebAddresses() {
	var pieces []*piece
	var addresses []webAddress
	known := map[string]int{}
	for _, k := range []kind{url, email} {
		for _, p := range s.holders(k) {
			a := s.parseURL(p.cells)
			if k == email {
				a = s.parseEmail(p.cells, known)
			}
			known[strings.ToLower(a.stem)]++
			pieces, addresses = append(pieces, p), append(addresses, a)
		}
	}
	for _, p := range s.pieces {
		if p.kind == company || p.kind == none {
			for _, start := range leadingWords(p.cells) {
				known[start] += 2
			}
		}
	}
	believed := func(stem string) bool { return known[stem] > 1 || s.isHostWord(stem) }
	for i, a := range addresses {
		if !believed(strings.ToLower(a.stem)) && !isCompound(strings.ToLower(a.stem)) {
			addresses[i].stem = s.mendHost(a.stem, believed)
		}
	}
	for i, a := range addresses {
		stem := strings.ToLower(a.stem)
		for _, other := range addresses {
			sibling := strings.ToLower(other.stem)
			if len(sibling) > 4 && believed(sibling) && !believed(stem) && !isCompound(stem) && distance(stem, sibling) <= len(sibling)/3 {
				a.stem = sibling
			}
		}
		pieces[i].value = a.String()
	}
}

// leadingWords gives a line's first Latin word, its first two run together, and so on.
func leadingWords(cells []cell) (starts []string) {
	joined := ""
	for _, t := range tokens(cells) {
		joined += t.key
		starts = append(starts, joined)
	}
	return starts
}

func (r *Rules) isHostWord(stem string) bool {
	level := 0
	if len(stem) > 3 {
		level = lexicon.EnglishLevel(stem)
	}
	return r.words.roles[stem]&mailHost != 0 || level > 0 && level <= 4
}

// isCompound reports whether a string is two words run together.
func isCompound(stem string) bool {
	common := func(word string) bool { level := lexicon.EnglishLevel(word); return level > 0 && level <= 3 }
	for cut := 4; cut <= len(stem)-4 && len(stem) < 30; cut++ {
		if common(stem[:cut]) && common(stem[cut:]) {
			return true
		}
	}
	return false
}

// mendHost mends each word of a host's name. A short one is too easily made into some word.
func (r *Rules) mendHost(stem string, believed func(string) bool) string {
	if i := strings.IndexAny(stem, ".-"); i >= 0 {
		return r.mendHost(stem[:i], believed) + stem[i:i+1] + r.mendHost(stem[i+1:], believed)
	}
	if lower := strings.ToLower(stem); len(stem) < 5 || believed(lower) || lexicon.EnglishLevel(lower) > 0 {
		return stem
	}
	if mended := r.undoConfusions(stem, 1+min(len(stem)/8, 1), believed); mended != "" {
		return mended
	}
	return stem
}

func (r *Rules) parseURL(cells []cell) (a webAddress) {
	s := strings.ReplaceAll(r.webText(cells), stray, "")
	if scheme := brokenScheme.FindStringSubmatch(s); scheme != nil {
		a.before, s = "http"+strings.ToLower(scheme[1])+"://", s[len(scheme[0]):]
	}
	if www := brokenWWW.FindString(s); www != "" && (len(s) == len(www) || !isDigit(rune(s[len(www)])) || strings.HasSuffix(www, ".")) {
		a.before, s = a.before+"www.", s[len(www):]
	}
	if slash := strings.IndexByte(s, '/'); slash >= 0 {
		s, a.after = s[:slash], s[slash:]
	}
	a.stem, a.ending = r.splitEnding(tidyHost(s))
	return a
}

// tidyHost drops what a host cannot hold.
func tidyHost(host string) string {
	return strings.Trim(strings.NewReplacer(stray, "", "_.", ".", "._", ".", "..", ".", "_", "-", "@", "").Replace(host), ".-")
}

// numberEnding is the number that ends an address's first part, with letters read for its digits.
var numberEnding = regexp.MustCompile(`\d[\dlIO]+$`)

func (r *Rules) parseEmail(cells []cell, known map[string]int) webAddress {
	s := r.webText(cells)
	believed := func(stem string) bool { return known[stem] > 0 || r.isHostWord(stem) }
	local, host, found := strings.Cut(s, "@")
	if !found {
		if local, host, found = r.findLostAt(cells, s, believed); !found {
			return webAddress{before: strings.ReplaceAll(s, stray, "")}
		}
	}
	local = strings.Trim(strings.NewReplacer(stray, "", "..", ".").Replace(local), ".:")
	local = numberEnding.ReplaceAllStringFunc(local, strings.NewReplacer("l", "1", "I", "1", "O", "0").Replace)
	// A digit between letters, or ending a word that needs it: inf0.
	if letters := strings.TrimRight(local, "23456789"); strings.ContainsAny(letters, "01") && len(letters) > 3 {
		if mended := r.undoConfusions(letters, 1, r.isHostWord); mended != "" && !r.isHostWord(strings.TrimRight(letters, "01")) {
			local = mended + local[len(letters):]
		}
	}
	stem, ending := r.splitEnding(tidyHost(host))
	return webAddress{before: local + "@", stem: stem, ending: ending}
}

// findLostAt parts an email address whose @ was misread: where the engine had it as a candidate, at a
// foreign character, or else before a host that can be recognised.
func (r *Rules) findLostAt(cells []cell, s string, believed func(string) bool) (local, host string, found bool) {
	best, at := rankCosts[maxCandidates-1], -1
	for i := range cells {
		if cost, offered := cells[i].offers('@'); offered && cost < best && i > 0 {
			best, at = cost, i
		}
	}
	stem, ending := r.splitEnding(s)
	if local, host, found = strings.Cut(s, stray); found {
		// A broken @ is often read as a bracket and a round letter.
		if rest, _ := r.splitEnding(host); len(rest) > 3 && strings.ContainsAny(host[:1], "aedoOQ0") && !believed(rest) &&
			(believed(strings.ToLower(r.mendHost(rest[1:], believed))) || index(cells, '(') >= 0 && index(cells, ')') < 0) {
			host = host[1:]
		}
		return local, host, true
	}
	if at >= 0 && best <= rankCosts[2] {
		return r.webText(cells[:at]), r.webText(cells[at+1:]), true
	}
	for cut := max(len(stem)-24, 2); cut <= len(stem)-5; cut++ {
		if mended := strings.ToLower(r.mendHost(stem[cut:], believed)); believed(mended) {
			return dropBrokenAt(stem[:cut]), mended + ending, true
		}
	}
	if at >= 0 {
		return r.webText(cells[:at]), r.webText(cells[at+1:]), true
	}
	return "", "", false
}

// dropBrokenAt takes from the end of an address's first part what the @ was read as: a round letter,
// or any one or two letters after a digit.
func dropBrokenAt(local string) string {
	for n := 1; n <= 2 && n < len(local); n++ {
		if rest := local[:len(local)-n]; isLetter(rune(local[len(rest)])) && (isDigit(rune(rest[len(rest)-1])) || numberEnding.MatchString(rest)) {
			return local[:len(local)-n]
		}
	}
	if last := len(local) - 1; strings.ContainsAny(local[last:], "aeQGO&") && lexicon.EnglishLevel(strings.ToLower(local)) == 0 {
		return local[:last]
	}
	return local
}
