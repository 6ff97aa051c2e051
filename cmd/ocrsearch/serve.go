package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/url"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/dustin/go-humanize"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ocrsearch/ocrsearch/web"
)

const (
	defaultAddress = "127.0.0.1:8080"
	// defaultGrace ends within the 30 seconds that Kubernetes waits after SIGTERM.
	defaultGrace = 25 * time.Second
)

type serveFlags struct {
	data                dataFlags
	address, maxUpload  string
	logFormat, logLevel string
	grace               time.Duration
	options             web.Options
}

func newServeCommand() *cobra.Command {
	var f serveFlags
	cmd := &cobra.Command{
		Use:   "serve --data DIR",
		Short: "Serve the web site and the API",
		Long: `Serve an archive: the search pages, the staff's desk, the JSON API and IIIF.

Other commands work on the same folder meanwhile. SIGTERM or Ctrl-C lets the requests under way
finish. Every flag can come from the environment: --max-upload from OCRSEARCH_MAX_UPLOAD, and so on.`,
		Example: `  ocrsearch serve --data archive
  ocrsearch serve --data archive --public-url https://library.example/newspapers --trusted-proxies 127.0.0.1
  OCRSEARCH_DATA=archive OCRSEARCH_ADDR=:8080 ocrsearch serve`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return f.run(cmd) },
	}
	f.data.register(cmd)
	f.data.registerEngine(cmd)
	f.data.registerMemory(cmd)
	flags := cmd.Flags()
	flags.BoolVar(&f.data.options.Create, "create", false, "make an empty archive if the folder has none, to be filled by upload")
	flags.StringVar(&f.address, "addr", defaultAddress, "the `host:port` to listen on; port 0 takes a free one")
	flags.StringVar(&f.options.Title, "title", "", "the archive's `name`, at the top of every page")
	flags.StringSliceVar(&f.options.Examples, "examples", nil, "`searches` for the first page to offer, parted by commas")
	flags.StringVar(&f.options.Prefix, "prefix", "", "the `path` that the site stands under, such as /newspapers")
	flags.StringVar(&f.options.PublicURL, "public-url", "", "the site's `address` as readers see it; its path is the prefix")
	flags.StringSliceVar(&f.options.TrustedProxies, "trusted-proxies", nil, "`addresses` or networks whose X-Forwarded headers are believed")
	flags.DurationVar(&f.options.Timeout, "timeout", web.DefaultTimeout, "the longest `time` that a request may take")
	flags.IntVar(&f.options.MaxRequests, "max-requests", web.DefaultMaxRequests, "the `number` of requests at once past which the answer is 503")
	flags.StringVar(&f.maxUpload, "max-upload", humanize.IBytes(web.DefaultMaxUpload), "the largest `size` of one upload")
	flags.DurationVar(&f.grace, "grace", defaultGrace, "the `time` that requests under way get to finish when the server stops")
	flags.StringVar(&f.logFormat, "log-format", "text", "the log's `format`: text or json")
	flags.StringVar(&f.logLevel, "log-level", "info", "the least `level` to log: debug, info, warn or error")
	return cmd
}

func (f *serveFlags) run(cmd *cobra.Command) (err error) {
	if err := f.settle(cmd); err != nil {
		return err
	}
	archive, err := f.data.open(cmd)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, archive.Close()) }()
	server, err := web.New(archive, f.options)
	if err != nil {
		return err
	}
	listener, err := listen(f.address)
	if err != nil {
		return err
	}
	f.options.Logger.Info("serving", "url", siteURL(listener, f.options), "data", f.data.dir, "version", version())
	return server.Serve(cmd.Context(), listener, f.grace)
}

func (f *serveFlags) settle(cmd *cobra.Command) (err error) {
	if err := flagsFromEnvironment(cmd.Flags()); err != nil {
		return err
	}
	size, err := humanize.ParseBytes(f.maxUpload)
	if err != nil || size < 1000 || size > 1<<50 {
		return wrongCall("--max-upload %s: give a size with its unit, such as 200MB or 2GB", f.maxUpload)
	}
	f.options.MaxUpload = int64(size)
	if f.options.Timeout <= 0 || f.options.MaxRequests <= 0 || f.grace < 0 {
		return wrongCall("--timeout and --max-requests must be above 0, and --grace cannot be below it")
	}
	if err := cmp.Or(checkAddress(f.address), f.options.Validate()); err != nil {
		return wrongCall("%w", err)
	}
	f.options.Logger, err = newServerLogger(cmd.ErrOrStderr(), f.logFormat, f.logLevel)
	f.data.options.Logger = f.options.Logger
	return err
}

// flagsFromEnvironment sets each flag that the command line left out from OCRSEARCH_ and its name.
func flagsFromEnvironment(flags *pflag.FlagSet) (err error) {
	flags.VisitAll(func(flag *pflag.Flag) {
		variable := "OCRSEARCH_" + strings.ToUpper(strings.ReplaceAll(flag.Name, "-", "_"))
		if value := os.Getenv(variable); value != "" && !flag.Changed && err == nil {
			if refused := flags.Set(flag.Name, value); refused != nil {
				err = wrongCall("%s: %w", variable, refused)
			}
		}
	})
	return err
}

func newServerLogger(w io.Writer, format, levelName string) (*slog.Logger, error) {
	var level slog.Level
	if level.UnmarshalText([]byte(levelName)) != nil {
		return nil, wrongCall("--log-level %s: choose debug, info, warn or error", levelName)
	}
	switch options := (&slog.HandlerOptions{Level: level}); strings.ToLower(format) {
	case "text":
		return slog.New(slog.NewTextHandler(w, options)), nil
	case "json":
		return slog.New(slog.NewJSONHandler(w, options)), nil
	}
	return nil, wrongCall("--log-format %s: choose text or json", format)
}

func checkAddress(address string) error {
	_, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	if err != nil {
		return fmt.Errorf("--addr %s: give a host and a port, such as %s, or :8080 for every interface", address, defaultAddress)
	}
	return nil
}

func listen(address string) (net.Listener, error) {
	listener, err := net.Listen("tcp", address)
	if errors.Is(err, syscall.EADDRINUSE) {
		return nil, fmt.Errorf("another program is listening on %s: stop it, or choose another port with --addr", address)
	} else if err != nil {
		return nil, fmt.Errorf("%w: choose another address with --addr", err)
	}
	return listener, nil
}

// siteURL is where a browser on this machine finds the first page.
func siteURL(listener net.Listener, options web.Options) string {
	host, port, _ := net.SplitHostPort(listener.Addr().String()) // a TCP address always has both
	if net.ParseIP(host).IsUnspecified() {
		host = "localhost"
	}
	site := url.URL{Scheme: "http", Host: net.JoinHostPort(host, port)}
	if public, err := url.Parse(options.PublicURL); err == nil {
		site.Path = cmp.Or(options.Prefix, public.Path)
	}
	return site.JoinPath("/").String()
}
