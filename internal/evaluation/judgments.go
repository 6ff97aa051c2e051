package evaluation

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// Judgments has a grade for some documents of each topic. A grade above zero is relevant.
// Ids are as TREC's files have them, with white space written as %20.
type Judgments map[string]map[string]int

var (
	documentNames = []string{"docid", "documentid", "docno", "corpusid", "document", "doc", "page", "id", "文件", "文档"}
	gradeNames    = []string{"grade", "relevance", "rel", "score", "label", "judgment", "judgement", "相關度", "相关度"}
	judgedNames   = []string{"topicid", "queryid", "qid", "topic", "query", "主題", "主题"}
)

// ReadJudgments reads TREC qrels, "topic 0 id grade". The second column may be left out.
func ReadJudgments(file *input.File) (Judgments, error) {
	content, err := readContent(file)
	if err != nil {
		return nil, err
	}
	rows, _ := readRows(content)
	split := positionalJudgment
	for i, header := range rows[:min(len(rows), headerReach)] {
		topic, document, grade := header.column(judgedNames...), header.column(documentNames...), header.column(gradeNames...)
		if min(topic, document, grade) >= 0 {
			split = func(r row) (string, string, string) { return r.cell(topic), r.cell(document), r.cell(grade) }
			rows = rows[i+1:]
			break
		}
	}
	judgments := Judgments{}
	for _, r := range rows {
		if len(r.cells) == 6 && r.cells[1] == "Q0" {
			return nil, file.Errorf(r.line, `this is a run, not judgments; give lines of "topic 0 id grade"`)
		}
		topic, document, typed := split(r)
		if topic == "" || document == "" {
			return nil, file.Errorf(r.line, `not a judgment; write it as "topic 0 id grade"`)
		}
		number, err := strconv.ParseFloat(strings.Replace(typed, ",", ".", 1), 64)
		if err != nil || number != math.Trunc(number) || math.Abs(number) > math.MaxInt32 {
			return nil, file.Errorf(r.line, `the grade %.40q is not a whole number; write the line as "topic 0 id grade"`, typed)
		}
		topic, document = Name(topic), Name(document)
		if earlier, judged := judgments[topic][document]; judged && earlier != int(number) {
			return nil, file.Errorf(r.line, "%.40q has the grade %d for topic %.40q on an earlier line; keep one of the two", document, earlier, topic)
		}
		judgments.set(topic, document, int(number))
	}
	if len(judgments) == 0 {
		return nil, file.Errorf(0, `no judgments; give lines of "topic 0 id grade"`)
	}
	return judgments, nil
}

func positionalJudgment(r row) (topic, document, grade string) {
	cells := r.cells
	if len(cells) < 3 {
		// Tabs and spaces may be mixed in one file.
		cells = strings.Fields(strings.Join(cells, " "))
	}
	last := len(cells) - 1
	switch {
	case last < 2 || last == 2 && (cells[1] == "0" || cells[1] == "Q0"):
		return "", "", ""
	case last == 2:
		return cells[0], cells[1], cells[2]
	}
	return cells[0], strings.Join(cells[2:last], " "), cells[last]
}

func (j Judgments) set(topic, document string, grade int) {
	if j[topic] == nil {
		j[topic] = map[string]int{}
	}
	j[topic][document] = grade
}

// For gives the grades of each topic, nil where it has none, and the judged topics that are not
// among these. Topic 02 is topic 2 if no other fits, since spreadsheets drop the zero.
func (j Judgments) For(topics []Topic) (grades []map[string]int, unused []string) {
	names := slices.Sorted(maps.Keys(j))
	used := map[string]bool{}
	for _, topic := range topics {
		used[Name(topic.ID)] = true
	}
	unpadded := map[string]string{}
	for _, name := range names {
		if !used[name] {
			unpadded[strings.TrimLeft(name, "0")] = name
		}
	}
	for _, topic := range topics {
		name := Name(topic.ID)
		if other, found := unpadded[strings.TrimLeft(name, "0")]; found && j[name] == nil {
			name, used[other] = other, true
		}
		grades = append(grades, j[name])
	}
	return grades, slices.DeleteFunc(names, func(name string) bool { return used[name] })
}

// Documents is the set of documents that are judged for any topic.
func (j Judgments) Documents() map[string]bool {
	documents := map[string]bool{}
	for _, grades := range j {
		for document := range grades {
			documents[document] = true
		}
	}
	return documents
}

// Write writes TREC qrels.
func (j Judgments) Write(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, topic := range slices.Sorted(maps.Keys(j)) {
		for _, document := range slices.Sorted(maps.Keys(j[topic])) {
			_, _ = fmt.Fprintln(out, Name(topic), 0, Name(document), j[topic][document])
		}
	}
	return out.Flush()
}
