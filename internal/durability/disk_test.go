//go:build unix

package durability

import (
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
)

// smallArchive has some pages and some staff work.
func smallArchive(t *testing.T) string {
	dir, err := os.MkdirTemp(work, "archive")
	check(t, err)
	succeed(t, dir, "index", "second.jsonl")
	succeed(t, dir, "decision", "import", "decisions.csv")
	return dir
}

// withRoomFor lets no file of the command grow past a size, which needs no privilege and fails
// its writes as a full disk does.
func (c *command) withRoomFor(t *testing.T, kilobytes int) *command {
	shell, err := exec.LookPath("sh")
	check(t, err)
	c.Path, c.Args = shell, append([]string{"sh", "-c", fmt.Sprintf(`ulimit -f %d && exec "$@"`, 2*kilobytes), "sh"}, c.Args...)
	return c
}

func TestAFullDiskHarmsNothing(t *testing.T) {
	start := smallArchive(t)
	s, unbroken := step{gradual: true, before: readTruth(t, start)}, copyArchive(t, start)
	succeed(t, unbroken, "index", "first.jsonl")
	s.after, s.results = readTruth(t, unbroken), succeed(t, unbroken, runTopics...)

	// The smallest stops the opening, the next the store's first transaction, the last a later write.
	for _, kilobytes := range []int{0, 200, 900} {
		t.Run(fmt.Sprint(kilobytes, " kB"), func(t *testing.T) {
			dir := copyArchive(t, start)
			newCommand(t, dir, "index", "first.jsonl").withRoomFor(t, kilobytes).fail(t, "disk is full")
			s.checkWhatIsLeft(t, readTruth(t, dir), false)
			succeed(t, dir, "check")
			succeed(t, dir, "index", "first.jsonl")
			if !maps.Equal(readTruth(t, dir), s.after) || succeed(t, dir, runTopics...) != s.results {
				t.Error("with room again, the import does not end as an unbroken one does")
			}
		})
	}

	backups := t.TempDir()
	for _, args := range [][]string{{"mine"}, {"reindex"}, {"backup", filepath.Join(backups, "backup")}} {
		newCommand(t, unbroken, args...).withRoomFor(t, 64).fail(t, "disk is full")
		if files, _ := os.ReadDir(backups); len(files) > 0 || succeed(t, unbroken, runTopics...) != s.results {
			t.Errorf("%s changed the results, or left %v", args[0], files)
		}
	}
	succeed(t, unbroken, "check")
}

// nobody is the customary number of the user with no rights.
const nobody = 65534

// unprivileged matters when the tests run as root, whom no permission stops.
func (c *command) unprivileged() *command {
	if os.Geteuid() == 0 {
		c.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: nobody, Gid: nobody}}
	}
	return c
}

func setModes(t *testing.T, dir string, folders, files fs.FileMode) {
	check(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		} else if entry.IsDir() {
			return os.Chmod(path, folders)
		}
		return os.Chmod(path, files)
	}))
}

func TestAReadOnlyFolderIsSearchedButNotChanged(t *testing.T) {
	dir := smallArchive(t)
	results, held := succeed(t, dir, runTopics...), readTruth(t, dir)
	reader := func(args ...string) *command { return newCommand(t, dir, args...).unprivileged() }
	remove := func(pattern string) {
		setModes(t, dir, 0o755, 0o644)
		paths, err := filepath.Glob(filepath.Join(dir, pattern))
		check(t, err)
		check(t, os.RemoveAll(paths[0]))
		setModes(t, dir, 0o555, 0o444)
	}
	setModes(t, dir, 0o555, 0o444)
	defer setModes(t, dir, 0o755, 0o644)

	if reader(runTopics...).succeed(t) != results {
		t.Error("the results differ")
	}
	reader("check").succeed(t)
	reader("backup", "-").succeed(t)
	for _, args := range [][]string{{"index", "first.jsonl"}, {"mine"}, {"reindex"}, {"delete", "p2600"}, {"undo", "2"}, {"account", "add", "editor"}} {
		reader(args...).fail(t, "read-only")
	}
	newCommand(t, filepath.Join(dir, "new"), "index", "first.jsonl").unprivileged().fail(t, "permission denied")

	remove("model-*")
	if reader(runTopics...).succeed(t) != results {
		t.Error("with a model mined in memory, the results differ")
	}
	remove("index")
	reader(runTopics...).fail(t, "the index must be made again")
	if !maps.Equal(readTruth(t, dir), held) {
		t.Error("the store was changed")
	}
}

func TestADamagedStoreIsNamedAndLeftAlone(t *testing.T) {
	dir := smallArchive(t)
	path := filepath.Join(dir, "archive.db")
	content, err := os.ReadFile(path)
	check(t, err)
	const page = 4096
	clear(content[page:])
	check(t, os.WriteFile(path, content, 0o600))
	for _, args := range [][]string{{"check"}, {"check", "--repair"}, {"search", "港"}, {"index", "first.jsonl"}, {"backup", "-"}} {
		newCommand(t, dir, args...).fail(t, "ocrsearch restore")
	}
	if now, err := os.ReadFile(path); err != nil || string(now) != string(content) {
		t.Errorf("the damaged store was written to (%v)", err)
	}
}
