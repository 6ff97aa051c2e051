package evaluation

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func file(t *testing.T, content string) *input.File {
	t.Helper()
	f, err := input.NewFile("f", strings.NewReader(content), "")
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestTopicsAsPeopleSaveThem(t *testing.T) {
	want := []Topic{{ID: "1", Query: "麥克馬洪線"}, {ID: "2", Query: "R&D board"}}
	for name, content := range map[string]string{
		"plain":      "1\t麥克馬洪線\n2\tR&D board\n",
		"untidy":     "\uFEFF# topics\r\n\r\n1 \t 麥克馬洪線\t\t\r\n\t\r\n2\tR&D board\tnote",
		"titled":     "Our topics\n\n\t1\t\t麥克馬洪線\n\t2\t\tR&D board\n",
		"commas":     "1,麥克馬洪線\n2,\"R&D board\"\n",
		"spaces":     "1 麥克馬洪線\n2 R&D board\n",
		"headed":     "Our topics\n\nQuery;Topic ID\n麥克馬洪線;1\nR&D board;2\n",
		"Tseng":      "<topic>\n<num> 1 </num>\n<title> 麥克馬洪線 </title></topic><TOPIC><NUM>2</NUM><TITLE>R&D\n board</TITLE></TOPIC>",
		"XML":        `<?xml version="1.0"?><topics><!-- <topic> --><topic number="1"><query><![CDATA[麥克馬洪線]]></query></topic><topic number='2'><query>R&amp;D board</query></topic></topics>`,
		"TREC's old": "<top>\n<num> Number: 1\n<title> Topic: 麥克馬洪線\n</top>\n<top>\n<num> Number: 2\n<title> R&D board\n</top>",
	} {
		if got, err := ReadTopics(file(t, content)); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: %+v, %v", name, got, err)
		}
	}
	got, err := ReadTopics(file(t, "<topic><num>02</num><title>甲</title><description>乙</description><narrative>\n丙\n</narrative></topic>"))
	if err != nil || got[0] != (Topic{"02", "甲", "乙", "丙"}) {
		t.Errorf("all parts: %+v, %v", got, err)
	}
}

func TestJudgmentsAsPeopleSaveThem(t *testing.T) {
	want := Judgments{"1": {"a": 1, "page%20two": 0}, "2": {"a": 2}}
	for name, content := range map[string]string{
		"plain":   "1 0 a 1\n1 0 page%20two 0\n2 0 a 2\n",
		"spaced":  "1  Q0  a  1\r\n\r\n1 0 page two 0\r\n2\t0\ta\t2\r\n1 0 a 1",
		"sheet":   "Judged in May;;;\ntopic;iteration;doc id;grade\n1;0;a;1,0\n1;0;page two;0\n;;;\n2;0;a;2\n",
		"shorter": "query-id\tcorpus-id\tscore\n1\ta\t1\n1\tpage two\t0\n2\ta\t2\n",
	} {
		got, err := ReadJudgments(file(t, content))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v, %v", name, got, err)
		}
	}
	var out strings.Builder
	if err := want.Write(&out); err != nil || out.String() != "1 0 a 1\n1 0 page%20two 0\n2 0 a 2\n" {
		t.Errorf("written as %q, %v", out.String(), err)
	}
	grades, unused := want.For([]Topic{{ID: "02"}, {ID: "3"}})
	if grades[0]["a"] != 2 || grades[1] != nil || !slices.Equal(unused, []string{"1"}) {
		t.Errorf("For: %v, %v", grades, unused)
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for content, want := range map[string]string{
		"":                     "f: no topics",
		"1\t甲\n2\n":            `f:2: topic "2" has no query`,
		"1\t甲\n\n1\t乙\n":       `f:3: topic "1" is on line 1 too`,
		"1,甲\n2,yes, and no\n": "f:2: more than an id and a query",
		"<topic><num>1</num><title>甲</title></topic>\n<topic><title>乙</title></topic>": "f:2: a topic has no id",
		"\n<topic><num>1</num><title>甲":                                                "f:2: the last topic is not closed",
	} {
		if _, err := ReadTopics(file(t, content)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("topics %q: %v", content, err)
		}
	}
	for content, want := range map[string]string{
		"\n":                 "f: no judgments",
		"1 0 a 1\n1 0 b\n":   "f:2: not a judgment",
		"1 0 a yes\n":        `f:1: the grade "yes"`,
		"1 0 a 1\n1 0 a 0\n": `f:2: "a" has the grade 1`,
		"1 Q0 a 1 2.5 tag\n": "f:1: this is a run",
	} {
		if _, err := ReadJudgments(file(t, content)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("judgments %q: %v", content, err)
		}
	}
}

func TestSampleGivesTopicsAndJudgments(t *testing.T) {
	truth := []ocr.Document{
		{ID: "b", Text: "漁業合作\n社今天開會。The harbour is closed."},
		{ID: "a", Text: "新的渔业合作社", Title: "Harbour"},
		{ID: "c d", Text: "的了"},
	}
	topics, err := DrawTopics(t.Context(), truth, 100)
	if err != nil {
		t.Fatal(err)
	}
	judgments, err := Judge(t.Context(), topics, truth)
	if err != nil {
		t.Fatal(err)
	}
	relevant := map[string]int{}
	for _, topic := range topics {
		relevant[topic.Query] = judgments[topic.ID]["a"] + judgments[topic.ID]["b"]
	}
	if relevant["渔业合作社"] != 2 || relevant["開會"] != 1 || relevant["harbour"] != 2 || relevant["今天"] != 0 {
		t.Errorf("topics, with their relevant documents: %v", relevant)
	}
	if !judgments.Documents()["c%20d"] {
		t.Error("a document with no topic is left out of the sample")
	}
	slices.Reverse(truth)
	if again, _ := DrawTopics(t.Context(), truth, 2); !slices.Equal(again, topics[:2]) {
		t.Errorf("another order draws %v, not %v", again, topics[:2])
	}
}
