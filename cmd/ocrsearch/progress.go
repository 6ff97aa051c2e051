package main

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/ocrsearch/ocrsearch"
)

// How often progress is shown: in place on a terminal, and as lines in a log.
const (
	terminalInterval = 100 * time.Millisecond
	plainInterval    = 5 * time.Second
	barWidth         = 16
)

// progressPrinter shows progress on standard error. Messages written through it stay readable.
type progressPrinter struct {
	w        io.Writer
	terminal bool
	began    time.Time

	mu      sync.Mutex
	shownAt time.Time
	latest  ocrsearch.Progress
	// shown is the length of the line that stands on the terminal.
	shown int
}

func newProgressPrinter(w io.Writer) *progressPrinter {
	return &progressPrinter{w: w, terminal: isTerminal(w), began: time.Now(), shownAt: time.Now()}
}

func isTerminal(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (p *progressPrinter) show(progress ocrsearch.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	interval := plainInterval
	if p.terminal {
		interval = terminalInterval
	}
	moved := progress.Stage != ocrsearch.StageReading && (progress.Stage != p.latest.Stage || p.terminal)
	if p.latest = progress; !moved && time.Since(p.shownAt) < interval {
		return
	}
	p.shownAt = time.Now()
	line := describeProgress(progress, time.Since(p.began), p.terminal)
	if !p.terminal {
		_, _ = fmt.Fprintln(p.w, line)
		return
	}
	_, _ = fmt.Fprintf(p.w, "\r%-*s", p.shown, line)
	p.shown = len(line)
}

func describeProgress(p ocrsearch.Progress, elapsed time.Duration, bar bool) string {
	if p.Stage != ocrsearch.StageReading {
		return strings.TrimSuffix(string(p.Stage)+": "+p.Step, ": ")
	}
	line := fmt.Sprintf("%s, %.0f a second", counted(p.Documents, "document"), float64(p.Documents)/elapsed.Seconds())
	if p.Total <= 0 || p.Done <= 0 {
		return "reading: " + line
	}
	share := min(1, float64(p.Done)/float64(p.Total))
	left := time.Duration(float64(elapsed) * (1 - share) / share).Round(time.Second)
	line = fmt.Sprintf("%.0f%%, %s, %v left", 100*share, line, left)
	if bar {
		line = fmt.Sprintf("[%-*s] %s", barWidth, strings.Repeat("=", int(share*barWidth)), line)
	}
	return "reading: " + line
}

// Write puts a message above the progress line.
func (p *progressPrinter) Write(message []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.shown > 0 {
		_, _ = fmt.Fprintf(p.w, "\r%*s\r", p.shown, "")
		p.shown = 0
	}
	return p.w.Write(message)
}

// clear takes the progress line off the terminal.
func (p *progressPrinter) clear() { _, _ = p.Write(nil) }
