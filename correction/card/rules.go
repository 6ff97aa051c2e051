package card

import (
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode/utf8"
)

//go:embed rules/*.txt
var ruleFiles embed.FS

// DefaultRules is the text of the built-in rules and word lists. Edit it and give it to ParseRules.
func DefaultRules() string {
	var all strings.Builder
	// An embedded folder cannot fail to be read.
	paths, _ := fs.Glob(ruleFiles, "rules/*.txt")
	for _, path := range paths {
		part, _ := ruleFiles.ReadFile(path)
		all.Write(part)
	}
	return all.String()
}

var defaultRules = sync.OnceValues(func() (*Rules, error) { return ParseRules("built-in rules", DefaultRules()) })

// Rules is everything that a Reader knows of cards. It does not change once parsed.
type Rules struct {
	values   []value
	premises map[string]premise
	absolute []rule
	relative map[[2]kind][]rule
	leftover []rule

	words      vocabulary
	lookAlikes map[rune][]rune
	digits     map[rune]rune
	confusions []confusion
}

// ParseRules reads rules in the form of DefaultRules. Errors name source and the line.
func ParseRules(source, text string) (*Rules, error) {
	r := &Rules{premises: builtInPremises(), relative: map[[2]kind][]rule{}, lookAlikes: map[rune][]rune{}, digits: map[rune]rune{}}
	var lists []*wordList
	add := func(string) error { return errors.New("this line stands before any [section]") }
	for i, line := range strings.Split(strings.TrimPrefix(text, "\ufeff"), "\n") {
		var err error
		switch line = strings.TrimSpace(line); {
		case line == "" || line[0] == '#':
		case line[0] == '[' && line[len(line)-1] == ']':
			add, err = r.section(strings.Fields(strings.ToLower(line[1:len(line)-1])), &lists)
		default:
			err = add(line)
		}
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", source, i+1, err)
		}
	}
	if len(r.absolute) == 0 {
		return nil, fmt.Errorf("%s: there is no rule under [absolute]; start from the built-in rules", source)
	}
	r.words = newVocabulary(lists)
	return r, nil
}

// section gives what takes each line under a heading.
func (r *Rules) section(heading []string, lists *[]*wordList) (func(string) error, error) {
	switch whole := strings.Join(heading, " "); {
	case whole == "values":
		return r.addValue, nil
	case whole == "memberships":
		return r.addMembership, nil
	case whole == "patterns":
		return r.addPattern, nil
	case whole == "absolute":
		return func(line string) (err error) { r.absolute, err = r.appendRule(r.absolute, line); return err }, nil
	case whole == "leftover":
		return func(line string) (err error) { r.leftover, err = r.appendRule(r.leftover, line); return err }, nil
	case whole == "look-alikes" || whole == "digits" || whole == "confusions":
		return func(line string) error { return r.addMisreading(whole, strings.Fields(line)) }, nil
	case len(heading) == 3 && heading[0] == "relative":
		first, ok1 := kindOf(heading[1])
		second, ok2 := kindOf(heading[2])
		if !ok1 || !ok2 || first == second {
			return nil, errors.New("[relative] needs two different fields, as in [relative phone fax]")
		}
		pair := [2]kind{first, second}
		return func(line string) (err error) {
			r.relative[pair], err = r.appendRule(r.relative[pair], line)
			return err
		}, nil
	case len(heading) >= 2 && heading[0] == "words":
		list, err := newWordList(heading[1:])
		*lists = append(*lists, list)
		return func(line string) error { list.words = append(list.words, strings.Fields(line)...); return nil }, err
	default:
		return nil, fmt.Errorf("unknown section [%s]; use values, memberships, patterns, absolute, relative FIELD FIELD, "+
			"leftover, words ROLE, look-alikes, digits or confusions", whole)
	}
}

func (r *Rules) addValue(line string) error {
	words := strings.Fields(strings.Replace(line, "=", " = ", 1))
	if len(words) < 4 || words[1] != "=" {
		return errors.New(`a value reads like "very = 0.95 rises 0.4 0.95"`)
	}
	degree, err := parseDegree(words[2])
	if err != nil {
		return err
	}
	answers, err := parseCurve(words[3:])
	r.values = append(r.values, value{name: words[0], degree: degree, answers: answers})
	return err
}

func (r *Rules) addMembership(line string) error {
	words := strings.Fields(strings.Replace(line, "=", " = ", 1))
	if len(words) < 4 || words[1] != "=" {
		return errors.New(`a membership reads like "short = length falls 4 8"`)
	}
	measure := measureNamed(words[2])
	if measure == nil {
		return fmt.Errorf("unknown measure %q; use length, digits, size, prominence or position", words[2])
	}
	shape, err := parseCurve(words[3:])
	r.premises[words[0]] = premise{degree: func(p *piece, s *sheet) float64 {
		x := measure(p, s)
		if math.IsNaN(x) {
			return x
		}
		return shape.at(x)
	}}
	return err
}

func (r *Rules) addPattern(line string) error {
	called, expression, found := strings.Cut(line, "=")
	if !found {
		return errors.New(`a pattern reads like "free-call = ^0800"`)
	}
	pattern, err := regexp.Compile(strings.TrimSpace(expression))
	r.premises[strings.TrimSpace(called)] = premise{noisy: true, degree: func(p *piece, _ *sheet) float64 {
		return truth(p.dialled != "" && pattern.MatchString(p.dialled))
	}}
	return err
}

func (r *Rules) addMisreading(section string, words []string) error {
	if len(words) < 2 || section != "confusions" && utf8.RuneCountInString(words[0]) != 1 {
		return fmt.Errorf("a line of [%s] has one character, a space, and the characters that go with it", section)
	}
	first, _ := utf8.DecodeRuneInString(words[0])
	for _, word := range words[1:] {
		switch section {
		case "confusions":
			r.confusions = append(r.confusions, confusion{read: words[0], meant: word})
		case "look-alikes":
			r.lookAlikes[first] = append(r.lookAlikes[first], []rune(word)...)
		default:
			if !isDigit(first) {
				return fmt.Errorf("%q is not a digit", words[0])
			}
			for _, read := range word {
				r.digits[read] = first
			}
		}
	}
	return nil
}

func parseDegree(word string) (float64, error) {
	x, err := strconv.ParseFloat(word, 64)
	if err != nil || !(x >= 0 && x <= 1) {
		return 0, fmt.Errorf("%q is not a number from 0 to 1", word)
	}
	return x, nil
}

func parseCurve(words []string) (curve, error) {
	wrong := errors.New(`a curve is "rises A B", "falls A B" or "peaks A B C D", with the numbers in rising order`)
	var x []float64
	for _, word := range words[1:] {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil || math.IsNaN(number) || len(x) > 0 && number < x[len(x)-1] {
			return curve{}, wrong
		}
		x = append(x, number)
	}
	switch far := math.Inf(1); {
	case words[0] == "rises" && len(x) == 2:
		return curve{x[0], x[1], far, far}, nil
	case words[0] == "falls" && len(x) == 2:
		return curve{-far, -far, x[0], x[1]}, nil
	case words[0] == "peaks" && len(x) == 4:
		return curve{x[0], x[1], x[2], x[3]}, nil
	}
	return curve{}, wrong
}
