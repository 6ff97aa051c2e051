package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/dustin/go-humanize"
	"github.com/rivo/uniseg"

	"github.com/ocrsearch/ocrsearch"
)

func printJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}

// printTable lines columns up by their width on a terminal, where a Chinese character takes two.
func printTable(w io.Writer, rows [][]string) error {
	var widths []int
	for _, row := range rows {
		for i, cell := range row {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], uniseg.StringWidth(printable(cell)))
		}
	}
	var out strings.Builder
	for _, row := range rows {
		var line strings.Builder
		for i, cell := range row {
			cell = printable(cell)
			line.WriteString(cell + strings.Repeat(" ", widths[i]-uniseg.StringWidth(cell)+2))
		}
		out.WriteString(strings.TrimRight(line.String(), " ") + "\n")
	}
	_, err := io.WriteString(w, out.String())
	return err
}

// printable keeps users' text on one line, and keeps it from steering the terminal.
func printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return ' '
		}
		return r
	}, s)
}

// counted gives "1 page" or "1,200 pages".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return humanize.Comma(int64(n)) + " " + noun
}

func localTime(t time.Time) string { return t.Local().Format("2006-01-02 15:04") }

// printAction says what a change did, and the number by which it is undone.
func printAction(w io.Writer, action ocrsearch.Action) error {
	line := "Nothing changed: it was so already."
	if action.ID != 0 {
		line = fmt.Sprintf("Log entry %d, %s: %s", action.ID, action.Kind, printable(action.Summary))
	}
	_, err := fmt.Fprintln(w, line)
	return err
}

// parseNumbers reads the numbers of log entries or proposals.
func parseNumbers(args []string, what string) ([]int64, error) {
	numbers := make([]int64, len(args))
	for i, arg := range args {
		var err error
		if numbers[i], err = strconv.ParseInt(arg, 10, 64); err != nil {
			return nil, wrongCall("%q is not the number of %s", arg, what)
		}
	}
	return numbers, nil
}
