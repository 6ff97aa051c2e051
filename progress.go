package ocrsearch

import "sync"

// Stage is a part of an import.
type Stage string

// The stages. Indexing runs beside the others, and is a stage only while it is waited for.
const (
	StageReading  Stage = "reading"
	StageMining   Stage = "mining"
	StageIndexing Stage = "indexing"
)

// Progress says how far an import or a mining has come.
type Progress struct {
	Stage Stage `json:"stage"`
	// Step says what mining is doing.
	Step string `json:"step,omitempty"`
	// Documents is how many have been read. Done and Total are bytes of the files; Total is zero
	// when it is not known.
	Documents int   `json:"documents"`
	Done      int64 `json:"done"`
	Total     int64 `json:"total"`
}

// reporter calls a Progress function from one goroutine at a time. A nil one does nothing.
type reporter struct {
	mu     sync.Mutex
	tell   func(Progress)
	latest Progress
}

func newReporter(tell func(Progress)) *reporter {
	if tell == nil {
		return nil
	}
	return &reporter{tell: tell}
}

func (r *reporter) update(change func(*Progress)) {
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	change(&r.latest)
	r.tell(r.latest)
}

func (r *reporter) reading(documents int, done, total int64) {
	r.update(func(p *Progress) { *p = Progress{Stage: StageReading, Documents: documents, Done: done, Total: total} })
}

func (r *reporter) stage(stage Stage, step string) {
	r.update(func(p *Progress) { p.Stage, p.Step = stage, step })
}
