package ocrsearch

import (
	"context"
	"sync"
	"sync/atomic"
	"time"
)

// upkeepPause keeps mending that fails, as on a full disk, from being tried in a tight loop.
const upkeepPause = 5 * time.Second

// upkeep runs the work that outlives the call which found it needed. Closing the archive ends it.
type upkeep struct {
	ctx     context.Context
	cancel  context.CancelFunc
	jobs    sync.WaitGroup
	mending atomic.Bool
	// stopping keeps a job from starting once stop waits.
	stopping sync.Mutex
}

func (u *upkeep) start() { u.ctx, u.cancel = context.WithCancel(context.Background()) }

func (u *upkeep) stop() {
	u.stopping.Lock()
	u.cancel()
	u.stopping.Unlock()
	u.jobs.Wait()
}

func (u *upkeep) spawn(job func(context.Context)) (started bool) {
	u.stopping.Lock()
	defer u.stopping.Unlock()
	if started = u.ctx.Err() == nil; started {
		u.jobs.Go(func() { job(u.ctx) })
	}
	return started
}

// inBackground starts mending unless some is under way: whatever still needs it is noticed again.
func (a *Archive) inBackground(name string, mend func(context.Context) error) {
	if a.folder.readOnly || !a.upkeep.mending.CompareAndSwap(false, true) {
		return
	}
	a.upkeep.spawn(func(ctx context.Context) {
		defer a.upkeep.mending.Store(false)
		if err := mend(ctx); err != nil && ctx.Err() == nil {
			a.options.Logger.Warn(name+" failed", "error", err)
			_ = sleep(ctx, upkeepPause)
		}
	})
}
