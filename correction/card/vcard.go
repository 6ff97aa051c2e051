package card

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
)

// vCard writes a result by RFC 6350.
func vCard(r Result) string {
	var out strings.Builder
	property := func(name, value string) { writeFolded(&out, name+":"+value) }
	each := func(field Field, name, before, after string) {
		for _, value := range r.Fields[field] {
			property(name, before+escapeText(value, after != "")+after)
		}
	}
	property("BEGIN", "VCARD")
	property("VERSION", "4.0")
	person, firm := r.Fields.First(Name), r.Fields.First(Company)
	if person == "" && firm != "" {
		property("KIND", "org")
	}
	property("FN", escapeText(cmp.Or(person, firm, r.ID), false))
	if person != "" {
		parts := nameParts(person)
		property("N", components(parts[:]))
	}
	for _, other := range r.Fields[Name][min(1, len(r.Fields[Name])):] {
		property("FN", escapeText(other, false))
	}
	if units := r.Fields[Department]; firm != "" || len(units) > 0 {
		property("ORG", components(append([]string{firm}, units...)))
	}
	for _, other := range r.Fields[Company][min(1, len(r.Fields[Company])):] {
		property("ORG", escapeText(other, true))
	}
	each(Title, "TITLE", "", "")
	// A card's address is not parted into town and street, so all of it stands as the street.
	each(Address, "ADR;TYPE=work", ";;", ";;;;")
	// A tel: URI would need the country's code, which most cards leave out.
	each(Phone, "TEL;VALUE=text;TYPE=work,voice", "", "")
	each(Fax, "TEL;VALUE=text;TYPE=work,fax", "", "")
	each(Mobile, "TEL;VALUE=text;TYPE=cell", "", "")
	each(Email, "EMAIL;TYPE=work", "", "")
	for _, address := range r.Fields[URL] {
		property("URL", asURI(address))
	}
	if len(r.Unclassified) > 0 {
		property("NOTE", escapeText(strings.Join(r.Unclassified, "\n"), false))
	}
	property("END", "VCARD")
	return out.String()
}

func components(values []string) string {
	escaped := make([]string, len(values))
	for i, value := range values {
		escaped[i] = escapeText(value, true)
	}
	return strings.Join(escaped, ";")
}

// escapeText escapes a value, or one component of a value, in which a semicolon means something.
func escapeText(value string, component bool) string {
	var out strings.Builder
	for _, r := range value {
		switch {
		case r == '\n':
			out.WriteString(`\n`)
		case r == '\\' || r == ',' || r == ';' && component:
			out.WriteString(`\` + string(r))
		case !unicode.IsControl(r):
			out.WriteRune(r)
		}
	}
	return out.String()
}

func asURI(address string) string {
	var out strings.Builder
	if lower := strings.ToLower(address); !strings.HasPrefix(lower, "http://") && !strings.HasPrefix(lower, "https://") {
		out.WriteString("http://")
	}
	for _, b := range []byte(address) {
		if b <= ' ' || b >= 0x7f || strings.IndexByte(`"<>\^{|}`, b) >= 0 {
			fmt.Fprintf(&out, "%%%02X", b)
		} else {
			out.WriteByte(b)
		}
	}
	return out.String()
}

// writeFolded breaks a line at 75 bytes, between characters.
func writeFolded(out *strings.Builder, line string) {
	for room := 75; len(line) > room; room = 74 {
		cut := room
		for !utf8.RuneStart(line[cut]) {
			cut--
		}
		out.WriteString(line[:cut] + "\r\n ")
		line = line[cut:]
	}
	out.WriteString(line + "\r\n")
}

// nameParts gives a name's family, given and middle names, its prefix and its suffix. A CJK name that
// cannot be parted with confidence stands whole as the family name, which still displays rightly.
func nameParts(whole string) (parts [5]string) {
	rules, err := defaultRules()
	if err != nil {
		return [5]string{whole}
	}
	is := func(word string, r role) bool {
		return rules.words.roles[strings.Map(fold, strings.Trim(word, "."))]&r != 0
	}
	if text.HasCJK(whole) {
		if family, first, spaced := strings.Cut(whole, " "); spaced {
			return [5]string{family, first}
		}
		characters := []rune(whole)
		for n := min(len(characters)-1, 3); n > 0; n-- {
			if is(string(characters[:n]), surname) && (n == 1 || len(characters) > 3) {
				return [5]string{string(characters[:n]), string(characters[n:])}
			}
		}
		return [5]string{whole}
	}
	main, suffix, _ := strings.Cut(whole, ",")
	words := strings.Fields(main)
	if parts[4] = strings.TrimSpace(suffix); len(words) > 1 && is(words[0], honorific) {
		parts[3], words = words[0], words[1:]
	}
	if n := len(words); n > 1 {
		parts[0], parts[1], parts[2] = words[n-1], words[0], strings.Join(words[1:n-1], " ")
	} else {
		parts[0] = strings.Join(words, "")
	}
	return parts
}
