package card

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestIntersection(t *testing.T) {
	for _, c := range []struct {
		name    string
		matches []match
		want    float64
	}{
		{"a near miss beside a high match raises it", []match{{0.92, 0, 0.6}, {0.7, 0.05, 0.4}}, 0.97},
		{"never above 1", []match{{1, 0, 0.5}, {0.7, 0.15, 0.5}}, 1},
		{"a far miss lowers it", []match{{1, 0, 0.5}, {0.3, 0.4, 0.5}}, 0.3},
		{"the high match must carry half the weight", []match{{1, 0, 0.25}, {0.64, 0.1, 0.75}}, 0.512},
		{"with no high match it is the product", []match{{0.8, 0.1, 0.5}, {0.5, 0.1, 0.5}}, 0.4},
	} {
		if got := intersection(c.matches); math.Abs(got-c.want) > 1e-9 {
			t.Errorf("%s: %v, want %v", c.name, got, c.want)
		}
	}
	if got := union([]match{{0.5, 0, 0.5}, {0.4, 0, 0.5}}); math.Abs(got-0.7) > 1e-9 {
		t.Errorf("the union is %v, want the probabilistic sum 0.7", got)
	}
}

const fewValues = "[values]\nvery = 1 rises 0 1\nnot = 0 falls 0 1\n[memberships]\nshort = length falls 4 8\n[absolute]\n"

func TestNoiseLowersOnlyWhatRestsOnContent(t *testing.T) {
	rules, err := ParseRules("test", fewValues+"shape: if very number then phone is very likely (0.8)\nsize: if very short then fax is very likely (0.5)")
	if err != nil {
		t.Fatal(err)
	}
	reader := newReader(t, Options{Rules: rules, Explain: true})
	why := read(t, reader, typeset("20 2345-6789^")).Items[0].Explanation
	strengths := []float64{why.Noise, why.Rules[0].Strength, why.Rules[1].Strength}
	if want := []float64{0.1, 0.72, 0.5}; !slices.Equal(strengths, want) {
		t.Errorf("noise and strengths are %v, want %v", strengths, want)
	}
}

func TestBareNumbersAreClassifiedRelatively(t *testing.T) {
	result := read(t, newReader(t, Options{Explain: true}), typeset("20 02-2345-0001", "20 02-2345-0002"))
	for i, want := range []struct {
		field Field
		rule  string
	}{{Phone, "first-number"}, {Fax, "second-number"}} {
		item := result.Items[i]
		last := item.Explanation.Rules[len(item.Explanation.Rules)-1]
		if item.Field != want.field || last.Stage != "relative" || last.Rule != want.rule {
			t.Errorf("number %d is %s by %+v, want %+v", i+1, item.Field, last, want)
		}
	}
}

func TestEditedRulesChangeTheReading(t *testing.T) {
	// As Notepad saves it.
	edited := strings.ReplaceAll("\ufeff"+DefaultRules()+"\n[words label-mobile]\nHandy\n", "\n", "\r\n")
	rules, err := ParseRules("edited", edited)
	if err != nil {
		t.Fatal(err)
	}
	c := typeset("20 Handy: 212 555 0100")
	before, after := read(t, newReader(t, Options{}), c).Items[0], read(t, newReader(t, Options{Rules: rules}), c).Items[0]
	if before.Field != Phone || after.Field != Mobile {
		t.Errorf("it is %s without the label and %s with it, want phone and mobile", before.Field, after.Field)
	}
}

func TestFaultsInRulesNameTheLine(t *testing.T) {
	for _, c := range [][2]string{
		{"stray", "my.rules:1: this line stands before any [section]"},
		{"[rules]", "my.rules:1: unknown section [rules]"},
		{"[values]\nvery = 2 rises 0 1", `my.rules:2: "2" is not a number from 0 to 1`},
		{"[values]\nvery = 1 rises 1 0", "my.rules:2: a curve is"},
		{"[memberships]\nred = colour rises 0 1", `my.rules:2: unknown measure "colour"`},
		{"[patterns]\nfree = (", "my.rules:2: error parsing regexp"},
		{"[words nickname]", `my.rules:1: unknown role "nickname"`},
		{"[words title fr]", `my.rules:1: "fr" is neither a language`},
		{"[relative phone]", "my.rules:1: unknown section"},
		{"[digits]\nx y", `my.rules:2: "x" is not a digit`},
		{fewValues, "my.rules: there is no rule under [absolute]"},
		{fewValues + "short means name", "my.rules:7: a rule reads like"},
		{fewValues + "a: if very tall then name is very likely", `my.rules:7: unknown premise "tall"; use one of`},
		{fewValues + "a: if rather short then name is very likely", `my.rules:7: unknown value "rather"`},
		{fewValues + "a: if very short then age is very likely", `my.rules:7: unknown field "age"`},
		{fewValues + "a: if very short then any is very likely", "my.rules:7: a rule about"},
		{fewValues + "a: if very short (0.9) and very logo (0.9) then name is very likely", "my.rules:7: the importances add up to 1.80"},
		{fewValues + "a: if very short and very logo or very url then name is very likely", "my.rules:7: a rule has up to"},
	} {
		if _, err := ParseRules("my.rules", c[0]); err == nil || !strings.HasPrefix(err.Error(), c[1]) {
			t.Errorf("%q gives %v, want %q", c[0], err, c[1])
		}
	}
}
