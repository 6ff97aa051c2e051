// Package tables holds what the generators of the embedded tables share. The product does not import it.
package tables

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// GseWords reads one of gse's Chinese dictionaries from the module cache: each word with its count.
func GseWords(name string) (map[string]int, error) {
	dir, err := exec.Command("go", "list", "-m", "-f", "{{.Dir}}", "github.com/go-ego/gse").Output()
	if err != nil {
		return nil, fmt.Errorf("finding gse in the module cache: %w", err)
	}
	data, err := os.ReadFile(filepath.Join(strings.TrimSpace(string(dir)), "data", "dict", "zh", name))
	if err != nil {
		return nil, err
	}
	words := map[string]int{}
	for line := range strings.Lines(string(data)) {
		if fields := strings.Fields(line); len(fields) >= 2 {
			if count, err := strconv.Atoi(fields[1]); err == nil {
				words[fields[0]] = max(words[fields[0]], count)
			}
		}
	}
	return words, nil
}

// InGB2312 reports whether r is one of the Han characters of GB 2312.
func InGB2312(r rune) bool {
	code := encode(simplifiedchinese.GBK, r)
	return code >= 0xB0A1 && code <= 0xF7FE && code&0xFF >= 0xA1
}

// InBig5 reports whether r is one of the Han characters of Big5.
func InBig5(r rune) bool {
	code := encode(traditionalchinese.Big5, r)
	return code >= 0xA440 && code <= 0xC67E || code >= 0xC940 && code <= 0xF9D5
}

// IsEverydayChinese reports whether r is in GB 2312 or among Big5's frequently used characters.
func IsEverydayChinese(r rune) bool {
	return InGB2312(r) || InBig5(r) && encode(traditionalchinese.Big5, r) <= 0xC67E
}

// IsEverydayJapanese reports whether r is a first-level kanji of JIS X 0208.
func IsEverydayJapanese(r rune) bool {
	code := encode(japanese.EUCJP, r)
	return code >= 0xB0A1 && code <= 0xCFD3
}

// encode gives r's two-byte code, or 0.
func encode(e encoding.Encoding, r rune) int {
	b, err := e.NewEncoder().String(string(r))
	if err != nil || len(b) != 2 {
		return 0
	}
	return int(b[0])<<8 | int(b[1])
}
