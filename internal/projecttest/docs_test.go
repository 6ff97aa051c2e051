package projecttest

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode"
)

func manualPages(t *testing.T) []string {
	readmes, _ := filepath.Glob(filepath.Join(checkout, "README*.md"))
	pages, _ := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if len(readmes) == 0 || len(pages) == 0 {
		t.Fatal("the manual is missing")
	}
	return append(readmes, pages...)
}

// page is a Markdown file, taken apart by its fences.
type page struct {
	prose string
	// script has the lines of the blocks fenced as sh where the page has them, and all others blank,
	// so that the shell's line numbers are the page's.
	script string
	// shown is the blocks fenced as console, which cannot be run here.
	shown string
}

func readPage(t *testing.T, path string) (p page) {
	content, err := os.ReadFile(path)
	must(t, err)
	var fenced bool
	var language, indent string
	for line := range strings.Lines(string(content)) {
		command := "\n"
		switch before, after, fence := strings.Cut(line, "```"); {
		case fence && strings.TrimSpace(before) == "":
			fenced, language, indent = !fenced, strings.TrimSpace(after), before
		case !fenced:
			p.prose += line
		case language == "sh":
			command = strings.TrimPrefix(line, indent)
		case language == "console":
			p.shown += line
		case language == "bash", language == "shell":
			t.Errorf("%s: fence commands as sh, or as console if no test can run them", path)
		}
		p.script += command
	}
	return p
}

// Each page's commands run in order, in a folder of the page's own that holds a copy of fixtures/.
func TestManualsCommandsRun(t *testing.T) {
	path := "PATH=" + released(t) + string(os.PathListSeparator) + os.Getenv("PATH")
	for _, file := range manualPages(t) {
		script := readPage(t, file).script
		if strings.TrimSpace(script) == "" {
			continue
		}
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			must(t, os.CopyFS(filepath.Join(dir, "fixtures"), os.DirFS(filepath.Join(checkout, "fixtures"))))
			// A reader of a pipe, such as head, may leave early: status 141 is no failure.
			trap := `set -o pipefail; trap 's=$?; [ $s = 141 ] || { echo "line $LINENO failed: $BASH_COMMAND" >&2; exit $s; }' ERR; `
			shell{dir: dir, env: []string{path, "HOME=" + dir}}.run(t, "bash", "-c", trap+script)
		})
	}
}

var (
	shownCommand = regexp.MustCompile(`(?m)(?:^\s*(?:\$ )?|\| |exec (?:-T )?ocrsearch )(?:\w+=\S+ )*(?:\./)?ocrsearch ([a-z][^|>#\n]*)`)
	commandWords = regexp.MustCompile(`^[a-z]+( [a-z]+\b)?`)
	longFlag     = regexp.MustCompile(` --[a-z-]+`)
)

// Commands that cannot be run must at least exist, with their flags.
func TestManualsOtherCommandsExist(t *testing.T) {
	program := filepath.Join(released(t), "ocrsearch")
	for _, file := range manualPages(t) {
		for _, shown := range shownCommand.FindAllStringSubmatch(strings.ReplaceAll(readPage(t, file).shown, "\\\n", " "), -1) {
			help, err := shell{}.try(program, append(strings.Fields(commandWords.FindString(shown[1])), "--help")...)
			if err != nil {
				t.Errorf("%s: %v", file, err)
			}
			for _, flag := range longFlag.FindAllString(shown[1], -1) {
				if !strings.Contains(help, flag+" ") {
					t.Errorf("%s: ocrsearch %s: there is no%s", file, shown[1], flag)
				}
			}
		}
	}
}

var (
	link     = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading  = regexp.MustCompile(`(?m)^#+ (.*)$`)
	codeSpan = regexp.MustCompile("`[^`\n]*`")
)

// anchor is a heading's name in a link, as GitHub makes it.
func anchor(heading string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-', r == '_', unicode.IsLetter(r), unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, heading)
}

func follow(t *testing.T, from, address string) error {
	target, err := url.Parse(address)
	if err != nil || target.IsAbs() {
		return err
	}
	path := from
	if target.Path != "" {
		path = filepath.Join(filepath.Dir(from), target.Path)
	}
	if _, err := os.Stat(path); err != nil || target.Fragment == "" {
		return err
	}
	for _, found := range heading.FindAllStringSubmatch(readPage(t, path).prose, -1) {
		if anchor(found[1]) == target.Fragment {
			return nil
		}
	}
	return fmt.Errorf("%s has no such heading", filepath.Base(path))
}

func TestManualsLinksLeadSomewhere(t *testing.T) {
	for _, file := range manualPages(t) {
		for _, found := range link.FindAllStringSubmatch(codeSpan.ReplaceAllString(readPage(t, file).prose, ""), -1) {
			if err := follow(t, file, found[1]); err != nil {
				t.Errorf("%s: the link to %s: %v", filepath.Base(file), found[1], err)
			}
		}
	}
}
