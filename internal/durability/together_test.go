//go:build unix

package durability

import (
	"maps"
	"os"
	"path/filepath"
	"testing"
)

func startAll(t *testing.T, commands []*command) {
	for _, c := range commands {
		check(t, c.Start())
	}
	for _, c := range commands {
		if err := c.Wait(); err != nil {
			t.Errorf("%q: %v\n%s", c.Args[1:], err, &c.stderr)
		}
	}
}

func TestManySearchesAtOnceMendAndAgree(t *testing.T) {
	dir := smallArchive(t)
	want := succeed(t, dir, runTopics...)
	models, err := filepath.Glob(filepath.Join(dir, "model-*"))
	check(t, err)
	for _, lost := range []string{"nothing", "index", filepath.Base(models[0])} {
		check(t, os.RemoveAll(filepath.Join(dir, lost)))
		searches := make([]*command, 8)
		for i := range searches {
			searches[i] = newCommand(t, dir, runTopics...)
		}
		startAll(t, searches)
		for _, c := range searches {
			if c.stdout.String() != want {
				t.Errorf("with %s lost, a search gives %q", lost, &c.stdout)
			}
		}
	}
}

func TestWritersAtOnceLoseNothing(t *testing.T) {
	together := smallArchive(t)
	inTurn := copyArchive(t, together)
	var commands []*command
	for _, args := range [][]string{
		{"index", "first.jsonl"}, {"index", "first.jsonl"}, {"delete", "p2640"}, {"mine"}, {"reindex"},
		{"decision", "accept", "港務局", "巷務局"}, {"account", "add", "editor"}, {"backup", "-"}, {"check"}, runTopics,
	} {
		succeed(t, inTurn, args...)
		commands = append(commands, newCommand(t, together, args...))
	}
	startAll(t, commands)
	succeed(t, together, "check")
	if !maps.Equal(readTruth(t, together), readTruth(t, inTurn)) {
		t.Error("the archive is not as if they had run in turn")
	}
}
