// Package testserver runs real OpenSearch nodes on loopback, for tests and measurements.
package testserver

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"sync"
)

// Node is a running OpenSearch node.
type Node struct {
	URL string
	// Transport is the address at which other nodes join this one.
	Transport string
	// Kill ends the node with no warning, as a power cut would, and removes its files.
	Kill func()
}

// Start starts a node with a heap of so many megabytes. Settings are name=value, and those of a
// node on its own come before them. The node also ends if this process does.
func Start(ctx context.Context, heap int, settings ...string) (*Node, error) {
	path, err := classPath(ctx)
	if err != nil {
		return nil, fmt.Errorf("fetching OpenSearch: %w", err)
	}
	home, err := os.MkdirTemp("", "opensearch-")
	if err != nil {
		return nil, err
	}
	args := []string{fmt.Sprintf("-Xmx%dm", heap), "-XX:+UseSerialGC"}
	if heap <= 512 {
		args = append(args, "-XX:TieredStopAtLevel=1") // a small node is short-lived: starting counts most
	}
	args = append(args, "-cp", path, "TestNode", "path.home="+home,
		"network.host=127.0.0.1", "http.port=0", "transport.port=0",
		"discovery.type=single-node", "discovery.initial_state_timeout=2m",
		"cluster.routing.allocation.disk.threshold_enabled=false", "indices.breaker.total.use_real_memory=false")
	command := exec.CommandContext(ctx, "java", append(args, settings...)...)
	node := &Node{Kill: sync.OnceFunc(func() {
		if command.Process != nil {
			_ = command.Process.Kill()
			_ = command.Wait()
		}
		_ = os.RemoveAll(home)
	})}
	if err := node.await(command); err != nil {
		node.Kill()
		return nil, fmt.Errorf("starting OpenSearch: %w", err)
	}
	return node, nil
}

// await starts the command and reads its output up to the line with the node's addresses.
func (n *Node) await(command *exec.Cmd) error {
	if _, err := command.StdinPipe(); err != nil {
		return err
	}
	output, err := command.StdoutPipe()
	if err != nil {
		return err
	}
	command.Stderr = command.Stdout
	if err := command.Start(); err != nil {
		return err
	}
	var log strings.Builder
	for lines := bufio.NewScanner(output); lines.Scan(); {
		var address string
		if _, err := fmt.Sscanf(lines.Text(), "listening %s %s", &address, &n.Transport); err == nil {
			n.URL = "http://" + address
			go func() { _, _ = io.Copy(io.Discard, output) }()
			return nil
		}
		log.WriteString(lines.Text() + "\n")
	}
	return fmt.Errorf("the node ended:\n%s", &log)
}
