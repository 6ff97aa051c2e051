package input

import (
	"errors"
	"testing"
)

func TestDates(t *testing.T) {
	for want, spellings := range map[string][]string{
		"1958-08-23": {
			"1958-08-23", " 1958/8/23 ", "1958.8.23", "19580823", "１９５８／８／２３", "1958-08-23T09:30:00+08:00", "1958/8/23 上午 12:00:00",
			"1958年8月23日", "1958 年 8 月 23 日（星期六）", "一九五八年八月二十三日", "西元1958年8月23號",
			"民國47年8月23日", "中華民國四十七年八月廿三日", "民国47.8.23", "昭和33年8月23日",
			"23/8/1958", "8/23/1958 0:00", "23.08.1958", "23 August 1958", "Sat, Aug. 23rd, 1958", "23-Aug-1958",
		},
		"1958-08":    {"1958-08", "1958/8", "8/1958", "1958年8月", "民國47年8月", "August 1958"},
		"1958":       {"1958", "1958年", "1958.0", "[1958]", "民國47年"},
		"1958-03-03": {"3/3/1958"},
		"1912-01-01": {"民國元年正月一日", "大正元年1月1日"},
		"1923":       {"大正12年", "大正十二年"},
		"1911":       {"民國前1年"},
		"2011":       {"民國一百年", "民國一〇〇年"},
		"":           {"", "  "},
	} {
		for _, spelling := range spellings {
			if got, err := ParseDate(spelling); got != want || err != nil {
				t.Errorf("%q: got %q, %v; want %q", spelling, got, err, want)
			}
		}
	}
}

func TestWhatIsNoDate(t *testing.T) {
	for _, spelling := range []string{"1958-02-30", "1958-13", "0000", "47年8月23日", "8/23/58", "21420", "spring 1958", "1958-1960", "民國0年", "n.d."} {
		if got, err := ParseDate(spelling); err == nil || errors.Is(err, ErrAmbiguousDate) {
			t.Errorf("%q: got %q, %v", spelling, got, err)
		}
	}
}

func TestAmbiguousDates(t *testing.T) {
	if got, err := ParseDate("3/4/1958"); !errors.Is(err, ErrAmbiguousDate) {
		t.Errorf("got %q, %v", got, err)
	}
	for order, want := range map[DateOrder]string{DayFirst: "1958-04-03", MonthFirst: "1958-03-04"} {
		if got, err := ParseDateInOrder("3/4/1958", order); got != want {
			t.Errorf("%s: got %q, %v; want %q", order, got, err, want)
		}
	}
}

func FuzzParseDate(f *testing.F) {
	for _, seed := range []string{"1958/8/23", "民國四十七年八月廿三日", "23 Aug 1958", "3/4/1958"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if date, err := ParseDate(text); err == nil {
			if again, err := ParseDate(date); again != date || err != nil {
				t.Errorf("%q gives %q, and that gives %q, %v", text, date, again, err)
			}
		}
	})
}
