package main

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/url"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/fixtures"
	"github.com/ocrsearch/ocrsearch/web"
)

const demoAccount = "staff"

func newDemoCommand() *cobra.Command {
	var address string
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Index the built-in sample and serve it",
		Long: `Index a sample of invented newspaper clippings, which were printed, worn and read by Tesseract,
and serve it with a staff account whose password is new each time. The archive is made in a
temporary folder, and goes when the demo ends.`,
		Example: `  ocrsearch demo
  ocrsearch demo --addr 127.0.0.1:9000`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := flagsFromEnvironment(cmd.Flags()); err != nil {
				return err
			}
			if err := checkAddress(address); err != nil {
				return wrongCall("%w", err)
			}
			return runDemo(cmd.Context(), address, cmd.OutOrStdout(), cmd.ErrOrStderr())
		},
	}
	cmd.Flags().StringVar(&address, "addr", defaultAddress, "the `host:port` to listen on; port 0 takes a free one")
	return cmd
}

func runDemo(ctx context.Context, address string, stdout, stderr io.Writer) (err error) {
	listener, err := listen(address)
	if err != nil {
		return err
	}
	defer func() { _ = listener.Close() }() // Serve has closed it, if it came to that
	dir, err := os.MkdirTemp("", "ocrsearch-demo-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	logger := slog.New(slog.NewTextHandler(stderr, &slog.HandlerOptions{Level: slog.LevelWarn}))
	archive, err := ocrsearch.Open(ctx, dir, ocrsearch.Options{Create: true, Logger: logger})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()

	fmt.Fprintln(stderr, "Indexing the sample…")
	report, err := archive.ImportFS(ctx, "demo", fixtures.Demo(), ocrsearch.ImportOptions{Author: "demo"})
	if err != nil {
		return err
	}
	password := strings.ToLower(rand.Text()[:16])
	if err := archive.AddAccount(ctx, "demo", demoAccount, password); err != nil {
		return err
	}
	searches, err := demoSearches(ctx, archive)
	if err != nil {
		return err
	}
	options := web.Options{Title: "ocrsearch demo", Logger: logger}
	site := siteURL(listener, options)
	var rows [][]string
	for _, s := range searches {
		options.Examples = append(options.Examples, s.Query)
		found := fmt.Sprintf("%d found, %d by exact search", s.Total, s.Total-s.Missed)
		rows = append(rows, []string{"  " + s.Query, found, site + "search?q=" + url.QueryEscape(s.Query)})
	}
	server, err := web.New(archive, options)
	if err != nil {
		return err
	}
	fmt.Fprintf(stdout, "Serving %s at %s\n\nSearches worth trying:\n", counted(report.Added, "invented clipping"), site)
	if err := printTable(stdout, rows); err != nil {
		return err
	}
	fmt.Fprintf(stdout, "\nThe staff's desk is at %sstaff\n  name      %s\n  password  %s\n\n", site, demoAccount, password)
	fmt.Fprintf(stdout, "Other commands can use --data %s until you press Ctrl-C.\n", dir)
	return server.Serve(ctx, listener, defaultGrace)
}

// demoSearches gives those of the sample's subjects where search finds more than exact search does.
func demoSearches(ctx context.Context, archive *ocrsearch.Archive) ([]*ocrsearch.SearchResult, error) {
	var worthwhile []*ocrsearch.SearchResult
	for _, query := range []string{"防波堤", "漁業合作社", "鐵路局", "图书馆", "颱風警報", "government"} {
		result, err := archive.Search(ctx, ocrsearch.SearchRequest{Query: query, CountOnly: true})
		if err != nil {
			return nil, err
		} else if result.Missed > 0 {
			worthwhile = append(worthwhile, result)
		}
	}
	return worthwhile, nil
}
