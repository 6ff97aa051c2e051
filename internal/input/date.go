package input

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"golang.org/x/text/width"
)

// DateOrder says how to read a date such as 3/4/1958.
type DateOrder string

// With no order, such a date is read only when it can mean one thing.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
)

// ErrAmbiguousDate is the cause when a date's day and month could be either way round.
var ErrAmbiguousDate = errors.New("the day and month could be either way round")

// ParseDate reads a date as people write it, and returns YYYY, YYYY-MM or YYYY-MM-DD.
// Empty text gives an empty date.
func ParseDate(text string) (string, error) { return ParseDateInOrder(text, "") }

// ParseDateInOrder is ParseDate for a source that is known to put the day, or the month, first.
func ParseDateInOrder(text string, order DateOrder) (string, error) {
	if _, err := time.Parse(time.DateOnly, text); err == nil {
		return text, nil
	}
	cleaned := cleanDate(text)
	if cleaned == "" {
		return "", nil
	}
	parts, err := dateParts(cleaned, order)
	if errors.Is(err, ErrAmbiguousDate) {
		return "", fmt.Errorf("date %q: %w; write it as YYYY-MM-DD", text, err)
	}
	if err != nil {
		return "", fmt.Errorf("date %q: %w; write it as 1958-08-23, 1958-08 or 1958", text, err)
	}
	date, layout := fmt.Sprintf("%04d", parts[0]), "2006-01-02"
	for _, part := range parts[1:] {
		date += fmt.Sprintf("-%02d", part)
	}
	if len(date) <= len(layout) && parts[0] > 0 {
		if _, err := time.Parse(layout[:len(date)], date); err == nil {
			return date, nil
		}
	}
	return "", fmt.Errorf("date %q: the calendar has no such day; correct it", text)
}

type datePatterns struct{ noise, era, yearFirst, compact, yearLast, monthYear, token, numeral *regexp.Regexp }

var patterns = sync.OnceValue(func() datePatterns {
	const clock = `(?:t|,?\s+)(?:[上下]午\s*)?\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m)?\s*(?:z|utc|gmt|[+-]\d\d:?(?:\d\d)?)?$`
	const weekday = `\b(?:mon|tues?|wed(?:nes)?|thu(?:rs)?|fri|sat(?:ur)?|sun)(?:day)?\b[.,]?|\(?(?:星期|週|周)[一二三四五六日天]\)?`
	return datePatterns{
		noise:     regexp.MustCompile(clock + `|` + weekday + `|^(?:西元|公元|中[華华]|')`),
		era:       regexp.MustCompile(`^(民[國国]前?|明治|大正|昭和|平成|令和)?(\d{1,4})[年./-](?:(\d{1,2})[月./-]?(?:(\d{1,2})[日號号]?)?)?$`),
		yearFirst: regexp.MustCompile(`^(\d{4})(?:\.0|(?:[-/._ ] ?(\d{1,2})(?:[-/._ ] ?(\d{1,2}))?)?\.?)$`),
		compact:   regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)$`),
		yearLast:  regexp.MustCompile(`^(\d{1,2})[-/. ] ?(\d{1,2})[-/. ] ?(\d{4})$`),
		monthYear: regexp.MustCompile(`^(\d{1,2})[-/.](\d{4})$`),
		token:     regexp.MustCompile(`(\d+)(?:st|nd|rd|th)?|\pL+`),
		numeral:   regexp.MustCompile(`[〇○零一二三四五六七八九十廿卅百]+|元`),
	}
})

func cleanDate(text string) string {
	text = strings.ToLower(strings.Join(strings.Fields(width.Fold.String(text)), " "))
	text = strings.NewReplacer("–", "-", "‐", "-", "‑", "-", "−", "-", "[", "", "]", "").Replace(text)
	text = patterns().noise.ReplaceAllString(text, "")
	// 正 is a numeral in 正月, and none in the era 大正.
	text = strings.ReplaceAll(text, "正月", "1月")
	return strings.TrimSpace(patterns().numeral.ReplaceAllStringFunc(text, chineseNumber))
}

// chineseNumber reads both 一九五八, digit by digit, and 四十七.
func chineseNumber(numeral string) string {
	total, digits := 0, 0
	for _, r := range numeral {
		switch r {
		case '元':
			digits = 1
		case '十':
			total, digits = total+max(digits, 1)*10, 0
		case '百':
			total, digits = total+max(digits, 1)*100, 0
		case '廿':
			total += 20
		case '卅':
			total += 30
		default:
			digits = digits%1e6*10 + max(strings.IndexRune("〇一二三四五六七八九", r), 0)/len("一")
		}
	}
	return strconv.Itoa(total + digits)
}

var errNoDate = errors.New("not a date in a known form")

// dateParts returns the year, then the month and day as far as they are given.
func dateParts(text string, order DateOrder) ([]int, error) {
	p := patterns()
	for _, pattern := range []*regexp.Regexp{p.yearFirst, p.compact} {
		if found := pattern.FindStringSubmatch(text); found != nil {
			return numbers(found[1:]), nil
		}
	}
	if found := p.monthYear.FindStringSubmatch(text); found != nil {
		return numbers([]string{found[2], found[1]}), nil
	}
	if found := p.yearLast.FindStringSubmatch(text); found != nil {
		n := numbers(found[1:])
		switch {
		case n[0] > 12 || n[0] == n[1] || n[1] <= 12 && order == DayFirst:
			return []int{n[2], n[1], n[0]}, nil
		case n[1] > 12 || order == MonthFirst:
			return []int{n[2], n[0], n[1]}, nil
		}
		return nil, ErrAmbiguousDate
	}
	if found := p.era.FindStringSubmatch(strings.ReplaceAll(text, " ", "")); found != nil {
		return eraDate(found[1], numbers(found[2:]))
	}
	return namedMonthDate(text)
}

func eraDate(era string, parts []int) ([]int, error) {
	yearZero := map[string]int{"民國": 1911, "民国": 1911, "明治": 1867, "大正": 1911, "昭和": 1925, "平成": 1988, "令和": 2018}
	switch {
	case era == "" && parts[0] < 1000:
		return nil, errors.New("the year needs four digits or an era such as 民國")
	case era != "" && (parts[0] == 0 || parts[0] > 200):
		return nil, errors.New("the era has no such year")
	case strings.HasSuffix(era, "前"):
		parts[0] = 1912 - parts[0]
	default:
		parts[0] += yearZero[era]
	}
	return parts, nil
}

// namedMonthDate reads "23 August 1958", "Aug. 23rd, 1958" and "August 1958".
func namedMonthDate(text string) ([]int, error) {
	var years, months, days []int
	for _, token := range patterns().token.FindAllStringSubmatch(text, -1) {
		switch digits := token[1]; {
		case len(digits) == 4:
			years = append(years, numbers(token[1:])...)
		case digits != "":
			days = append(days, numbers(token[1:])...)
		case token[0] != "of":
			months = append(months, monthNamed(token[0]))
		}
	}
	if len(years) != 1 || len(months) != 1 || months[0] == 0 || len(days) > 1 {
		return nil, errNoDate
	}
	return append([]int{years[0], months[0]}, days...), nil
}

func monthNamed(name string) int {
	for month := time.January; month <= time.December; month++ {
		if len(name) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), name) {
			return int(month)
		}
	}
	return 0
}

func numbers(fields []string) []int {
	var values []int
	for _, field := range fields {
		if value, err := strconv.Atoi(field); err == nil {
			values = append(values, value)
		}
	}
	return values
}
