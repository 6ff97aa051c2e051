package web

import (
	"context"
	"crypto/rand"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"time"

	"github.com/ocrsearch/ocrsearch"
)

// keptJobs bounds both the jobs that may wait and the ended ones that are remembered.
const keptJobs = 20

type jobState string

const (
	jobWaiting jobState = "waiting"
	jobRunning jobState = "running"
	jobDone    jobState = "done"
	jobFailed  jobState = "failed"
)

// job is an import or a mining that outlasts the request which began it. It is kept in memory
// only: what an import stored is in the archive's log, and uploading again resumes it.
type job struct {
	ID       string                  `json:"id"`
	Kind     string                  `json:"kind"`
	Author   string                  `json:"author"`
	Began    time.Time               `json:"began"`
	State    jobState                `json:"state"`
	Files    int                     `json:"files,omitempty"`
	Progress ocrsearch.Progress      `json:"progress,omitzero"`
	Report   *ocrsearch.ImportReport `json:"report,omitempty"`
	Error    string                  `json:"error,omitempty"`
}

// Ended reports whether there is no more to wait for.
func (j job) Ended() bool { return j.State == jobDone || j.State == jobFailed }

// jobWork does a job. It is called even if the server is stopping, so that it can tidy up.
type jobWork func(ctx context.Context, progress func(ocrsearch.Progress)) (*ocrsearch.ImportReport, error)

// jobs runs one job at a time.
type jobs struct {
	ctx     context.Context
	stop    context.CancelFunc
	running sync.WaitGroup
	turn    sync.Mutex

	mu     sync.Mutex
	all    []*job
	closed bool
}

func newJobs() *jobs {
	ctx, stop := context.WithCancel(context.Background())
	return &jobs{ctx: ctx, stop: stop}
}

func (js *jobs) start(j job, logger *slog.Logger, work jobWork) (job, error) {
	js.mu.Lock()
	defer js.mu.Unlock()
	if len(js.all) >= keptJobs {
		if oldest := slices.IndexFunc(js.all, (*job).Ended); oldest >= 0 {
			js.all = slices.Delete(js.all, oldest, oldest+1)
		}
	}
	if js.closed || len(js.all) >= keptJobs {
		return j, unavailable("busy", "too many imports are waiting, or the server is stopping: try again later")
	}
	j.ID, j.Began, j.State = rand.Text(), time.Now().UTC().Truncate(time.Second), jobWaiting
	js.all = append(js.all, &j)
	js.running.Go(func() { js.run(&j, logger, work) })
	return j, nil
}

func (js *jobs) run(j *job, logger *slog.Logger, work jobWork) {
	js.turn.Lock()
	defer js.turn.Unlock()
	var (
		report *ocrsearch.ImportReport
		err    error
	)
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v", cause)
		}
		state, message := jobDone, ""
		if err != nil {
			state, message = jobFailed, err.Error()
			logger.Error("job failed", "kind", j.Kind, "staff", j.Author, "error", err)
		}
		js.change(func() { j.State, j.Report, j.Error = state, report, message })
	}()
	js.change(func() { j.State = jobRunning })
	report, err = work(js.ctx, func(p ocrsearch.Progress) { js.change(func() { j.Progress = p }) })
}

func (js *jobs) change(change func()) {
	js.mu.Lock()
	defer js.mu.Unlock()
	change()
}

// list gives copies, newest first.
func (js *jobs) list() []job {
	js.mu.Lock()
	defer js.mu.Unlock()
	list := make([]job, 0, len(js.all))
	for _, j := range slices.Backward(js.all) {
		list = append(list, *j)
	}
	return list
}

func (js *jobs) find(id string) (job, error) {
	for _, j := range js.list() {
		if j.ID == id {
			return j, nil
		}
	}
	return job{}, notFound("there is no such job; the server remembers its last %d until it stops", keptJobs)
}

func (js *jobs) close(ctx context.Context) {
	js.change(func() { js.closed = true })
	defer context.AfterFunc(ctx, js.stop)()
	js.running.Wait()
	js.stop()
}
