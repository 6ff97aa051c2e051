// Package i18n holds the site's words in each of its languages, and picks a reader's language.
package i18n

import (
	"fmt"
	"io/fs"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/language"
)

// Language is a column of the message files.
type Language int

// The languages, in the order of the message files' columns.
const (
	English Language = iota
	Traditional
	Simplified
	languageCount
)

// Languages lists every language in the order that the switch shows them.
func Languages() []Language { return []Language{Traditional, Simplified, English} }

// Tag is the language's BCP 47 tag.
func (l Language) Tag() string { return [...]string{"en", "zh-Hant", "zh-Hans"}[l] }

// Name is what the language calls itself.
func (l Language) Name() string { return [...]string{"English", "繁體", "简体"}[l] }

// Choose takes a tag or an Accept-Language header, and reports whether it names a language of ours.
func Choose(accepted string) (Language, bool) {
	tags, _, _ := language.ParseAcceptLanguage(accepted[:min(len(accepted), 256)])
	for _, tag := range tags {
		base, _ := tag.Base()
		switch script, _ := tag.Script(); {
		case base.String() == "en":
			return English, true
		case script.String() == "Hant":
			return Traditional, true
		case script.String() == "Hans":
			return Simplified, true
		}
	}
	return English, false
}

// Catalogue maps a key to its message in each language. In a message, {0} stands for the first
// argument, and {0:page/pages} for the word that agrees with it.
type Catalogue map[string][languageCount]string

// Load reads the files that match pattern. A line is a key and one message for each language,
// parted by tabs; blank lines and lines that begin with # are passed over.
func Load(files fs.FS, pattern string) (Catalogue, error) {
	names, err := fs.Glob(files, pattern)
	if err != nil {
		return nil, err
	}
	catalogue := Catalogue{}
	for _, name := range names {
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		for i, line := range strings.Split(string(content), "\n") {
			if line = strings.TrimSuffix(line, "\r"); line == "" || line[0] == '#' {
				continue
			}
			fields := strings.Split(line, "\t")
			if len(fields) != 1+int(languageCount) {
				return nil, fmt.Errorf("%s:%d: %d columns; want a key and %d messages", name, i+1, len(fields), languageCount)
			}
			if catalogue.Has(fields[0]) {
				return nil, fmt.Errorf("%s:%d: the key %s is there already", name, i+1, fields[0])
			}
			catalogue[fields[0]] = [languageCount]string(fields[1:])
		}
	}
	return catalogue, nil
}

// Has reports whether there is a message of that key.
func (c Catalogue) Has(key string) bool {
	_, ok := c[key]
	return ok
}

var placeholder = regexp.MustCompile(`\{(\d)(?::([^/}]*)/([^}]*))?\}`)

// Say gives a message with its arguments filled in.
func (c Catalogue) Say(l Language, key string, args ...any) (string, error) {
	messages, ok := c[key]
	if !ok {
		return "", fmt.Errorf("no message has the key %q", key)
	}
	if len(args) == 0 {
		return messages[l], nil
	}
	return placeholder.ReplaceAllStringFunc(messages[l], func(found string) string {
		parts := placeholder.FindStringSubmatch(found)
		n := int(parts[1][0] - '0')
		if n >= len(args) {
			return found
		}
		value := Format(args[n])
		switch {
		case !strings.Contains(found, ":"):
			return value
		case value == "1":
			return parts[2]
		default:
			return parts[3]
		}
	}), nil
}

// Format prints a value; whole numbers get the commas that all three languages use.
func Format(value any) string {
	var digits string
	switch n := value.(type) {
	case int:
		digits = strconv.Itoa(n)
	case int64:
		digits = strconv.FormatInt(n, 10)
	default:
		return fmt.Sprint(value)
	}
	for i := len(digits) - 3; i > 0 && digits[i-1] != '-'; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
