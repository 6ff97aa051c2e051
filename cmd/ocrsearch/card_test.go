package main

import (
	"strings"
	"testing"
)

const sampleCards = "../../fixtures/cards/cards.jsonl"

func TestCardOutputs(t *testing.T) {
	for flags, want := range map[string]string{
		"":                        `{"id":"haitong","fields":{"name":"楊淑芬","title":"副經理","company":"海桐印刷股份有限公司","department":"業務部",`,
		"--format VCF":            "TEL;VALUE=text;TYPE=work,fax:(03)2810-5731\r\n",
		"--format csv":            "northwind,Priya Raman,Senior Sales Manager,",
		"--format xml":            "<url>https://www.hikari.example</url>",
		"--explain":               `"stage":"relative","rule":"second-number"`,
		"--explain --format xml":  `<rule stage="relative" name="second-number"`,
		"--explain --format text": "relative classification, between phone and fax",
		"--clean ../../fixtures/cards/addresses.txt": `"address":"新竹市東區光復路2段101號5樓"`,
	} {
		if got := succeed(t, append(strings.Fields("card "+flags), sampleCards)...); !strings.Contains(got, want) {
			t.Errorf("card %s lacks %q:\n%s", flags, want, got)
		}
	}
}

func TestCardGoesOnPastABadCard(t *testing.T) {
	o := run(t, `{"id":"blank","lines":[]}`+"\n{oops\n"+`{"id":"bare","lines":[{"text":"Fax 02-2345-6789"}]}`, "card", "-")
	if want := `{"id":"bare","fields":{"fax":"02-2345-6789"}}`; o.status != 1 || strings.Count(o.stdout, "\n") != 2 || !strings.Contains(o.stdout, want) {
		t.Errorf("exits %d with %s", o.status, o.stdout)
	}
	for _, want := range []string{"standard input:1: the card has no lines", "standard input:2: not JSON", "read 2 cards; 1 skipped"} {
		if !strings.Contains(o.stderr, want) {
			t.Errorf("the messages lack %q: %s", want, o.stderr)
		}
	}
}

func TestCardWrongCalls(t *testing.T) {
	for _, call := range []string{"", "--format pdf x", "--explain --format csv x", "--clean - -", "--print-rules x", "--encoding klingon x"} {
		if o := run(t, "", strings.Fields("card "+call)...); o.status != 2 || o.stdout != "" {
			t.Errorf("card %s exits %d with %q", call, o.status, o.stdout)
		}
	}
}

func TestCardTakesBackItsPrintedRules(t *testing.T) {
	printed := succeed(t, "card", "--print-rules")
	if got := succeed(t, "card", "--rules", writeFile(t, "my.rules", printed), sampleCards); got != succeed(t, "card", sampleCards) {
		t.Errorf("the printed rules read otherwise: %s", got)
	}
	if o := run(t, "", "card", "--rules", writeFile(t, "my.rules", "[values]\nvery"), sampleCards); o.status != 1 || !strings.Contains(o.stderr, "my.rules:2: ") {
		t.Errorf("broken rules exit %d: %s", o.status, o.stderr)
	}
}

func TestCardsAreSearchedByField(t *testing.T) {
	archive := t.TempDir()
	succeed(t, "card", "--data", archive, sampleCards)
	if got := succeed(t, "search", "--data", archive, "--json", "department:业务"); !strings.Contains(got, `"haitong"`) || strings.Contains(got, `"hikari"`) {
		t.Errorf("department:业务 finds %s", got)
	}
}
