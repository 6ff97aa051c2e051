package indexer_test

import (
	"errors"
	"math/rand/v2"
	"syscall"
	"testing"

	"github.com/ocrsearch/ocrsearch/indexer"
	"github.com/ocrsearch/ocrsearch/indexer/internal/enginetest"
	"github.com/ocrsearch/ocrsearch/internal/probe"
)

// withFullDisk runs a change while no file of this process may grow past a size.
func withFullDisk(t *testing.T, size uint64, change func() error) {
	t.Helper()
	var limit syscall.Rlimit
	must(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &limit))
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: size, Max: limit.Max}))
	err := change()
	must(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &limit))
	if err == nil || errors.Is(err, indexer.ErrDamaged) {
		t.Fatalf("on a full disk: %v", err)
	}
}

func TestFullDiskChangesNothing(t *testing.T) {
	const megabyte = 1 << 20
	random := rand.New(rand.NewPCG(4, 4))
	heavy := func(key, megabytes int64) indexer.Batch {
		return indexer.Batch{Mark: "heavy", Put: []indexer.Entry{{Key: key, Body: noise(random, megabytes*megabyte)}}}
	}
	engine := open(t, t.TempDir(), indexer.BleveOptions{})
	var model enginetest.Model
	for key := range int64(5) {
		model.Apply(t, engine, heavy(key+1, 1))
	}
	for _, change := range []func() error{
		func() error { return engine.Apply(t.Context(), heavy(9, 5)) },
		func() error { return engine.Compact(t.Context()) },
		func() error {
			return engine.Rebuild(t.Context(), func(w indexer.Writer) error { return w.Apply(t.Context(), heavy(9, 5)) })
		},
	} {
		withFullDisk(t, 4*megabyte, change)
		model.Check(t, engine, probe.Everything())
	}
	model.Apply(t, engine, heavy(9, 5))
	must(t, engine.Compact(t.Context()))
	model.Check(t, engine, probe.Everything())
}
