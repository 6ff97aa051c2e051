package card

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"
)

var (
	ruleSentence      = regexp.MustCompile(`^(\S+) ?: ?(if (.+) then (\S+) is (\S+) likely(?: ?\( ?(\S+) ?\))?)$`)
	conditionSentence = regexp.MustCompile(`^(\S+) ([^ (]+)(?: ?\( ?(\S+) ?\))?$`)
)

// appendRule parses one rule. A certainty that is left out is 1, and importances equal.
func (r *Rules) appendRule(rules []rule, line string) ([]rule, error) {
	parts := ruleSentence.FindStringSubmatch(strings.ToLower(strings.Join(strings.Fields(line), " ")))
	if parts == nil {
		return nil, errors.New(`a rule reads like "big-name: if very short (0.4) and quite big (0.6) then name is very likely (0.9)"`)
	}
	parsed := rule{name: parts[1], text: parts[2], about: none, certainty: 1, either: strings.Contains(parts[3], " or ")}
	var err error
	if parsed.conditions, err = r.parseConditions(parts[3], parsed.either); err != nil {
		return nil, err
	}
	if parsed.conclusion, err = r.valueNamed(parts[5]); err != nil {
		return nil, err
	}
	if parts[4] != "any" {
		field, err := ParseField(parts[4])
		if err != nil {
			return nil, err
		}
		parsed.about, _ = kindOf(string(field))
	} else if parsed.conclusion.favours() {
		return nil, errors.New(`a rule about "any" field can only speak against them; name a field`)
	}
	if parts[6] != "" {
		parsed.certainty, err = parseDegree(parts[6])
	}
	return append(rules, parsed), err
}

func (r *Rules) parseConditions(text string, either bool) ([]condition, error) {
	joint := " and "
	if either {
		joint = " or "
	}
	clauses := strings.Split(text, joint)
	if either && strings.Contains(text, " and ") || len(clauses) > maxConditions {
		return nil, fmt.Errorf(`a rule has up to %d conditions, joined all by "and" or all by "or"; make two rules of it`, maxConditions)
	}
	conditions, sum := make([]condition, len(clauses)), 0.0
	for i, clause := range clauses {
		parts := conditionSentence.FindStringSubmatch(clause)
		if parts == nil {
			return nil, fmt.Errorf(`%q is not a condition such as "very short (0.4)"`, clause)
		}
		c := condition{premise: r.premises[parts[2]], importance: 1 / float64(len(clauses))}
		if c.premise.degree == nil {
			return nil, fmt.Errorf("unknown premise %q; use one of %s", parts[2], strings.Join(slices.Sorted(maps.Keys(r.premises)), ", "))
		}
		var err error
		if c.value, err = r.valueNamed(parts[1]); err != nil {
			return nil, err
		}
		if parts[3] != "" {
			if c.importance, err = parseDegree(parts[3]); err != nil {
				return nil, err
			}
		}
		conditions[i], sum = c, sum+c.importance
	}
	if math.Abs(sum-1) > 0.02 {
		return nil, fmt.Errorf("the importances add up to %.2f; make them add up to 1, or leave them all out", sum)
	}
	return conditions, nil
}

func (r *Rules) valueNamed(word string) (value, error) {
	if i := slices.IndexFunc(r.values, func(v value) bool { return v.name == word }); i >= 0 {
		return r.values[i], nil
	}
	return value{}, fmt.Errorf("unknown value %q; define it above, under [values]", word)
}

// likelihood puts a membership into words, by the nearest linguistic value.
func (r *Rules) likelihood(membership float64) string {
	nearest := r.values[0]
	for _, v := range r.values {
		if math.Abs(v.degree-membership) < math.Abs(nearest.degree-membership) {
			nearest = v
		}
	}
	return nearest.name + " likely"
}
