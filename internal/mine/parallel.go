package mine

import (
	"context"
	"runtime"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
)

// Each worker has buffers of a few megabytes, so their number is bounded.
const maxWorkers = 8

// inParallel does the jobs 0 to count-1 on every core. newWorker is called once for each goroutine.
func inParallel(ctx context.Context, count int, newWorker func() func(job int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(count, runtime.GOMAXPROCS(0), maxWorkers) {
		work := newWorker()
		group.Go(func() error {
			for job := int(taken.Add(1)) - 1; job < count && ctx.Err() == nil; job = int(taken.Add(1)) - 1 {
				if err := work(job); err != nil {
					return err
				}
			}
			return ctx.Err()
		})
	}
	return group.Wait()
}
