package format

// One goroutine plans: it turns files into jobs, in order, and starts each on its own goroutine
// when a core is free. Every job has a short channel of events, and the caller drains the jobs in
// the order planned. So the order never depends on timing, and a job that runs ahead soon waits.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/input"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// eventsAhead is small because one event may hold a large document.
const eventsAhead = 16

// session is what the jobs of one call share.
type session struct {
	ctx     context.Context
	options Options
	names   namer
	queue   chan *job
	running sync.WaitGroup
	// cores has a place for each image that is being decoded or recognised.
	cores     chan struct{}
	tesseract func() (*tesseract, error)
}

// job is the reading of one file.
type job struct {
	*session
	file   *file
	source Source
	events chan Event
	// content is open while the file is parsed.
	content *content
	// images and sheets are those that the file's documents may have; row is the whole file's.
	images       []*file
	imagesByStem map[string][]*file
	sheets       sheetList
	row          *sheetRow
	// namesakes is shared by the files that may be copies of one another, and nil for any other.
	namesakes textsRead
	// usual is how the first page of a scan was read, which the others try first.
	usual recognition
	// unread has the pages of a PDF that need Tesseract, which could not be had for unreadCause.
	unread      []int
	unreadCause error
	// reached is closed when every earlier job is over.
	reached chan struct{}
}

func run(ctx context.Context, options Options, list func() (*tree, error)) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		err := options.Validate()
		var files *tree
		if err == nil {
			files, err = list()
		}
		if err == nil {
			err = deliver(ctx, options, files, func(event Event) bool { return yield(event, nil) })
		}
		if err != nil {
			yield(Event{}, err)
		}
	}
}

func deliver(parent context.Context, options Options, files *tree, yield func(Event) bool) error {
	ctx, cancel := context.WithCancel(parent)
	s := &session{
		ctx: ctx, options: options,
		names:     namer{history: options.History, givenTo: map[string]string{}},
		queue:     make(chan *job, runtime.GOMAXPROCS(0)),
		cores:     make(chan struct{}, runtime.GOMAXPROCS(0)),
		tesseract: sync.OnceValues(func() (*tesseract, error) { return findTesseract(ctx, options) }),
	}
	var done, total int64
	for _, f := range files.files {
		total += f.weight
	}
	streaming := slices.ContainsFunc(files.files, func(f *file) bool { return f.stream })
	if streaming {
		total = 0
	}
	var planError error
	s.running.Go(func() {
		defer close(s.queue)
		planError = s.plan(files, surroundings{})
	})
	defer func() {
		cancel()
		if !streaming { // A read from a pipe cannot be interrupted.
			s.running.Wait()
		}
	}()
	for j := range receive(ctx, s.queue) {
		close(j.reached)
		for event := range receive(ctx, j.events) {
			event.Done, event.Total = done+event.Done, total
			if !yield(event) {
				return nil
			}
		}
		done += j.file.weight
	}
	if err := parent.Err(); err != nil {
		return err
	}
	return planError
}

func receive[T any](ctx context.Context, from <-chan T) iter.Seq[T] {
	return func(yield func(T) bool) {
		for {
			select {
			case value, open := <-from:
				if !open || ctx.Err() != nil || !yield(value) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}
}

func (s *session) newJob(f *file) *job {
	return &job{session: s, file: f, source: Source{Path: f.path}, events: make(chan Event, eventsAhead), reached: make(chan struct{})}
}

// start waits for room in the queue, and then has work run.
func (j *job) start(work func()) {
	select {
	case j.queue <- j:
	case <-j.ctx.Done():
	}
	// Even after the end work is run, to release what it holds; it then stops at its first read.
	j.running.Go(func() {
		defer close(j.events)
		work()
	})
}

// startLast has work run once every earlier job is over.
func (j *job) startLast(work func()) {
	j.start(func() {
		select {
		case <-j.reached:
		case <-j.ctx.Done():
		}
		work()
	})
}

func (j *job) parse() {
	if err := j.withContent(func() error { return j.file.format.read(j) }); err != nil {
		if j.report(err); errors.As(err, new(strayError)) {
			return
		}
	}
	j.send(Event{Kind: Finished, Format: j.file.format.name})
}

// withContent has the job's file open for the length of work.
func (j *job) withContent(work func() error) (err error) {
	if j.content, err = openContent(j.ctx, j.file); err != nil {
		return err
	}
	defer j.content.close()
	return guarded(work)
}

// guarded keeps a decoder that panics on a damaged file from stopping the other files.
func guarded(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%w: %v", errParserFailed, cause)
		}
	}()
	return work()
}

var errParserFailed = errors.New("the reader failed on this file, which is probably damaged")

// report tells why the file, or the rest of it, was not read.
func (j *job) report(err error) {
	if errors.As(err, new(strayError)) {
		j.send(j.fault(Stray, 0, err))
	} else {
		j.problem(0, err)
	}
}

func (j *job) problem(line int, err error) { j.send(j.fault(Problem, line, err)) }
func (j *job) warn(line int, err error)    { j.send(j.fault(Warning, line, err)) }

func (j *job) fault(kind Kind, line int, err error) Event {
	var placed *input.Error
	if errors.As(err, &placed) {
		line, err = max(line, placed.Line), placed.Err
	}
	return Event{Kind: kind, Line: line, Err: &input.Error{File: j.file.path, Line: line, Err: input.Explain(err)}}
}

// atLine gives an error its line.
func atLine(line int, err error) error { return &input.Error{Line: line, Err: err} }

func (j *job) document(line int, document ocr.Document) {
	j.send(Event{Kind: Document, Line: line, Document: document})
}

func (j *job) send(event Event) {
	event.Source, event.Done = j.source, j.file.weight
	if c := j.content; c != nil && event.Kind != Finished && c.packed.count < j.file.size {
		event.Done = int64(float64(j.file.weight) * float64(c.packed.count) / float64(j.file.size))
	}
	select {
	case j.events <- event:
	case <-j.ctx.Done():
	}
}

// text decodes the job's file.
func (j *job) text() (*input.File, error) { return j.content.text(j.options.Encoding) }
