package projecttest

// These tests need no Docker engine. They run what the image would run, outside a container.

import (
	"encoding/json"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/goccy/go-yaml"
)

// dockerfile gives the arguments of each kind of instruction, in order.
func dockerfile(t *testing.T) map[string][]string {
	content, err := os.ReadFile(filepath.Join(checkout, "Dockerfile"))
	must(t, err)
	instructions := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(content), "\\\n", "")) {
		if name, arguments, ok := strings.Cut(strings.TrimSpace(line), " "); ok {
			instructions[name] = append(instructions[name], arguments)
		}
	}
	return instructions
}

func execForm(t *testing.T, arguments string) (words []string) {
	must(t, json.Unmarshal([]byte(arguments[max(0, strings.Index(arguments, "[")):]), &words))
	return words
}

type service struct {
	Profiles, Ports, Volumes []string
	Healthcheck              struct{ Test []string }
}

func composeServices(t *testing.T) map[string]service {
	content, err := os.ReadFile(filepath.Join(checkout, "docker-compose.yml"))
	must(t, err)
	var file struct{ Services map[string]service }
	must(t, yaml.Unmarshal(content, &file))
	return file.Services
}

func TestDockerFilesAgree(t *testing.T) {
	image, services := dockerfile(t), composeServices(t)
	if user := image["USER"]; len(user) != 1 || user[0] == "0" || user[0] == "root" {
		t.Errorf("the image runs as %v", user)
	}
	if volume := "archive:" + image["VOLUME"][0]; !slices.Contains(services["ocrsearch"].Volumes, volume) || !slices.Contains(image["ENV"], "OCRSEARCH_DATA="+image["VOLUME"][0]) {
		t.Errorf("the archive is not kept in %s", volume)
	}
	if ports := services["ocrsearch"].Ports; len(ports) != 1 || !strings.HasSuffix(ports[0], ":"+image["EXPOSE"][0]) {
		t.Errorf("the ports are %v", ports)
	}
	if cluster := services["opensearch"]; len(cluster.Ports) > 0 || !slices.Equal(cluster.Profiles, []string{"opensearch"}) {
		t.Errorf("OpenSearch, which has no password, must be optional and unpublished: %+v", cluster)
	}
	goVersion := shell{dir: checkout}.run(t, "go", "list", "-m", "-f", "{{.GoVersion}}")
	if want := "golang:" + strings.Join(strings.Split(goVersion, ".")[:2], ".") + "-"; !strings.Contains(image["FROM"][0], want) {
		t.Errorf("go.mod needs %s, but the image is built FROM %s", want, image["FROM"][0])
	}
}

func TestDockerCommandBecomesHealthyAndStops(t *testing.T) {
	image := dockerfile(t)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	address := listener.Addr().String()
	must(t, listener.Close())
	port := image["EXPOSE"][0]
	outside := strings.NewReplacer("0.0.0.0:"+port, address, "127.0.0.1:"+port, address, "="+image["VOLUME"][0], "="+t.TempDir())

	container := shell{dir: t.TempDir()}
	for _, variable := range image["ENV"] {
		if strings.HasPrefix(variable, "OCRSEARCH_") {
			container.env = append(container.env, outside.Replace(variable))
		}
	}
	program := filepath.Join(released(t), execForm(t, image["ENTRYPOINT"][0])[0])
	server := container.command(t.Context(), program, execForm(t, image["CMD"][0])...)
	var log strings.Builder
	server.Stderr = &log
	must(t, server.Start())

	for _, check := range [][]string{execForm(t, image["HEALTHCHECK"][0]), composeServices(t)["ocrsearch"].Healthcheck.Test[1:]} {
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(100 * time.Millisecond) {
			_, err := container.try(check[0], strings.Fields(outside.Replace(strings.Join(check[1:], " ")))...)
			if err == nil {
				break
			}
			if time.Now().After(deadline) {
				_, _ = server.Process.Kill(), server.Wait()
				t.Fatalf("%v\n%s", err, &log)
			}
		}
	}
	// As `docker compose exec` would, beside the server.
	must(t, os.WriteFile(filepath.Join(container.dir, "page.txt"), []byte("解放台湾"), 0o600))
	container.run(t, program, "index", "page.txt")
	if found := container.run(t, "curl", "--fail", "--silent", "--get", "--data-urlencode", "q=台灣", "http://"+address+"/api/v1/search"); !strings.Contains(found, `"total":1`) {
		t.Errorf("the server answers %s", found)
	}
	must(t, server.Process.Signal(syscall.SIGTERM))
	if err := server.Wait(); err != nil {
		t.Errorf("stopping: %v\n%s", err, &log)
	}
}
