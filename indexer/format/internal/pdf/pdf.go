// Package pdf reads the characters and pictures of PDF pages, with PDFium built for WebAssembly.
// PDFium so has no access to files, and a damaged PDF cannot bring the process down.
package pdf

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"github.com/klippa-app/go-pdfium"
	pdfiumerrors "github.com/klippa-app/go-pdfium/errors"
	"github.com/klippa-app/go-pdfium/references"
	"github.com/klippa-app/go-pdfium/requests"
	"github.com/klippa-app/go-pdfium/webassembly"
	"github.com/tetratelabs/wazero"
	"github.com/tetratelabs/wazero/api"
	"github.com/tetratelabs/wazero/experimental"

	"github.com/ocrsearch/ocrsearch/internal/input"
)

const (
	// timeLimit is for each step: opening a file, or reading or drawing a page.
	timeLimit = 3 * time.Minute
	// memoryLimit is 2 GiB, in WebAssembly's pages.
	memoryLimit = 2 << 30 >> 16
)

// workers is started by the first PDF, so that nothing else pays for it. Compiling PDFium takes
// some seconds, and is kept in the user's cache folder where there is one.
var workers = sync.OnceValues(func() (pdfium.Pool, error) {
	config := wazero.NewRuntimeConfig().
		WithCoreFeatures(api.CoreFeaturesV2 | experimental.CoreFeaturesExceptionHandling).
		WithMemoryLimitPages(memoryLimit).
		WithCloseOnContextDone(true)
	start := func(config wazero.RuntimeConfig) (pdfium.Pool, error) {
		return webassembly.Init(webassembly.Config{
			MaxTotal: runtime.GOMAXPROCS(0) + 2, RuntimeConfig: config,
			FSConfig: wazero.NewFSConfig(), Stdout: io.Discard, Stderr: io.Discard,
		})
	}
	if folder, err := os.UserCacheDir(); err == nil {
		if cache, err := wazero.NewCompilationCacheWithDir(filepath.Join(folder, "ocrsearch")); err == nil {
			if pool, err := start(config.WithCompilationCache(cache)); err == nil {
				return pool, nil
			}
		}
	}
	return start(config)
})

// File is an open PDF. It is for one goroutine.
type File struct {
	Pages int

	ctx      context.Context
	worker   pdfium.Pdfium
	document references.FPDF_DOCUMENT
	killed   bool
}

// Open opens a PDF, until ctx ends or it is closed.
func Open(ctx context.Context, data *io.SectionReader) (*File, error) {
	tail := make([]byte, min(data.Size(), 64<<10))
	if _, err := data.ReadAt(tail, data.Size()-int64(len(tail))); err != nil && err != io.EOF {
		return nil, err
	}
	// PDFium would mend it in silence, and give blank pages for those that are lost.
	if !bytes.Contains(tail, []byte("%%EOF")) {
		return nil, input.ErrTruncated
	}
	pool, err := workers()
	if err != nil {
		return nil, fmt.Errorf("PDFium could not be started: %w", err)
	}
	file := &File{ctx: ctx}
	if file.worker, err = pool.GetInstanceWithContext(ctx); err != nil {
		return nil, err
	}
	err = file.step(func() error {
		opened, err := file.worker.OpenDocument(&requests.OpenDocument{FileReader: data, FileReaderSize: data.Size()})
		if err != nil {
			return err
		}
		file.document = opened.Document
		count, err := file.worker.FPDF_GetPageCount(&requests.FPDF_GetPageCount{Document: file.document})
		if err == nil {
			file.Pages = count.PageCount
		}
		return err
	})
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// Close frees the worker and all that it holds.
func (f *File) Close() {
	if !f.killed {
		_ = f.worker.Close()
	}
}

// step runs work, and stops PDFium if it takes too long or the context ends.
func (f *File) step(work func() error) error {
	if f.killed {
		return errors.New("PDFium was stopped")
	}
	ctx, cancel := context.WithTimeout(f.ctx, timeLimit)
	defer cancel()
	stop := context.AfterFunc(ctx, func() { _ = f.worker.Kill() })
	err := work()
	switch f.killed = !stop(); {
	case f.ctx.Err() != nil:
		return f.ctx.Err()
	case f.killed:
		return fmt.Errorf("took longer than the limit of %v; the PDF is probably damaged", timeLimit)
	case err == nil:
		return nil
	case errors.Is(err, pdfiumerrors.ErrPassword), errors.Is(err, pdfiumerrors.ErrSecurity):
		return errors.New("the PDF is encrypted; save a copy without its password")
	}
	return fmt.Errorf("the PDF is damaged (%.60s); copy or download it again", err)
}
