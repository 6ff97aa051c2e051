// Package web serves an archive over HTTP: a reading room for patrons, a desk for staff, a JSON
// API and IIIF. Its templates and assets are embedded, and its pages make no outside requests.
package web

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/netip"
	"net/url"
	"os"
	"regexp"
	"runtime"
	"strings"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/web/internal/scan"
)

// What the zero Options mean.
const (
	DefaultTimeout     = 30 * time.Second
	DefaultMaxRequests = 256
	DefaultMaxUpload   = 1 << 30
)

// Options set up a Server. The zero value serves at the root, with no proxy in front.
type Options struct {
	// Title is the archive's name, at the top of every page.
	Title string
	// Examples are searches that the first page offers.
	Examples []string

	// Prefix is the path that the site stands under, such as /newspapers. A proxy may pass it on or strip it.
	Prefix string
	// PublicURL is the site's address as readers see it. IIIF's links are built on it, its path is
	// the Prefix, and https makes the cookies Secure.
	PublicURL string
	// TrustedProxies are the addresses or networks whose X-Forwarded headers are believed.
	TrustedProxies []string

	// Timeout bounds a request. A CSV of results gets five minutes, and staff's uploads and batches an hour.
	Timeout time.Duration
	// MaxRequests is how many requests may be under way at once; the next one gets 503.
	MaxRequests int
	// MaxUpload is the most bytes in one upload. They go to the temporary folder, not to memory.
	MaxUpload int64

	// Logger gets a line for each request, without what was searched for. Nil logs nothing.
	Logger *slog.Logger
}

// Server is the web site of one archive.
type Server struct {
	archive *ocrsearch.Archive
	options Options
	public  *url.URL
	proxies []netip.Prefix

	table  []*route
	router *gin.Engine
	// slots holds a token for each request under way, and searching for each search.
	slots, searching chan struct{}
	origins          *http.CrossOriginProtection
	site             *site
	metrics          *metrics
	scans            *scan.Cache
	jobs             *jobs
	size             recentSize

	logInsByClient, logInsByName, proposals *limiter
}

// New makes the site. The archive stays the caller's to close, after the Server.
func New(archive *ocrsearch.Archive, options Options) (*Server, error) {
	s := &Server{archive: archive, options: options, scans: scan.NewCache(), jobs: newJobs(), origins: http.NewCrossOriginProtection()}
	if err := s.settleOptions(); err != nil {
		return nil, err
	}
	s.slots = make(chan struct{}, s.options.MaxRequests)
	s.searching = make(chan struct{}, searchesPerCore*runtime.GOMAXPROCS(0))
	s.logInsByClient = newLimiter(10, 30*time.Second)
	// Looser than the limit on a client, so that one stranger cannot lock a librarian out.
	s.logInsByName = newLimiter(30, 10*time.Second)
	// A reading room's patrons share one address.
	s.proposals = newLimiter(30, 10*time.Second)
	s.metrics = newMetrics(s)
	var err error
	if s.site, err = newSite(s.options.Prefix); err != nil {
		return nil, err
	}
	if os.Getenv(gin.EnvGinMode) == "" {
		gin.SetMode(gin.ReleaseMode) // or Gin prints its routes on standard output
	}
	s.addRoutes(routes{&s.table})
	s.router = s.newRouter()
	return s, nil
}

// Validate reports what New would refuse in the options.
func (o Options) Validate() error {
	s := Server{options: o, origins: http.NewCrossOriginProtection()}
	return s.settleOptions()
}

var prefixPattern = regexp.MustCompile(`^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*$`)

func (s *Server) settleOptions() error {
	o := &s.options
	if o.Timeout < 0 || o.MaxRequests < 0 || o.MaxUpload < 0 {
		return fmt.Errorf("the time-out and the limits on requests and uploads cannot be negative")
	}
	o.Timeout = cmp.Or(o.Timeout, DefaultTimeout)
	o.MaxRequests = cmp.Or(o.MaxRequests, DefaultMaxRequests)
	o.MaxUpload = cmp.Or(o.MaxUpload, DefaultMaxUpload)
	o.Logger = cmp.Or(o.Logger, slog.New(slog.DiscardHandler))
	o.Prefix = strings.TrimSuffix("/"+strings.Trim(o.Prefix, "/"), "/")
	if o.PublicURL != "" {
		public, err := url.Parse(o.PublicURL)
		if err != nil || public.Host == "" || public.Scheme != "http" && public.Scheme != "https" || public.RawQuery != "" {
			return fmt.Errorf("the public URL %q is not an address like https://example.org/newspapers", o.PublicURL)
		}
		path := strings.TrimRight(public.Path, "/")
		if o.Prefix != "" && path != "" && path != o.Prefix {
			return fmt.Errorf("the prefix %s is not the path of the public URL %s: give just the URL", o.Prefix, o.PublicURL)
		}
		s.public, o.Prefix = public, cmp.Or(o.Prefix, path)
		if err := s.origins.AddTrustedOrigin(public.Scheme + "://" + public.Host); err != nil {
			return fmt.Errorf("the public URL: %w", err)
		}
	}
	if !prefixPattern.MatchString(o.Prefix) {
		return fmt.Errorf("the prefix %q is not a plain path like /newspapers: use letters, digits and - _ . ~", o.Prefix)
	}
	for _, proxy := range o.TrustedProxies {
		network, err := parseNetwork(strings.TrimSpace(proxy))
		if err != nil {
			return fmt.Errorf("the trusted proxy %q is not an address like 127.0.0.1 or a network like 10.0.0.0/8", proxy)
		}
		s.proxies = append(s.proxies, network)
	}
	return nil
}

// ServeHTTP answers one request.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	s.router.ServeHTTP(w, s.withoutProxy(r))
}

// Close waits for the imports that staff began on the site, and stops them when ctx ends.
func (s *Server) Close(ctx context.Context) { s.jobs.close(ctx) }
