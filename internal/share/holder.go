package share

import (
	"context"
	"encoding/gob"
	"errors"
	"net"
	"slices"
	"sync"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer"
)

const (
	// grace is how long a leaving holder lets calls run on. Longer ones start again elsewhere.
	grace = 500 * time.Millisecond
	// replyBytes is the size at which a scan's entries are sent on.
	replyBytes = 128 << 10
)

// holder has the index open, and answers other processes.
type holder struct {
	engine    indexer.Engine
	heartbeat time.Duration
	withdraw  func()
	cancel    context.CancelFunc
	calls     sync.WaitGroup
}

func newHolder(engine indexer.Engine, options Options) *holder {
	ctx, cancel := context.WithCancel(context.Background())
	h := &holder{engine: engine, heartbeat: options.Patience / 10, withdraw: func() {}, cancel: cancel}
	if options.Silent {
		return h
	}
	// With no socket this process still works. The others are told that it cannot be reached.
	if listener, withdraw, err := listen(options.Dir); err == nil {
		h.withdraw = withdraw
		h.calls.Go(func() { h.accept(ctx, listener) })
	}
	return h
}

func (h *holder) accept(ctx context.Context, listener net.Listener) {
	for {
		conn, err := listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		} else if err != nil {
			time.Sleep(50 * time.Millisecond) // out of file descriptors, for now
			continue
		}
		h.calls.Go(func() { h.serve(ctx, conn) })
	}
}

func (h *holder) close() error {
	h.withdraw()
	timer := time.AfterFunc(grace, h.cancel)
	h.calls.Wait()
	timer.Stop()
	h.cancel()
	return h.engine.Close()
}

// exchange is the holder's end of one call.
type exchange struct {
	ctx      context.Context
	requests chan request

	mu  sync.Mutex
	out *gob.Encoder
}

func (h *holder) serve(ctx context.Context, conn net.Conn) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	context.AfterFunc(ctx, func() { _ = conn.Close() })
	x := &exchange{ctx: ctx, requests: make(chan request), out: gob.NewEncoder(conn)}
	go func() {
		defer cancel()
		x.receive(gob.NewDecoder(conn))
	}()
	go x.beat(h.heartbeat)

	var result reply
	r, err := x.next()
	switch {
	case err != nil:
	case r.Protocol != protocol:
		err = errors.New("another version of ocrsearch has this archive open; restart it with this version")
	case r.Op == opRebuild:
		err = h.engine.Rebuild(ctx, x.fill)
	default:
		result, err = x.answer(r, h.engine)
	}
	// A call that was cut off gets no answer, and so is made again.
	if ctx.Err() == nil {
		result.Done = true
		result.setError(err)
		_ = x.send(result)
	}
}

func (x *exchange) receive(in *gob.Decoder) {
	for {
		var r request
		if in.Decode(&r) != nil {
			return
		}
		select {
		case x.requests <- r:
		case <-x.ctx.Done():
			return
		}
	}
}

func (x *exchange) next() (request, error) {
	select {
	case r := <-x.requests:
		return r, nil
	case <-x.ctx.Done():
		return request{}, x.ctx.Err()
	}
}

func (x *exchange) send(r reply) error {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.out.Encode(r)
}

func (x *exchange) beat(every time.Duration) {
	for {
		select {
		case <-time.After(every):
			_ = x.send(reply{})
		case <-x.ctx.Done():
			return
		}
	}
}

func (x *exchange) answer(r request, engine indexer.Engine) (reply, error) {
	var entries []indexer.Entry
	size := 0
	result, err := r.run(x.ctx, engine, func(key int64, body []byte) error {
		entries = append(entries, indexer.Entry{Key: key, Body: slices.Clone(body)})
		if size += len(body) + 16; size < replyBytes {
			return nil
		}
		full := entries
		entries, size = nil, 0
		return x.send(reply{Entries: full})
	})
	result.Entries = entries
	return result, err
}

// fill takes the batches of a rebuild, and acknowledges the start and each of them.
func (x *exchange) fill(w indexer.Writer) error {
	for {
		if err := x.send(reply{Done: true}); err != nil {
			return err
		}
		r, err := x.next()
		if err != nil || r.Op == opFinish {
			return err
		}
		if err := w.Apply(x.ctx, r.Batch); err != nil {
			return err
		}
	}
}
