package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
)

func newSearchCommand() *cobra.Command {
	var (
		data     dataFlags
		matching matchingFlags
		filters  []string
		asJSON   bool
		request  = ocrsearch.SearchRequest{DidYouMean: true}
	)
	cmd := &cobra.Command{
		Use:   "search QUERY",
		Short: "Find the documents that hold some terms, or their misreadings",
		Long: `Find the documents that hold some terms, or their misreadings.

All terms must match. A query may have "phrases", OR, NOT, (brackets), date:1950..1959,
title:term, field:term and field=value.`,
		Example: `  ocrsearch search --data archive 解放台湾
  ocrsearch search --data archive --mode exact '"harbour board" (鐵路 OR 公路) date:1950..1959'
  ocrsearch search --data archive --ranked 防波堤是哪一年完工的`,
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := matching.check(cmd, request.Limit, request.Mode); err != nil {
				return err
			}
			request.Query, request.Threshold, request.Ranked = strings.Join(args, " "), matching.threshold, matching.ranked
			request.CountOnly = request.Limit == 0
			request.Filters = map[string][]string{}
			for _, filter := range filters {
				field, value, found := strings.Cut(filter, "=")
				if !found || field == "" || value == "" {
					return wrongCall("--filter %s: write it as FIELD=VALUE", filter)
				}
				request.Filters[field] = append(request.Filters[field], value)
			}
			if err := request.Validate(); err != nil {
				return blameCall(err)
			}
			return data.use(cmd, func(ctx context.Context, archive *ocrsearch.Archive) error {
				result, err := archive.Search(ctx, request)
				if err != nil {
					return blameCall(err)
				} else if asJSON {
					return printJSON(cmd.OutOrStdout(), result)
				}
				for _, notice := range result.Notices {
					printWarnings(cmd.ErrOrStderr(), []string{notice.Message})
				}
				return printResult(cmd.OutOrStdout(), result)
			})
		},
	}
	data.register(cmd)
	flags := cmd.Flags()
	flags.StringVar((*string)(&request.Mode), "mode", "balanced", "the `mode`: exact, clusters, balanced or broad")
	matching.register(cmd)
	flags.IntVar(&request.Limit, "limit", ocrsearch.DefaultLimit, "show this `many` hits; 0 only counts them")
	flags.IntVar(&request.Offset, "offset", 0, "pass over this `many` hits first")
	flags.StringVar((*string)(&request.Sort), "sort", "relevance", "the `order`: relevance, oldest, newest, title or doubt")
	flags.StringVar(&request.From, "from", "", "keep documents dated from this `date` on")
	flags.StringVar(&request.To, "to", "", "keep documents dated up to the end of this `date`")
	flags.StringArrayVar(&filters, "filter", nil, "keep documents whose metadata has this `field=value`; may be repeated")
	flags.StringArrayVar(&request.Without, "without", nil, "switch this `variant` off; may be repeated")
	flags.BoolVar(&request.Facets, "facets", false, "count the hits by their metadata")
	flags.StringArrayVar(&request.FacetFields, "facet", nil, "count the hits by this `field`; may be repeated")
	flags.BoolVar(&request.Histogram, "histogram", false, "count the hits by date")
	flags.BoolVar(&asJSON, "json", false, "print what /api/v1/search answers")
	var sorts []string
	for _, sort := range ocrsearch.Sorts() {
		sorts = append(sorts, string(sort))
	}
	_ = cmd.RegisterFlagCompletionFunc("sort", cobra.FixedCompletions(sorts, cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func printResult(w io.Writer, result *ocrsearch.SearchResult) error {
	var out strings.Builder
	out.WriteString(counted(result.Total, "document"))
	if result.Missed > 0 {
		fmt.Fprintf(&out, "; exact search would have missed %d", result.Missed)
	}
	out.WriteString(".\n")
	if result.DidYouMean != "" {
		fmt.Fprintf(&out, "Did you mean: %s\n", printable(result.DidYouMean))
	}
	describeVariants(&out, result.Variants)
	before, after := "[", "]"
	if isTerminal(w) && os.Getenv("NO_COLOR") == "" {
		before, after = "\x1b[1;31m", "\x1b[m"
	}
	for i, hit := range result.Hits {
		fmt.Fprintf(&out, "\n%d. %s\n", result.Offset+i+1, printable(hitHeading(hit)))
		for i := range hit.Snippet {
			hit.Snippet[i].Text = printable(hit.Snippet[i].Text)
		}
		if len(hit.Snippet) > 0 {
			fmt.Fprintf(&out, "   %s\n", hit.Snippet.Marked(before, after))
		}
		describeMatches(&out, hit)
	}
	if next := result.Offset + len(result.Hits); len(result.Hits) > 0 && next < result.Total {
		fmt.Fprintf(&out, "\nFor the other %d, add --offset %d or raise --limit.\n", result.Total-next, next)
	}
	describeFacets(&out, result)
	_, err := io.WriteString(w, out.String())
	return err
}

func hitHeading(hit ocrsearch.Hit) string {
	heading := hit.ID
	if hit.Page > 1 {
		heading += fmt.Sprintf(", page %d", hit.Page)
	}
	for _, part := range []string{hit.Date, hit.Title} {
		if part != "" {
			heading += "  " + part
		}
	}
	return heading
}

func describeVariants(out *strings.Builder, variants []ocrsearch.VariantCount) {
	const shown = 12
	var listed []string
	for i, v := range variants {
		if v.Off {
			listed = append(listed, fmt.Sprintf("%s (%d, off)", v.Variant, v.Count))
		} else if i < shown {
			listed = append(listed, fmt.Sprintf("%s (%d)", v.Variant, v.Count))
		}
	}
	if len(listed) < len(variants) {
		listed = append(listed, "…")
	}
	if len(listed) > 0 {
		fmt.Fprintf(out, "Also searched for: %s\n", strings.Join(listed, ", "))
	}
}

// describeMatches gives a line to each match that the snippet does not explain by itself.
func describeMatches(out *strings.Builder, hit ocrsearch.Hit) {
	told := map[string]bool{}
	for _, m := range hit.Matches {
		key := m.Field + "\n" + m.Variant
		switch {
		case told[key]:
		case m.Reason != nil && hit.Guessed:
			fmt.Fprintf(out, "   %s for %s (%.2f): %s\n", m.Variant, printable(m.Term), m.Probability, m.Reason.Text)
		case m.Field != "" && m.Field != "title":
			fmt.Fprintf(out, "   %s\n", printable(m.Field+": "+hit.Meta[m.Field]))
		}
		told[key] = true
	}
}

func describeFacets(out *strings.Builder, result *ocrsearch.SearchResult) {
	for _, facet := range result.Facets {
		fmt.Fprintf(out, "\n%s\n", printable(facet.Field))
		for _, value := range facet.Values {
			fmt.Fprintf(out, "%8d  %s\n", value.Count, printable(value.Value))
		}
		if facet.More > 0 {
			fmt.Fprintf(out, "          and %s\n", counted(facet.More, "other value"))
		}
	}
	if h := result.Histogram; h != nil {
		fmt.Fprintf(out, "\nby %s\n", h.Unit)
		tallest := 1
		for _, bar := range h.Bars {
			tallest = max(tallest, bar.Count)
		}
		for _, bar := range h.Bars {
			line := fmt.Sprintf("%8d  %s  %s", bar.Count, bar.Label, strings.Repeat("#", (bar.Count*30+tallest-1)/tallest))
			fmt.Fprintln(out, strings.TrimRight(line, " "))
		}
		if h.Undated > 0 {
			fmt.Fprintf(out, "%8d  undated\n", h.Undated)
		}
	}
}
