package opensearch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	jsoniter "github.com/json-iterator/go"
	"github.com/opensearch-project/opensearch-go/v4/opensearchtransport"

	"github.com/ocrsearch/ocrsearch/indexer"
)

const (
	defaultPatience = 30 * time.Second
	searchPatience  = 5 * time.Second
	// firstPatience holds until the cluster has answered once, so that a wrong address fails quickly.
	firstPatience = time.Second

	firstPause   = 50 * time.Millisecond
	longestPause = 5 * time.Second

	dialTimeout   = 5 * time.Second
	searchTimeout = 30 * time.Second
	changeTimeout = 2 * time.Minute
)

// client sends requests through opensearch-go's transport, which picks a live node and signs in.
// Trying again is done here, since most failures of a bulk or a search hide in a reply of status 200.
type client struct {
	transport *opensearchtransport.Client
	address   string
	patience  time.Duration
	answered  atomic.Bool
}

func newClient(options Options) (*client, error) {
	nodes, err := options.nodes()
	if err != nil {
		return nil, err
	}
	connections := &http.Transport{
		Proxy:               http.ProxyFromEnvironment,
		DialContext:         (&net.Dialer{Timeout: dialTimeout}).DialContext,
		TLSHandshakeTimeout: dialTimeout,
		MaxIdleConnsPerHost: 64,
		IdleConnTimeout:     time.Minute,
		DisableCompression:  true, // gzip costs the node more than the search does
	}
	if len(options.Authority) > 0 {
		connections.TLSClientConfig = &tls.Config{RootCAs: x509.NewCertPool()}
		if !connections.TLSClientConfig.RootCAs.AppendCertsFromPEM(options.Authority) {
			return nil, errors.New("the certificate authority for OpenSearch (OCRSEARCH_ENGINE_CA) holds no certificate in PEM form")
		}
	}
	transport, err := opensearchtransport.New(opensearchtransport.Config{
		URLs:              nodes,
		Username:          options.User,
		Password:          options.Password,
		Transport:         connections,
		DisableRetry:      true,
		NodeStatsInterval: -1,
	})
	if err != nil {
		return nil, err
	}
	return &client{transport: transport, address: options.URL, patience: cmp.Or(options.Patience, defaultPatience)}, nil
}

// request is one call of the REST API. A body of bytes is sent as lines of JSON, any other as JSON.
type request struct {
	method, path string
	body         any
}

var replyBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// send makes one attempt and decodes the reply.
func (c *client) send(ctx context.Context, r request, reply any) error {
	body, raw := r.body.([]byte)
	contentType := "application/x-ndjson"
	if !raw && r.body != nil {
		var err error
		if body, err = json.Marshal(r.body); err != nil {
			return err
		}
		contentType = "application/json"
	}
	call, err := http.NewRequestWithContext(ctx, r.method, r.path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	call.Header.Set("Content-Type", contentType)
	response, err := c.transport.Stream(call)
	if err != nil {
		return connectionError(err)
	}
	defer func() { _ = response.Body.Close() }()
	buffer := replyBuffers.Get().(*bytes.Buffer)
	defer replyBuffers.Put(buffer)
	buffer.Reset()
	if _, err := buffer.ReadFrom(response.Body); err != nil {
		return passing{error: err}
	}
	content := buffer.Bytes()
	c.answered.Store(true)
	if response.StatusCode >= http.StatusMultipleChoices {
		return replyError(response, content)
	}
	// A scan's replies are megabytes of base64, on which encoding/json spends more than matching does.
	if err := jsoniter.Unmarshal(content, reply); err != nil {
		return fmt.Errorf("the reply is not OpenSearch's; check the address: %.100s", err)
	}
	return nil
}

func connectionError(err error) error {
	switch {
	case errors.As(err, new(*tls.CertificateVerificationError)):
		return fmt.Errorf("%w; if the cluster has its own authority, name its PEM file in OCRSEARCH_ENGINE_CA", err)
	case errors.As(err, new(tls.RecordHeaderError)):
		return errors.New("the server does not speak TLS; try http://")
	case errors.Is(err, io.EOF):
		return passing{error: fmt.Errorf("%w (a node that expects https:// hangs up like this)", err)}
	}
	return passing{error: err}
}

func replyError(response *http.Response, content []byte) error {
	var reply struct{ Error fault }
	if json.Unmarshal(content, &reply) != nil || reply.Error.Type == "" {
		// A proxy's page, or the security plugin's plain text.
		reply.Error = fault{Type: response.Status}
	}
	err := reply.Error.classify(response.StatusCode)
	if p, ok := errors.AsType[passing](err); ok {
		seconds, _ := strconv.Atoi(strings.TrimSpace(response.Header.Get("Retry-After")))
		p.after = time.Duration(seconds) * time.Second
		return p
	}
	return err
}

// read repeats an attempt that a patron may be waiting for.
func (c *client) read(ctx context.Context, attempt func(context.Context) error) error {
	return c.repeat(ctx, min(c.patience, searchPatience), searchTimeout, attempt)
}

// change repeats an attempt that does no harm when made twice.
func (c *client) change(ctx context.Context, attempt func(context.Context) error) error {
	return c.repeat(ctx, c.patience, changeTimeout, attempt)
}

// repeat tries again after a passing failure, with exponential back-off and jitter, until it has
// been failing for as long as patience allows.
func (c *client) repeat(ctx context.Context, patience, timeout time.Duration, attempt func(context.Context) error) error {
	var failingSince time.Time
	for pause := firstPause; ctx.Err() == nil; pause = min(2*pause, longestPause) {
		limited, cancel := context.WithTimeout(ctx, timeout)
		err := attempt(limited)
		timedOut := limited.Err() != nil
		cancel()
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			break
		}
		failure, again := errors.AsType[passing](err)
		if !again {
			return fmt.Errorf("OpenSearch at %s: %w", c.address, err)
		}
		if failingSince.IsZero() {
			failingSince = time.Now()
		}
		left := patience - time.Since(failingSince)
		if !c.answered.Load() {
			left = min(patience, firstPatience) - time.Since(failingSince)
		}
		if left <= 0 || timedOut && timeout > patience {
			return fmt.Errorf("%w: OpenSearch at %s: %w; nothing is lost, so try again when the cluster is well", indexer.ErrUnavailable, c.address, failure.error)
		}
		select {
		case <-ctx.Done():
		case <-time.After(min(left, max(failure.after, pause/2+rand.N(pause/2)))):
		}
	}
	return ctx.Err()
}
