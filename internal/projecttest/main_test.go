package projecttest

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

const (
	module      = "github.com/ocrsearch/ocrsearch"
	testVersion = "v0.0.1-test"
)

var (
	checkout string // the top of the source tree
	scratch  string // lasts as long as the tests
)

func TestMain(m *testing.M) {
	var err error
	if checkout, err = filepath.Abs("../.."); err != nil {
		log.Fatal(err)
	}
	if scratch, err = os.MkdirTemp("", "projecttest-"); err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "OCRSEARCH_") {
			_ = os.Unsetenv(name) // or the tests would write to the developer's own archive
		}
	}
	m.Run()
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// shell is a folder and additions to the environment.
type shell struct {
	dir string
	env []string
}

func (s shell) command(ctx context.Context, name string, args ...string) *exec.Cmd {
	command := exec.CommandContext(ctx, name, args...)
	command.Dir, command.Env, command.WaitDelay = s.dir, append(os.Environ(), s.env...), 5*time.Second
	return command
}

func (s shell) try(name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	defer cancel()
	command := s.command(ctx, name, args...)
	var complaints strings.Builder
	command.Stderr = &complaints
	output, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%.200s: %w\n%s", command, err, &complaints)
	}
	return strings.TrimSpace(string(output)), nil
}

// run gives a command's standard output.
func (s shell) run(t *testing.T, name string, args ...string) string {
	t.Helper()
	output, err := s.try(name, args...)
	must(t, err)
	return output
}

var unpackRelease = sync.OnceValues(func() (string, error) {
	target := runtime.GOOS + "/" + runtime.GOARCH
	archive, err := shell{dir: checkout}.try("go", "run", "./scripts/release", "-version", testVersion, "-targets", target, "-out", scratch)
	if err == nil {
		_, err = shell{dir: scratch}.try("tar", "-xf", archive)
	}
	return strings.TrimSuffix(strings.TrimSuffix(archive, ".tar.gz"), ".zip"), err
})

// released is the folder of this system's release archive, unpacked outside the checkout.
func released(t *testing.T) string {
	t.Helper()
	dir, err := unpackRelease()
	must(t, err)
	return dir
}
