package web

import (
	"encoding/csv"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/ocrsearch/ocrsearch"
)

// filterPrefix begins the parameters that filter by metadata, as in meta.newspaper=Harbour+Daily.
const filterPrefix = "meta."

// parseSearch reads the parameters that the results page, the API and the CSV share.
func parseSearch(values url.Values) (asked ocrsearch.SearchRequest, err error) {
	asked = ocrsearch.SearchRequest{
		Query: values.Get("q"), Without: values["without"],
		From: strings.TrimSpace(values.Get("from")), To: strings.TrimSpace(values.Get("to")),
	}
	if asked.Mode, err = ocrsearch.ParseMode(values.Get("mode")); err != nil {
		return asked, err
	}
	if asked.Sort, err = ocrsearch.ParseSort(values.Get("sort")); err != nil {
		return asked, err
	}
	if text := values.Get("threshold"); text != "" {
		if asked.Threshold, err = strconv.ParseFloat(text, 64); err != nil || !(asked.Threshold > 0 && asked.Threshold <= 1) {
			return asked, fail(http.StatusBadRequest, "bad_threshold", "threshold is %.40q: give a number above 0 and at most 1", text)
		}
	}
	for name, chosen := range values {
		if field, ok := strings.CutPrefix(name, filterPrefix); ok {
			if asked.Filters == nil {
				asked.Filters = map[string][]string{}
			}
			asked.Filters[field] = chosen
		}
	}
	return asked, parseSwitches(values, []namedSwitch{{"ranked", &asked.Ranked}, {"literal", &asked.Literal}})
}

type namedSwitch struct {
	name string
	on   *bool
}

func parseSwitches(values url.Values, switches []namedSwitch) (err error) {
	for _, s := range switches {
		if text := values.Get(s.name); text != "" {
			if *s.on, err = strconv.ParseBool(text); err != nil {
				return invalid("%s is %.40q: give true or false", s.name, text)
			}
		}
	}
	return nil
}

// searchesPerCore may run at once, and the rest wait in the order they came. Go shares the cores
// evenly among goroutines, so with 64 searches running an import got a thirtieth of the machine.
const searchesPerCore = 4

func (s *Server) searchInTurn(c *request, asked ocrsearch.SearchRequest) (*ocrsearch.SearchResult, error) {
	select {
	case s.searching <- struct{}{}:
		defer func() { <-s.searching }()
		return s.archive.Search(c.ctx, asked)
	case <-c.ctx.Done():
		return nil, c.ctx.Err()
	}
}

// search is a reader's search, which the metrics count.
func (s *Server) search(c *request, asked ocrsearch.SearchRequest) (*ocrsearch.SearchResult, error) {
	result, err := s.searchInTurn(c, asked)
	if err != nil {
		return nil, err
	}
	s.metrics.searches.WithLabelValues(string(result.Mode), strconv.FormatBool(result.Total > 0)).Inc()
	return result, nil
}

func (s *Server) searchAPI(c *request) error {
	values := c.Request.URL.Query()
	asked, err := parseSearch(values)
	if err != nil {
		return err
	}
	n := numbers{values: values}
	asked.Offset = n.get("offset", 0, 0, maxNumber)
	asked.Limit = n.get("limit", ocrsearch.DefaultLimit, 0, ocrsearch.MaxLimit)
	if n.err != nil {
		return n.err
	}
	asked.CountOnly, asked.FacetFields, asked.DidYouMean = asked.Limit == 0, values["facet"], true
	asked.Facets = asked.FacetFields != nil
	err = parseSwitches(values, []namedSwitch{{"facets", &asked.Facets}, {"histogram", &asked.Histogram}, {"did_you_mean", &asked.DidYouMean}})
	if err != nil {
		return err
	}
	result, err := s.search(c, asked)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, result)
}

func (s *Server) completeAPI(c *request) error {
	n := numbers{values: c.Request.URL.Query()}
	limit := n.get("limit", 8, 1, 50)
	if n.err != nil {
		return n.err
	}
	completions, err := s.archive.Complete(c.ctx, c.Query("q"), limit)
	if err != nil {
		return err
	}
	return c.json(http.StatusOK, struct {
		Completions []ocrsearch.Completion `json:"completions"`
	}{listed(completions)})
}

// listed makes an empty list [] in JSON, not null.
func listed[T any](items []T) []T {
	if items == nil {
		return []T{}
	}
	return items
}

// csvBatch is how many hits are in memory at once while a CSV is written.
const csvBatch = 2000

// searchCSV writes every hit, not just a page of them.
func (s *Server) searchCSV(c *request) error {
	asked, err := parseSearch(c.Request.URL.Query())
	if err != nil {
		return err
	}
	asked.Limit = csvBatch
	result, err := s.search(c, asked)
	if err != nil {
		return err
	}
	c.attach("results.csv", csvType)
	// Without the byte order mark, Excel reads Chinese in the system's own encoding.
	if _, err := c.Writer.WriteString("\uFEFF"); err != nil {
		return err
	}
	table := csv.NewWriter(c.Writer)
	table.UseCRLF = true
	rows := [][]string{{"id", "title", "date", "page", "guessed", "probability", "matched", "snippet", "metadata", "url"}}
	for {
		for _, hit := range result.Hits {
			rows = append(rows, csvRow(hit, s.absolute(c.Request, documentPath(hit.ID))))
		}
		if err := table.WriteAll(rows); err != nil {
			return err
		}
		if asked.Offset += csvBatch; asked.Offset >= result.Total {
			return nil
		}
		if result, err = s.searchInTurn(c, asked); err != nil {
			return err
		}
		rows = rows[:0]
	}
}

func csvRow(hit ocrsearch.Hit, link string) []string {
	var matched, page string
	if len(hit.Matches) > 0 {
		matched = hit.Matches[0].Text
	}
	if hit.Page > 0 {
		page = strconv.Itoa(hit.Page)
	}
	var metadata []string
	for _, fact := range facts(hit.Meta) {
		metadata = append(metadata, fact.Name+": "+fact.Value)
	}
	row := []string{
		hit.ID, hit.Title, hit.Date, page, strconv.FormatBool(hit.Guessed), strconv.FormatFloat(hit.Probability, 'f', 3, 64),
		matched, hit.Snippet.String(), strings.Join(metadata, "; "), link,
	}
	for i, cell := range row {
		row[i] = spreadsheetText(cell)
	}
	return row
}

// spreadsheetText keeps a spreadsheet from running a cell as a formula.
func spreadsheetText(cell string) string {
	if strings.IndexAny(strings.TrimLeft(cell, " \t\r\n\u3000"), "=+-@＝＋－＠") == 0 || strings.IndexAny(cell, "\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
