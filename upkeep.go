package ocrsearch

import (
	"context"
	"sync"
	"time"
)

// upkeepPause keeps a job that fails, as on a full disk, from being tried in a tight loop.
const upkeepPause = 5 * time.Second

// upkeep runs, one at a time, the mending that an open archive finds to be needed.
type upkeep struct {
	ctx    context.Context
	cancel context.CancelFunc
	jobs   sync.WaitGroup

	mu   sync.Mutex
	busy bool
}

func (u *upkeep) start() { u.ctx, u.cancel = context.WithCancel(context.Background()) }

func (u *upkeep) stop() {
	u.mu.Lock()
	u.cancel()
	u.mu.Unlock()
	u.jobs.Wait()
}

// inBackground starts a job unless one is running: whatever still needs doing is noticed again.
func (a *Archive) inBackground(name string, job func(context.Context) error) {
	u := &a.upkeep
	u.mu.Lock()
	defer u.mu.Unlock()
	if u.busy || u.ctx.Err() != nil || a.folder.readOnly {
		return
	}
	u.busy = true
	u.jobs.Go(func() {
		if err := job(u.ctx); err != nil && u.ctx.Err() == nil {
			a.options.Logger.Warn(name+" failed", "error", err)
			_ = sleep(u.ctx, upkeepPause)
		}
		u.mu.Lock()
		defer u.mu.Unlock()
		u.busy = false
	})
}
