package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type outcome struct {
	status         int
	stdout, stderr string
}

func run(t testing.TB, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	status := execute(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

// succeed runs a command that must exit 0, and gives its standard output.
func succeed(t testing.TB, args ...string) string {
	t.Helper()
	o := run(t, "", args...)
	if o.status != 0 {
		t.Fatalf("%q exits %d: %s", args, o.status, o.stderr)
	}
	return o.stdout
}

// writeFile puts a file in a folder of its own, and gives its path.
func writeFile(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}
