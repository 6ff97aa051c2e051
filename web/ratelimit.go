package web

import (
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// maxLimited bounds a limiter's memory at a few megabytes.
const maxLimited = 20_000

// limiter lets each key do a thing burst times, and once more for each interval that passes.
type limiter struct {
	burst    int
	interval time.Duration

	mu      sync.Mutex
	buckets map[string]*rate.Limiter
}

func newLimiter(burst int, interval time.Duration) *limiter {
	return &limiter{burst: burst, interval: interval, buckets: map[string]*rate.Limiter{}}
}

// take spends one turn, or refuses with 429. Its result gives the turn back.
func (l *limiter) take(key string) (giveBack func(), err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	now := time.Now()
	bucket := l.buckets[key]
	if bucket == nil {
		if len(l.buckets) >= maxLimited {
			l.forgetSome(now)
		}
		bucket = rate.NewLimiter(rate.Every(l.interval), l.burst)
		l.buckets[key] = bucket
	}
	turn := bucket.ReserveN(now, 1)
	if wait := turn.DelayFrom(now); wait > 0 {
		turn.CancelAt(now)
		return nil, tooOften(wait)
	}
	return func() { turn.CancelAt(now) }, nil
}

// forgetSome drops the keys that are far from their limit, and then others until half the room is free.
func (l *limiter) forgetSome(now time.Time) {
	for key, bucket := range l.buckets {
		if bucket.TokensAt(now) >= float64(l.burst)/2 {
			delete(l.buckets, key)
		}
	}
	for key := range l.buckets {
		if len(l.buckets) <= maxLimited/2 {
			return
		}
		delete(l.buckets, key)
	}
}
