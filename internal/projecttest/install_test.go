package projecttest

import (
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

// mainJob imports the demo's pages and finds more of a term than was read rightly, far from the checkout.
func mainJob(t *testing.T, program string) {
	t.Helper()
	here := shell{dir: t.TempDir()}
	if got := here.run(t, program, "--version"); !strings.Contains(got, " "+testVersion+" ") {
		t.Errorf("--version: %s", got)
	}
	must(t, os.CopyFS(filepath.Join(here.dir, "pages"), os.DirFS(filepath.Join(checkout, "fixtures", "demo", "archive"))))
	must(t, os.WriteFile(filepath.Join(here.dir, "topics.tsv"), []byte("1\t漁業合作社\n"), 0o600))
	here.run(t, program, "index", "--data", "archive", "pages")
	hits := func(mode string) int {
		return strings.Count(here.run(t, program, "run", "--data", "archive", "--topics", "topics.tsv", "--mode", mode), "Q0")
	}
	if exact, balanced := hits("exact"), hits("balanced"); exact == 0 || balanced <= exact {
		t.Errorf("%d exact hits and %d balanced", exact, balanced)
	}
}

func TestReleaseArchive(t *testing.T) {
	dir := released(t)
	mainJob(t, filepath.Join(dir, "ocrsearch"))
	for name, words := range map[string]string{
		"LICENSE": "MIT", "NOTICE": "", "README.md": "ocrsearch", "docs/installing.md": "Docker",
		"THIRD-PARTY-LICENSES.txt": "github.com/blevesearch/bleve/v2@",
	} {
		if content, err := os.ReadFile(filepath.Join(dir, name)); err != nil || !strings.Contains(string(content), words) {
			t.Errorf("%s lacks %q: %v", name, words, err)
		}
	}
	archive, err := os.ReadFile(dir + ".tar.gz")
	must(t, err)
	sums, err := os.ReadFile(filepath.Join(scratch, "SHA256SUMS"))
	must(t, err)
	if want := fmt.Sprintf("%x  %s.tar.gz\n", sha256.Sum256(archive), filepath.Base(dir)); string(sums) != want {
		t.Errorf("SHA256SUMS is %q, want %q", sums, want)
	}
}

// publish commits the source to a repository of its own, and gives the environment in which the go
// command fetches the module from there. Other modules come from the usual cache, but through a
// fresh one, so that the made-up version is not left in it.
var publish = sync.OnceValues(func() ([]string, error) {
	repository := filepath.Join(scratch, "repository")
	git := shell{dir: checkout, env: []string{"GIT_DIR=" + repository, "GIT_WORK_TREE=" + checkout, "GIT_CONFIG_GLOBAL=" + os.DevNull}}
	for _, step := range [][]string{
		{"init", "--quiet"},
		{"add", "--all"},
		{"-c", "user.name=test", "-c", "user.email=test@example.org", "commit", "--quiet", "--message", "Test"},
		{"tag", testVersion},
	} {
		if _, err := git.try("git", step...); err != nil {
			return nil, err
		}
	}
	settings, err := shell{}.try("go", "env", "GOMODCACHE", "GOPROXY", "GOFLAGS")
	usual := strings.Split(settings+"\n\n", "\n")
	return []string{
		"GIT_CONFIG_COUNT=1", "GIT_CONFIG_KEY_0=url.file://" + repository + ".insteadOf", "GIT_CONFIG_VALUE_0=https://" + module,
		"GIT_ALLOW_PROTOCOL=file", "GOPRIVATE=" + filepath.Dir(module), "GOSUMDB=off", "GOWORK=off", "CGO_ENABLED=0",
		"GOMODCACHE=" + filepath.Join(scratch, "modules"),
		"GOPROXY=file://" + usual[0] + "/cache/download," + usual[1],
		"GOFLAGS=" + usual[2] + " -modcacherw -trimpath",
	}, err
})

func elsewhere(t *testing.T) shell {
	t.Helper()
	env, err := publish()
	must(t, err)
	dir := t.TempDir()
	return shell{dir: dir, env: append([]string{"GOBIN=" + dir}, env...)}
}

func TestGoInstall(t *testing.T) {
	here := elsewhere(t)
	here.run(t, "go", "install", module+"/cmd/ocrsearch@"+testVersion)
	mainJob(t, filepath.Join(here.dir, "ocrsearch"))
}

func TestPluginInAnotherModule(t *testing.T) {
	here := elsewhere(t)
	must(t, os.CopyFS(here.dir, os.DirFS("testdata/plugin")))
	here.run(t, "go", "mod", "init", "example.org/catalogue")
	here.run(t, "go", "get", module+"/expansion@"+testVersion)
	here.run(t, "go", "build", "-o", "catalogue", ".")
	if got, want := here.run(t, filepath.Join(here.dir, "catalogue")), "misread right"; got != want {
		t.Errorf("the program found %q, want %q", got, want)
	}
	linked := here.run(t, "go", "version", "-m", "catalogue")
	if !strings.Contains(linked, module+"\t"+testVersion) {
		t.Errorf("the plugin is not among:\n%s", linked)
	}
	for _, name := range heavy {
		if strings.Contains(linked, name) {
			t.Errorf("the plugin brings in %s", name)
		}
	}
}

func TestShellCompletion(t *testing.T) {
	here := shell{dir: t.TempDir(), env: []string{"PATH=" + released(t) + string(os.PathListSeparator) + os.Getenv("PATH")}}
	here.run(t, "bash", "-ec", "source <(ocrsearch completion bash); complete -p ocrsearch")
	// The scripts of all four shells ask the program itself, through this command.
	for typed, want := range map[string]string{
		"ind":                "index",
		"index --da":         "--data",
		"index --engine op":  "opensearch",
		"search --mode bala": "balanced",
		"run --mode bala":    "balanced",
		"correct --method v": "viterbi",
	} {
		if got := here.run(t, "bash", "-c", "ocrsearch __complete "+typed); !strings.Contains(got, want) {
			t.Errorf("%q is completed to %q, want %s", typed, got, want)
		}
	}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	program := filepath.Join(released(t), "ocrsearch")
	var check func(words ...string)
	check = func(words ...string) {
		help := shell{}.run(t, program, append(slices.Clone(words), "--help")...)
		if !strings.Contains(help, " [command]") {
			if !strings.Contains(help, "Examples:") {
				t.Errorf("ocrsearch %s has no example", strings.Join(words, " "))
			}
			return
		}
		for line := range strings.Lines(shell{}.run(t, program, slices.Concat([]string{"__complete"}, words, []string{""})...)) {
			if name, _, described := strings.Cut(line, "\t"); described && name != "help" && name != "completion" {
				check(append(slices.Clone(words), name)...)
			}
		}
	}
	check()
}
