// Command release builds the release archives, from the top of a checkout:
//
//	go run ./scripts/release
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const (
	program        = "./cmd/ocrsearch"
	defaultTargets = "linux/amd64,linux/arm64,darwin/amd64,darwin/arm64,windows/amd64"
)

func main() {
	log.SetFlags(0)
	version := flag.String("version", "", "the version to name and stamp (default: git describe)")
	out := flag.String("out", "dist", "the folder for the archives")
	targets := flag.String("targets", defaultTargets, "the systems to build for")
	flag.Parse()
	if err := release(*version, *out, strings.Split(*targets, ",")); err != nil {
		log.Fatal("release: ", err)
	}
}

func release(version, out string, targets []string) error {
	if version == "" {
		described, err := output(exec.Command("git", "describe", "--tags", "--always", "--dirty"))
		if err != nil {
			return fmt.Errorf("give -version: %w", err)
		}
		version = described
	}
	if err := os.MkdirAll(out, 0o755); err != nil {
		return err
	}
	var sums bytes.Buffer
	for _, name := range targets {
		system, processor, ok := strings.Cut(name, "/")
		if !ok {
			return fmt.Errorf("%q is not a target such as linux/amd64", name)
		}
		file, archive, err := target{system, processor}.build(version)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := os.WriteFile(filepath.Join(out, file), archive, 0o644); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), file)
		fmt.Println(filepath.Join(out, file))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), sums.Bytes(), 0o644)
}

type target struct{ system, processor string }

func (t target) goCommand(args ...string) *exec.Cmd {
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+t.system, "GOARCH="+t.processor)
	return command
}

// build gives the name and content of a target's archive.
func (t target) build(version string) (string, []byte, error) {
	stage, err := os.MkdirTemp("", "release-")
	if err != nil {
		return "", nil, err
	}
	defer func() { _ = os.RemoveAll(stage) }()
	name := fmt.Sprintf("ocrsearch-%s-%s-%s", version, t.system, t.processor)
	dir := filepath.Join(stage, name)
	if err := copyManual(dir); err != nil {
		return "", nil, err
	}
	if _, err := output(t.goCommand("build", "-trimpath", "-ldflags", "-s -w -X main.release="+version, "-o", dir, program)); err != nil {
		return "", nil, err
	}
	licences, err := t.licenceTexts()
	if err != nil {
		return "", nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, "THIRD-PARTY-LICENSES.txt"), licences, 0o644); err != nil {
		return "", nil, err
	}
	pack, extension := packTar, ".tar.gz"
	if t.system == "windows" {
		pack, extension = packZip, ".zip"
	}
	var archive bytes.Buffer
	err = pack(&archive, os.DirFS(stage))
	return name + extension, archive.Bytes(), err
}

func copyManual(dir string) error {
	if err := os.CopyFS(filepath.Join(dir, "docs"), os.DirFS("docs")); err != nil {
		return fmt.Errorf("run this from the top of the checkout: %w", err)
	}
	readmes, _ := filepath.Glob("README*")
	for _, name := range append(readmes, "LICENSE", "NOTICE") {
		content, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dir, name), content, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func output(command *exec.Cmd) (string, error) {
	var complaints bytes.Buffer
	command.Stderr = &complaints
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", command, err, &complaints)
	}
	return strings.TrimSpace(string(out)), nil
}
