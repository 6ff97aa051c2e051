package web

import (
	"context"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
)

// metrics are labelled by the route's pattern, never its path, so that their number is fixed.
type metrics struct {
	requests  *prometheus.CounterVec
	durations *prometheus.HistogramVec
	searches  *prometheus.CounterVec
	handler   http.Handler
}

func newMetrics(s *Server) *metrics {
	m := &metrics{
		requests: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "ocrsearch_http_requests_total", Help: "Requests answered.",
		}, []string{"method", "route", "status"}),
		durations: prometheus.NewHistogramVec(prometheus.HistogramOpts{
			Name: "ocrsearch_http_request_duration_seconds", Help: "Time taken to answer a request.",
			Buckets: []float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 10, 30},
		}, []string{"method", "route"}),
		searches: prometheus.NewCounterVec(prometheus.CounterOpts{
			Name: "ocrsearch_searches_total", Help: "Searches, by mode and by whether they found anything.",
		}, []string{"mode", "found"}),
	}
	registry := prometheus.NewRegistry()
	registry.MustRegister(m.requests, m.durations, m.searches, newArchiveCollector(s),
		prometheus.NewGaugeFunc(prometheus.GaugeOpts{
			Name: "ocrsearch_http_requests_under_way", Help: "Requests being answered now.",
		}, func() float64 { return float64(len(s.slots)) }),
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4, ErrorHandling: promhttp.ContinueOnError})
	return m
}

func (m *metrics) observe(r *route, status int, took time.Duration) {
	m.requests.WithLabelValues(r.method, r.path, strconv.Itoa(status)).Inc()
	m.durations.WithLabelValues(r.method, r.path).Observe(took.Seconds())
}

// archiveCollector reads the archive's size when it is scraped.
type archiveCollector struct {
	server               *Server
	documents, proposals *prometheus.Desc
}

func newArchiveCollector(s *Server) archiveCollector {
	return archiveCollector{
		server:    s,
		documents: prometheus.NewDesc("ocrsearch_documents", "Documents in the archive.", nil, nil),
		proposals: prometheus.NewDesc("ocrsearch_proposals_waiting", "Patrons' proposals that wait for staff.", nil, nil),
	}
}

func (a archiveCollector) Describe(to chan<- *prometheus.Desc) {
	to <- a.documents
	to <- a.proposals
}

func (a archiveCollector) Collect(to chan<- prometheus.Metric) {
	ctx, cancel := context.WithTimeout(context.Background(), a.server.options.Timeout)
	defer cancel()
	stats, err := a.server.archive.Stats(ctx)
	if err != nil {
		to <- prometheus.NewInvalidMetric(a.documents, err)
		return
	}
	to <- prometheus.MustNewConstMetric(a.documents, prometheus.GaugeValue, float64(stats.Documents))
	to <- prometheus.MustNewConstMetric(a.proposals, prometheus.GaugeValue, float64(stats.WaitingProposals))
}

func (s *Server) serveMetrics(c *request) error {
	s.metrics.handler.ServeHTTP(c.Writer, c.Request)
	return nil
}

type health struct {
	Status string `json:"status"`
}

// serveHealth says that the process answers; a restart is the cure if it does not.
func (s *Server) serveHealth(c *request) error { return c.json(http.StatusOK, health{"ok"}) }

// serveReadiness says that the store and the index answer too.
func (s *Server) serveReadiness(c *request) error {
	if err := s.archive.Ready(c.ctx); err != nil {
		return fmt.Errorf("%w: %w", unavailable("not_ready", "the archive cannot be searched now; the log has the cause"), err)
	}
	return c.json(http.StatusOK, health{"ready"})
}
