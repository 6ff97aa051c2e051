package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ocrsearch/ocrsearch/indexer/format/internal/picture"
)

// recognitionTimeLimit is for one page in one language.
const recognitionTimeLimit = 15 * time.Minute

const defaultLanguages = "eng chi_tra chi_sim jpn chi_tra_vert chi_sim_vert jpn_vert"

const installAdvice = "on Debian or Ubuntu: apt install tesseract-ocr tesseract-ocr-chi-tra tesseract-ocr-chi-sim; on macOS: brew install tesseract tesseract-lang"

// tesseract is the installed program, with the languages to try.
type tesseract struct {
	path      string
	languages []string
	scattered bool
}

func findTesseract(ctx context.Context, options Options) (*tesseract, error) {
	wanted := options.Language
	path, err := exec.LookPath("tesseract")
	if err != nil {
		return nil, errors.New("a scan needs Tesseract, which is not on the PATH; install it (" + installAdvice + "), or put the scan's OCR file beside it")
	}
	listed, err := exec.CommandContext(ctx, path, "--list-langs").CombinedOutput()
	if err != nil {
		return nil, fmt.Errorf("%s does not run (%w); install it again (%s)", path, err, installAdvice)
	}
	_, list, _ := strings.Cut(string(listed), "\n")
	installed := slices.DeleteFunc(strings.Fields(list), func(language string) bool { return language == "osd" })
	for language := range strings.SplitSeq(wanted, "+") {
		if wanted != "" && !slices.Contains(installed, language) {
			return nil, fmt.Errorf("the language %q is not among Tesseract's (%s); install it (%s)", language, strings.Join(installed, ", "), installAdvice)
		}
	}
	found := &tesseract{path: path, languages: []string{wanted}, scattered: options.Scattered}
	if wanted == "" {
		found.languages = slices.DeleteFunc(strings.Fields(defaultLanguages), func(language string) bool { return !slices.Contains(installed, language) })
	}
	if len(found.languages) == 0 {
		return nil, fmt.Errorf("none of Tesseract's languages (%s) is Chinese or English; name one with --language, or install them (%s)", strings.Join(installed, ", "), installAdvice)
	}
	return found, nil
}

// recognition says how a page was read.
type recognition struct {
	language string
	// sureness is the mean confidence of its characters, and less if there are few.
	sureness float64
}

// recognise tries one language after another and keeps the surest reading. On the demo's scans
// that is far more accurate than giving Tesseract the languages together.
func (j *job) recognise(page image.Image, dpi float64) (best draftPage, err error) {
	const (
		// A reading as sure as this is in the right language, and one as sure as the next in the
		// right direction. A later page may be a little less sure than the file's first.
		rightLanguage  = 0.88
		rightDirection = 0.65
		allowance      = 0.08
	)
	program, err := j.tesseract()
	if err != nil {
		return draftPage{}, err
	}
	languages, enough := program.languages, rightLanguage
	if at := slices.Index(languages, j.usual.language); at >= 0 {
		languages = slices.Concat(languages[at:at+1], languages[:at], languages[at+1:])
		enough = min(enough, j.usual.sureness-allowance)
	}
	grey := picture.Grey(page)
	for i, language := range languages {
		if i > 0 && best.sureness >= rightDirection && isVerticalLanguage(language) != isVerticalLanguage(best.language) {
			continue
		}
		reading, err := program.read(j.ctx, grey, dpi, language)
		if err != nil {
			return draftPage{}, err
		}
		if reading.recognition = (recognition{language, sureness(reading)}); i == 0 || reading.sureness > best.sureness {
			best = reading
		}
		if best.sureness >= enough {
			break
		}
		enough = rightLanguage
	}
	best.width, best.height, best.imageName = float64(grey.Rect.Dx()), float64(grey.Rect.Dy()), ""
	return best, nil
}

func isVerticalLanguage(language string) bool {
	first, _, _ := strings.Cut(language, "+")
	return strings.HasSuffix(first, "_vert")
}

func sureness(page draftPage) float64 {
	var sum, count float64
	for _, line := range page.lines {
		for _, word := range line.pieces {
			weight := float64(countPositions(word.text))
			sum, count = sum+weight*word.confidence, count+weight
		}
	}
	return sum / (count + 2)
}

// read hands Tesseract plain pixels and never the user's file, which it might take for a list of others.
func (t *tesseract) read(ctx context.Context, page *image.Gray, dpi float64, language string) (draftPage, error) {
	ctx, cancel := context.WithTimeout(ctx, recognitionTimeLimit)
	defer cancel()
	arguments := []string{"stdin", "stdout", "-l", language, "-c", "tessedit_create_hocr=1", "-c", "lstm_choice_mode=2"}
	if dpi >= 100 && dpi <= 2400 {
		arguments = append(arguments, "--dpi", strconv.Itoa(int(dpi+0.5)))
	}
	if isVerticalLanguage(language) {
		arguments = append(arguments, "--psm", "5")
	} else if t.scattered {
		arguments = append(arguments, "--psm", "11")
	}
	command := exec.CommandContext(ctx, t.path, arguments...)
	// Pages are read side by side, and Tesseract's own threads would only fight over the cores.
	command.Env = append(os.Environ(), "OMP_THREAD_LIMIT=1")
	var output, messages bytes.Buffer
	command.Stdin, command.Stdout, command.Stderr = asPGM(page), &output, &messages
	if err := command.Run(); errors.Is(ctx.Err(), context.DeadlineExceeded) {
		return draftPage{}, fmt.Errorf("reading the scan took longer than the limit of %v; scale it down", recognitionTimeLimit)
	} else if err != nil {
		return draftPage{}, fmt.Errorf("running Tesseract failed (%w): %.200s", err, singleSpaced(messages.String()))
	}
	var result draftPage
	err := parseHOCR(&output, &assembler{}, func(page draftPage) error {
		result = page
		return nil
	})
	return result, err
}

func asPGM(page *image.Gray) io.Reader {
	width, height := page.Rect.Dx(), page.Rect.Dy()
	parts := []io.Reader{strings.NewReader(fmt.Sprintf("P5\n%d %d\n255\n", width, height))}
	for y := range height {
		parts = append(parts, bytes.NewReader(page.Pix[y*page.Stride:][:width]))
	}
	return io.MultiReader(parts...)
}
