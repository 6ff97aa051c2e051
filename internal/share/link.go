package share

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
)

var errGone = errors.New("the process that held the index has gone")

// link is a caller's connection to the holder.
type link struct {
	ctx     context.Context
	options Options
	conn    net.Conn
	out     *gob.Encoder
	in      *gob.Decoder
	unwatch func() bool
}

func dial(ctx context.Context, options Options) (*link, error) {
	socket, err := findSocket(options.Dir)
	if err != nil {
		return nil, err
	}
	conn, err := (&net.Dialer{Timeout: options.Patience}).DialContext(ctx, "unix", socket)
	if err != nil {
		return nil, err
	}
	unwatch := context.AfterFunc(ctx, func() { _ = conn.Close() })
	return &link{ctx, options, conn, gob.NewEncoder(conn), gob.NewDecoder(conn), unwatch}, nil
}

func (l *link) close() {
	l.unwatch()
	_ = l.conn.Close()
}

// ask sends a request and waits for its last reply.
func (l *link) ask(r request, visit indexer.Visit) (reply, error) {
	r.Protocol = protocol
	_ = l.conn.SetWriteDeadline(time.Now().Add(l.options.Patience))
	if err := l.out.Encode(r); err != nil {
		return reply{}, l.broken(err)
	}
	for {
		var answer reply
		_ = l.conn.SetReadDeadline(time.Now().Add(l.options.Patience))
		if err := l.in.Decode(&answer); err != nil {
			return reply{}, l.broken(err)
		}
		for _, entry := range answer.Entries {
			if err := l.ctx.Err(); err != nil {
				return reply{}, err
			}
			if err := visit(entry.Key, entry.Body); err != nil {
				return reply{}, err
			}
		}
		if answer.Done {
			return answer, answer.err()
		}
	}
}

func (l *link) broken(cause error) error {
	if err := l.ctx.Err(); err != nil {
		return err
	}
	if errors.Is(cause, os.ErrDeadlineExceeded) {
		return fmt.Errorf("%s: %w that has not answered for %v; if it is suspended, resume or stop it",
			l.options.Dir, indexer.ErrInUse, l.options.Patience)
	}
	return fmt.Errorf("%w: %v", errGone, cause)
}

// Apply sends a batch of a rebuild.
func (l *link) Apply(_ context.Context, batch indexer.Batch) error {
	_, err := l.ask(request{Op: opApply, Batch: batch}, nil)
	return err
}
