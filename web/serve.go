package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"
)

const (
	headerTimeout  = 10 * time.Second
	idleTimeout    = 2 * time.Minute
	maxHeaderBytes = 64 << 10
)

// Serve answers on the listener until ctx ends. Then it takes no new requests, gives those under
// way the grace period to finish, and closes the Server.
func (s *Server) Serve(ctx context.Context, listener net.Listener, grace time.Duration) error {
	server := &http.Server{
		Handler:           s,
		ReadHeaderTimeout: headerTimeout,
		// A route that needs longer moves these two for its own request.
		ReadTimeout:    s.options.Timeout,
		WriteTimeout:   s.options.Timeout + answerTime,
		IdleTimeout:    idleTimeout,
		MaxHeaderBytes: maxHeaderBytes,
		ErrorLog:       slog.NewLogLogger(s.options.Logger.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	var err error
	select {
	case err = <-failed:
	case <-ctx.Done():
		s.options.Logger.Info("stopping", "under_way", len(s.slots))
	}
	ending, cancel := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer cancel()
	if server.Shutdown(ending) != nil {
		if cut := len(s.slots); cut > 0 {
			err = errors.Join(err, fmt.Errorf("%d requests were still under way after %s, and were cut off", cut, grace))
		}
		err = errors.Join(err, server.Close())
	}
	s.Close(ending)
	return err
}
