package correction

import (
	"slices"
	"testing"
)

func TestEachRuleSaysWhatItChose(t *testing.T) {
	c := learn(t, Corpus{Clean: slices.Repeat([]string{"那就這麼決定吧", "我就有"}, 3)}, Options{Method: Rules})
	for _, test := range []struct {
		candidates, want string
		step             Step
	}{
		{"罪莫 名擦 稅其 妙億", "莫名其妙", ByLongWords},
		{"稅籃 球握 管場", "籃球場", ByThreeCharacterWords},
		{"企打 算奮", "打算", ByTwoCharacterWords},
		{"了7 盞在", "7盞", ByMeasureWords},
		{"系的 擦鞋", "的鞋", ByDeNoun},
		{"的那 奮就", "那就", ByPairs},
		{"籃是奮", "是", ByFrequency},
	} {
		result := mend(t, c, unranked(test.candidates))
		if result.Text != test.want || slices.ContainsFunc(result.Characters, func(c Character) bool { return c.Rule != string(test.step) }) {
			t.Errorf("%s: %+v, want %s by %s", test.candidates, result.Characters, test.want, test.step)
		}
	}
}

func TestConflictsBetweenRules(t *testing.T) {
	pairs := slices.Repeat([]string{"那就", "那就", "他就", "我就有"}, 20)
	for name, test := range map[string]struct {
		options          Options
		candidates, want string
	}{
		"the longer word":                      {Options{}, "籃 球 的場", "籃球場"},
		"the commoner word":                    {Options{}, "汞今 柱天", "今天"},
		"a word beats grammar":                 {Options{}, "7打 盞算", "打算"},
		"a word above its threshold":           {Options{WordThreshold: 1, PairThreshold: 1}, "那打 就算", "打算"},
		"a pair above its own, the word below": {Options{WordThreshold: 1e5, PairThreshold: 1}, "那打 就算", "那就"},
		"both below their thresholds":          {Options{WordThreshold: 1e5, PairThreshold: 1e5}, "那打 就算", "打算"},
		"a long word beats any pair":           {Options{WordThreshold: 1e5, PairThreshold: 1}, "那籃 就球 場", "籃球場"},
		"a pair above its threshold, grammar":  {Options{PairThreshold: 1}, "7那 噸就", "那就"},
		"a pair below its threshold, grammar":  {Options{PairThreshold: 1e5}, "7那 噸就", "7噸"},
		"grammar by the commoner characters":   {Options{}, "7 盞個", "7個"},
		"the commoner pair":                    {Options{}, "他那 就", "那就"},
		"pairs that share a character":         {Options{Steps: []Step{ByPairs}}, "的我 的就 的有", "我就有"},
		"a step that is switched off":          {Options{Steps: []Step{ByFrequency}}, "的打 算是", "的是"},
	} {
		test.options.Method = Rules
		if got := mend(t, learn(t, Corpus{Clean: pairs}, test.options), unranked(test.candidates)).Text; got != test.want {
			t.Errorf("%s: %s, want %s", name, got, test.want)
		}
	}
}
