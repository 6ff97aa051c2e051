package query

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/width"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// Period is a run of days. Both ends count, and are written as the number YYYYMMDD.
// The zero Period is "no date".
type Period struct{ First, Last int }

// The ends of a period that is open on that side.
const (
	earliest = 1
	latest   = 9999_12_31
)

// Holds reports whether the whole of a date lies within the period.
func (p Period) Holds(date Period) bool { return p.First <= date.First && date.Last <= p.Last }

// PeriodOf gives the days of a document's date: YYYY, YYYY-MM or YYYY-MM-DD.
func PeriodOf(date string) Period {
	const layout = "2006-01-02"
	if len(date) != 4 && len(date) != 7 && len(date) != 10 {
		return Period{}
	}
	first, err := time.Parse(layout[:len(date)], date)
	if err != nil {
		return Period{}
	}
	last := first
	switch len(date) {
	case 4:
		last = first.AddDate(1, 0, -1)
	case 7:
		last = first.AddDate(0, 1, -1)
	}
	number := func(t time.Time) int { return t.Year()*10000 + int(t.Month())*100 + t.Day() }
	return Period{number(first), number(last)}
}

// Between is the period from one typed date to another. Either may be empty.
func Between(from, to string) (Period, error) {
	start, err := typedDate(from)
	if err != nil {
		return Period{}, err
	}
	end, err := typedDate(to)
	if err != nil {
		return Period{}, err
	}
	if start.First > end.Last {
		start, end = end, start
	}
	return Period{start.First, end.Last}, nil
}

var (
	rangeMark = regexp.MustCompile(`\.\.+|~|〜|至|到|–|—| (?i:to) `)
	twoYears  = regexp.MustCompile(`^(\d{4})[-/](\d{4})$`)
	decade    = regexp.MustCompile(`^(\d{3})0(s|年代)$`)
)

// ParsePeriod reads a date, a range of dates, or a date after <, <=, > or >=.
func ParsePeriod(typed string) (Period, error) {
	typed = strings.TrimSpace(width.Fold.String(typed))
	if years := twoYears.FindStringSubmatch(typed); years != nil {
		return Between(years[1], years[2])
	}
	if ends := rangeMark.Split(typed, 2); len(ends) == 2 {
		return Between(ends[0], ends[1])
	}
	rest := strings.TrimLeft(typed, "<>=")
	date, err := typedDate(rest)
	switch typed[:len(typed)-len(rest)] {
	case ">":
		date = Period{date.Last + 1, latest}
	case ">=":
		date.Last = latest
	case "<":
		date = Period{earliest, date.First - 1}
	case "<=":
		date.First = earliest
	}
	return date, err
}

func typedDate(typed string) (Period, error) {
	typed = strings.TrimSpace(typed)
	if typed == "" || typed == "*" {
		return Period{earliest, latest}, nil
	}
	if found := decade.FindStringSubmatch(typed); found != nil {
		tens, _ := strconv.Atoi(found[1])
		return Period{tens*10_00_00 + 1_01, tens*10_00_00 + 9_12_31}, nil
	}
	if period := PeriodOf(typed); period != (Period{}) {
		return period, nil
	}
	date, err := input.ParseDate(typed)
	if period := PeriodOf(date); err == nil && period != (Period{}) {
		return period, nil
	}
	typed = fmt.Sprintf("%.40s", typed)
	return Period{}, &Error{Code: "bad_date", Value: typed,
		Message: fmt.Sprintf("%q is not a date that can be read one way: write it as 1958, 1958-08 or 1958-08-23", typed)}
}
