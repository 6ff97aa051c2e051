//go:build unix

package durability

import (
	"flag"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

var (
	kills = flag.Int("kills", 8, "how many times to kill the binary; the full round is 100")
	seed  = flag.Uint64("kill-seed", 1, "the seed of the moments at which it is killed")
)

// step is a command of a day's work, and what an unbroken run of it does.
type step struct {
	args []string
	// gradual says that it stores a part at a time. The others store all or nothing.
	gradual bool
	// doneAlready is what it may answer when it is run again, in place of success.
	doneAlready string

	start         string // the folder as the step found it
	took          time.Duration
	before, after truth
	results       string
}

func daysWork() []*step {
	return []*step{
		{args: []string{"index", "first.jsonl"}, gradual: true},
		{args: []string{"decision", "import", "decisions.csv"}},
		{args: []string{"corrections", "apply", "--confusion", "略=路"}},
		{args: []string{"index", "second.jsonl"}, gradual: true},
		{args: []string{"delete", "p1", "p2", "p3"}},
		{args: []string{"mine", "--clean", "clean.txt"}},
		{args: []string{"undo", "3"}, doneAlready: "undone already"},
		{args: []string{"reindex"}},
	}
}

func TestKilledAtAnyMomentNothingIsLost(t *testing.T) {
	steps, dir := daysWork(), filepath.Join(t.TempDir(), "archive")
	for _, s := range steps {
		s.start, s.before = copyArchive(t, dir), readTruth(t, dir)
		began := time.Now()
		succeed(t, dir, s.args...)
		s.took, s.after, s.results = time.Since(began), readTruth(t, dir), succeed(t, dir, runTopics...)
		if derivedOnly := s.args[0] == "mine" || s.args[0] == "reindex"; maps.Equal(s.before, s.after) != derivedOnly {
			t.Fatalf("%q does not change what it should", s.args)
		} else if s.results == "" {
			t.Fatal("the topics find nothing, so they would show no loss")
		}
	}
	random := rand.New(rand.NewPCG(*seed, 0))
	for i := range *kills {
		s := steps[i%len(steps)]
		share, searchFirst := random.Float64(), random.IntN(2) == 0
		t.Run(strings.Join(s.args, " "), func(t *testing.T) {
			// A command that ends first is tried again with an earlier kill.
			for delay := time.Duration(share * float64(s.took)); !s.killAndRecover(t, delay, searchFirst); {
				delay = delay * 2 / 3
			}
		})
	}
}

func (s *step) killAndRecover(t *testing.T, delay time.Duration, searchFirst bool) (killed bool) {
	dir := copyArchive(t, s.start)
	c := newCommand(t, dir, s.args...)
	check(t, c.Start())
	timer := time.AfterFunc(delay, func() { _ = c.Process.Kill() })
	err := c.Wait()
	if timer.Stop(); c.ProcessState.Exited() {
		check(t, err)
		return false
	}
	t.Logf("killed after %v of %v", delay, s.took)

	left := readTruth(t, dir)
	s.checkWhatIsLeft(t, left, c.stdout.Len() > 0)
	if len(left) > 1 {
		succeed(t, dir, "check")
		if searchFirst {
			succeed(t, dir, runTopics...)
		}
	}
	if again := newCommand(t, dir, s.args...); s.doneAlready != "" && maps.Equal(left, s.after) {
		again.fail(t, s.doneAlready)
	} else {
		again.succeed(t)
	}
	if !maps.Equal(readTruth(t, dir), s.after) || succeed(t, dir, runTopics...) != s.results {
		t.Error("running it again does not give what an unbroken run does")
	}
	if report := succeed(t, dir, "check"); strings.Contains(report, "interrupted") {
		t.Error(report)
	}
	return true
}

func (s *step) checkWhatIsLeft(t *testing.T, left truth, acknowledged bool) {
	switch {
	case maps.Equal(left, s.after):
	case acknowledged:
		t.Error("it said that it was done, and it was not")
	case !s.gradual && !maps.Equal(left, s.before):
		t.Error("it was half done")
	default:
		for _, ids := range []truth{left, s.before} {
			for id := range ids {
				if left[id] != s.before[id] && left[id] != s.after[id] {
					t.Errorf("%q is now %q", id, left[id])
				}
			}
		}
	}
}

func TestAKilledBackupLeavesTheOldOneWhole(t *testing.T) {
	dir, backup := smallArchive(t), filepath.Join(t.TempDir(), "backup")
	began := time.Now()
	succeed(t, dir, "backup", backup)
	took := time.Since(began)
	for tenths := range time.Duration(10) {
		c := newCommand(t, dir, "backup", "--force", backup)
		check(t, c.Start())
		time.Sleep(took * tenths / 10)
		_ = c.Process.Kill() // it may have ended
		_ = c.Wait()
	}
	restored := filepath.Join(t.TempDir(), "restored")
	succeed(t, restored, "restore", backup)
	if !maps.Equal(readTruth(t, restored), readTruth(t, dir)) || succeed(t, restored, runTopics...) != succeed(t, dir, runTopics...) {
		t.Error("the restored archive differs")
	}
}
