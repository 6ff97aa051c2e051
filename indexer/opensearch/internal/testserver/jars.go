package testserver

import (
	"context"
	"crypto/sha256"
	_ "embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
)

var (
	//go:embed java/pom.xml
	pom string
	//go:embed java/TestNode.java
	launcher string
)

// Missing names a tool that starting a node needs and the PATH lacks, or is empty.
func Missing() string {
	for _, tool := range []string{"java", "javac", "mvn"} {
		if _, err := exec.LookPath(tool); err != nil {
			return tool
		}
	}
	return ""
}

// classPath fetches the server's jars with Maven and compiles the launcher, once, into the user's cache.
func classPath(ctx context.Context) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	version := sha256.Sum256([]byte(pom + launcher))
	dir := filepath.Join(cache, "ocrsearch", fmt.Sprintf("opensearch-%x", version[:6]))
	if _, err = os.Stat(dir); err != nil {
		err = prepare(ctx, dir)
	}
	return dir + string(os.PathListSeparator) + filepath.Join(dir, "jars", "*"), err
}

func prepare(ctx context.Context, dir string) error {
	if err := os.MkdirAll(filepath.Dir(dir), 0o750); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), "preparing-")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(work) }()
	for name, content := range map[string]string{"pom.xml": pom, "TestNode.java": launcher} {
		if err := os.WriteFile(filepath.Join(work, name), []byte(content), 0o600); err != nil {
			return err
		}
	}
	for _, step := range [][]string{
		{"mvn", "--batch-mode", "--quiet", "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy-dependencies", "-DincludeScope=runtime", "-DoutputDirectory=jars"},
		{"javac", "-proc:none", "-cp", filepath.Join("jars", "*"), "TestNode.java"},
	} {
		command := exec.CommandContext(ctx, step[0], step[1:]...)
		command.Dir = work
		if output, err := command.CombinedOutput(); err != nil {
			return fmt.Errorf("%s: %w\n%s", step[0], err, output)
		}
	}
	if err := os.Rename(work, dir); err != nil {
		_, err = os.Stat(dir) // another process may have been quicker
		return err
	}
	return nil
}
