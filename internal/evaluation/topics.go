package evaluation

import (
	"bufio"
	"fmt"
	"html"
	"io"
	"regexp"
	"strings"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

// Topic is one thing to search for.
type Topic struct {
	ID string `json:"id"`
	// Query is the topic's title, in a file that has more.
	Query       string `json:"query"`
	Description string `json:"description,omitempty"`
	Narrative   string `json:"narrative,omitempty"`
}

// ReadTopics reads "id<TAB>query" lines, or topics in Tseng's or TREC's markup.
func ReadTopics(file *input.File) ([]Topic, error) {
	content, err := readContent(file)
	if err != nil {
		return nil, err
	}
	list := topicList{file: file, lines: map[string]int{}}
	if strings.HasPrefix(strings.TrimSpace(content), "<") {
		err = list.readMarkup(content)
	} else {
		err = list.readTable(content)
	}
	if err == nil && len(list.topics) == 0 {
		err = file.Errorf(0, "no topics; give lines of an id, a tab and a query, or <topic> elements with <num> and <title>")
	}
	return list.topics, err
}

type topicList struct {
	file   *input.File
	topics []Topic
	lines  map[string]int
}

func (l *topicList) add(line int, topic Topic) error {
	switch first := l.lines[topic.ID]; {
	case topic.ID == "":
		return l.file.Errorf(line, "a topic has no id; give it one")
	case topic.Query == "" && topic.Description == "":
		return l.file.Errorf(line, "topic %.40q has no query; put one after its id and a tab, or in its <title>", topic.ID)
	case first > 0:
		return l.file.Errorf(line, "topic %.40q is on line %d too; give each topic its own id", topic.ID, first)
	}
	l.topics, l.lines[topic.ID] = append(l.topics, topic), line
	return nil
}

var (
	topicIDNames = []string{"topicid", "queryid", "qid", "id", "num", "number", "no", "topic", "編號", "编号", "序號", "序号"}
	queryNames   = []string{"query", "term", "question", "title", "text", "查詢", "查询", "查詢詞", "查询词", "問題", "问题", "標題", "标题"}
)

func (l *topicList) readTable(content string) error {
	rows, spaced := readRows(content)
	id, query, description, narrative, named := 0, 1, -1, -1, false
	for i, r := range rows[:min(len(rows), headerReach)] {
		if named = r.column(topicIDNames...) >= 0 && r.column(queryNames...) >= 0; named {
			id, query = r.column(topicIDNames...), r.column(queryNames...)
			description, narrative = r.column("description", "desc"), r.column("narrative", "narr")
			rows = rows[i+1:]
			break
		}
	}
	for _, r := range rows {
		topic := Topic{ID: r.cell(id), Query: r.cell(query), Description: r.cell(description), Narrative: r.cell(narrative)}
		if spaced && query == 1 {
			topic.Query = strings.Join(r.cells[1:], " ")
		} else if !named && len(r.cells) > 2 && !strings.Contains(content, "\t") {
			return l.file.Errorf(r.line, "more than an id and a query; put a tab between the two, or the query in quotes")
		}
		if err := l.add(r.line, topic); err != nil {
			return err
		}
	}
	return nil
}

var (
	// Files of topics are seldom XML: they lack a root, close no tags, or leave "&" bare.
	topicTag    = regexp.MustCompile(`(?s)<!--.*?-->|<!\[CDATA\[(.*?)\]\]>|<[?!][^<>]*>|<(/?)([A-Za-z][\w:.-]*)([^<>]*)>`)
	numberInTag = regexp.MustCompile(`(?i)\b(?:number|num|id)\s*=\s*["']?([^"'\s>]+)`)
	trecLabel   = regexp.MustCompile(`^(?:Number|Topic|Description|Narrative):`)
)

func (l *topicList) readMarkup(content string) error {
	var (
		parts          map[string]*strings.Builder
		open           *strings.Builder
		line, at, seen = 1, 0, 0
	)
	finish := func() error {
		if parts == nil {
			return nil
		}
		part := func(name string) string {
			return strings.TrimSpace(trecLabel.ReplaceAllString(strings.Join(strings.Fields(parts[name].String()), " "), ""))
		}
		topic := Topic{ID: part("num"), Query: part("title"), Description: part("desc"), Narrative: part("narr")}
		parts, open = nil, nil
		return l.add(line, topic)
	}
	for _, tag := range topicTag.FindAllStringSubmatchIndex(content, -1) {
		if open != nil {
			open.WriteString(html.UnescapeString(content[at:tag[0]]))
			if tag[2] >= 0 {
				open.WriteString(content[tag[2]:tag[3]])
			}
		}
		if at = tag[1]; tag[6] < 0 {
			continue
		}
		closing, name := tag[5] > tag[4], topicPart(content[tag[6]:tag[7]])
		switch {
		case name == "topic":
			if err := finish(); err != nil {
				return err
			} else if closing {
				continue
			}
			line, seen = line+strings.Count(content[seen:tag[0]], "\n"), tag[0]
			parts = map[string]*strings.Builder{"num": {}, "title": {}, "desc": {}, "narr": {}}
			if number := numberInTag.FindStringSubmatch(content[tag[8]:tag[9]]); number != nil {
				parts["num"].WriteString(number[1])
			}
		case closing:
			open = nil
		default:
			if open = parts[name]; open != nil {
				open.Reset()
			}
		}
	}
	if parts != nil {
		return l.file.Errorf(line, "the last topic is not closed; the file may be cut short")
	}
	return nil
}

func topicPart(tag string) string {
	switch name := strings.ToLower(tag[strings.LastIndexByte(tag, ':')+1:]); name {
	case "top":
		return "topic"
	case "number", "id":
		return "num"
	case "query":
		return "title"
	case "description":
		return "desc"
	case "narrative":
		return "narr"
	default:
		return name
	}
}

// WriteTopics writes "id<TAB>query" lines.
func WriteTopics(w io.Writer, topics []Topic) error {
	out := bufio.NewWriter(w)
	for _, topic := range topics {
		_, _ = fmt.Fprintf(out, "%s\t%s\n", Name(topic.ID), strings.Join(strings.Fields(topic.Query), " "))
	}
	return out.Flush()
}
