package lexicon

import "testing"

func TestChinese(t *testing.T) {
	common, rare := ChineseProbability("铁路"), ChineseProbability("铁路桥")
	if rare <= 0 || common <= rare || common > 0.01 {
		t.Errorf("铁路 %g, 铁路桥 %g", common, rare)
	}
	for _, absent := range []string{"", "鐵路", "台渴", "𠮷", "a"} {
		if p := ChineseProbability(absent); p != 0 {
			t.Errorf("%q has probability %g", absent, p)
		}
	}
}

func TestEveryEnglishWordIsFound(t *testing.T) {
	count := 0
	for word, level := range EnglishWords() {
		if count++; EnglishLevel(word) != level || EnglishLevel(word+"qzq") != 0 {
			t.Fatalf("%q has level %d, want %d", word, EnglishLevel(word), level)
		}
	}
	if count < 100_000 || EnglishLevel("the") != 1 || EnglishLevel("") != 0 {
		t.Errorf("%d words; \"the\" has level %d", count, EnglishLevel("the"))
	}
}
