package card

// What a line in Latin letters says. Its words are looked up in the lists, after mending those that
// are no words, and each kind of word adds to the log odds of the fields in which it is usual.

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// American, British and Canadian postcodes, and any four to six digits beside a town.
	latinPostcode = regexp.MustCompile(`\b[A-Z]{2,3},? ?\d{4,5}(-\d{4})?\b|\b[A-Z]{1,2}\d[A-Z\d]? ?\d[A-Z]{2}\b|\b[A-Z]\d[A-Z] ?\d[A-Z]\d\b`)
	townAndCode   = regexp.MustCompile(`[A-Z][A-Za-z]{2,},? \d{4,6}$|^\d{4,5} [A-Z][a-z]+$`)
)

func isLink(t token) bool {
	return slices.Contains([]string{"of", "and", "for", "the", "de", "van", "von", "at"}, t.key)
}

func judgeEnglish(cells []cell, words []token) (w wording) {
	w.tokens = words
	if len(words) == 0 {
		return w
	}
	last := words[len(words)-1]
	has := func(r role) float64 {
		return truth(slices.ContainsFunc(words, func(t token) bool { return t.roles&r != 0 }))
	}
	var subjects, prose, content float64
	for i, t := range words {
		subjects += truth(t.roles&subject != 0)
		content += truth(!isLink(t))
		prose += 0.3*truth(i > 0 && !t.upper && !isLink(t) && t.level > 0) + 0.35*truth(t.roles&slogan != 0 && len(t.key) > 1 && !isLink(t))
	}
	// "Head of Sales" and "Department of Physics" have their main word before the "of".
	head := last
	if of := slices.IndexFunc(words, func(t token) bool { return t.key == "of" || t.key == "for" }); of > 0 {
		head = words[of-1]
	}
	is := func(t token, r role) float64 { return truth(t.roles&r != 0) }
	many := truth(len(words) > 1)

	var odds [address]float64
	odds[name] = nameOdds(cells, words)
	odds[title] = -5 + 8*has(titleWord) + 3*is(head, titleWord) + 1.5*has(grade) + has(subject)
	odds[department] = -5 + 7*has(unit) + 3*is(head, unit) + 2*has(subject) + (4+1.5*many)*truth(subjects == content) +
		7*truth(head != last && slices.Contains([]string{"office", "school", "centre", "center"}, head.key)) +
		6*truth(subjects > 0 && subjects == content-1 && slices.Contains([]string{"office", "group", "lab", "centre", "center"}, last.key))
	odds[company] = -3 + 13*is(last, legal)*many + 2*has(legal) + 3.5*has(trade) + 3*is(head, trade)*many +
		2*truth(index(cells, '&') > 0 && subjects == 0) + 3*is(last, subject)*truth(subjects < content)*(1-has(titleWord|grade))
	share(w.fit[:address], odds[:])
	w.legalOnly = !slices.ContainsFunc(words, func(t token) bool { return t.roles&(legal|trade) == 0 && !isLink(t) })

	judgeEnglishAddress(&w, cells, words)
	prose += 0.3*truth(strings.ContainsRune("!\"”", cells[len(cells)-1].r)) + 0.3*truth(len(words) > 2 && strings.HasSuffix(words[0].key, "ing"))
	if !words[0].upper {
		// A card all in lower case is a style, not a sentence.
		prose /= 2
	}
	w.fit[none] = clamp(prose) * (1 - w.fit[address]) * (1 - is(last, legal)) * (1 - 0.8*is(head, titleWord|unit))
	return w
}

func nameOdds(cells []cell, words []token) (odds float64) {
	parts := 0
	for i, t := range words {
		switch initial := len(t.key) == 1; {
		case t.isNumber():
			odds -= 8
		case t.roles&honorific != 0 && (i == 0 || i >= 2):
			odds += 3
			continue
		case isLink(t) && i > 0:
			odds -= 3 * truth(t.key != "de" && t.key[0] != 'v')
			continue
		case initial:
			odds++
		case t.roles&given != 0 && parts == 0, t.roles&surname != 0 && parts > 0:
			odds += 3.5
		case t.roles&(given|surname) != 0:
			odds += 2
		case t.roles&phraseRoles != 0:
			odds -= 4
		case t.level == 0 || t.level > 3:
			odds += 1.5
		default:
			odds -= 1.5
		}
		odds -= 1.5 * truth(!t.upper)
		parts++
	}
	return odds - 4*truth(parts < 2) - 2.5*float64(max(parts-3, 0)) - 4*truth(index(cells, '&') >= 0)
}

func judgeEnglishAddress(w *wording, cells []cell, words []token) {
	var places, regions, numbers, coded float64
	for _, t := range words {
		places += truth(t.roles&place != 0)
		regions += truth(t.roles&region != 0)
		numbers += truth(strings.ContainsAny(t.key, "0123456789"))
	}
	if numbers > 0 {
		read := asRead(cells)
		coded = max(truth(latinPostcode.MatchString(read)), 0.6*truth(townAndCode.MatchString(read) && !slices.ContainsFunc(words, func(t token) bool { return t.roles&slogan != 0 })))
	}
	commas := float64(count(cells, func(c cell) bool { return c.r == ',' }))
	signs := 1.5*truth(places > 0) + 0.7*min(places, 3) + 1.2*min(regions, 2) + 3.5*coded + 0.5*min(commas, 2) +
		truth(numbers > 0) + 1.2*truth(words[0].isNumber() && len(words) > 1)
	if numbers == 0 {
		signs = min(signs, 3) * (1 - slices.Max(w.fit[title:address]))
	}
	w.fit[address] = clamp((signs - 1.2) / 3.3)
	w.addressPart = coded > 0 || places+regions > 0 && w.fit[company] < 0.5
	w.complete = places > 0 && numbers > 0 && (coded == 1 || regions > 0) && len(words) > 4
	for k := range address {
		w.fit[k] *= 1 - w.fit[address]
	}
}

// cutEnglish gives the cell at which a line parts into two fields, or 0: "Jane Roe, Director".
func cutEnglish(cells []cell, words []token) (cut int) {
	best := 0.5
	for i := 1; i < len(words) && len(words) <= 14; i++ {
		gap := asRead(cells[words[i-1].to:words[i].from])
		marked := strings.ContainsAny(gap, ",/·") || strings.Contains(gap, " - ")
		if !marked && (i < 2 || i > 3) && len(words)-i != 2 {
			continue
		}
		first, second := judgeEnglish(cells[:words[i-1].to], words[:i]), judgeEnglish(cells[words[i].from:], words[i:])
		score := max(first.fit[name]*second.fit[title], first.fit[title]*second.fit[name])
		if marked {
			score = max(score, first.fit[name]*second.fit[company]*truth(!second.legalOnly && index(cells, '&') < 0),
				first.fit[title]*max(second.fit[company], second.fit[department])*truth(len(words)-i > 1),
				first.fit[department]*second.fit[company],
				// Whatever follows a sure name and a comma is no part of it, but for a degree.
				0.6*first.fit[name]*truth(words[i].roles&(honorific|legal|trade|surname) == 0 && len(words[i].key) > 4 && index(cells, '&') < 0))
		} else {
			score -= 0.35
		}
		if score > best {
			best, cut = score, words[i].from
		}
	}
	return cut
}
