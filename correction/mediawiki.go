package correction

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// MediaWikiOptions says which wiki to ask, and how.
type MediaWikiOptions struct {
	// URL is the wiki's api.php, such as https://zh.wikipedia.org/w/api.php.
	URL string
	// Contact is an e-mail or web address for the User-Agent. Wikimedia asks for one.
	Contact string
	// CacheFile, if set, keeps the answers between runs. It is made if it does not exist.
	CacheFile string
	// Timeout is the longest wait for one reply. 0 means 10 seconds.
	Timeout time.Duration
	// LongestPause is the longest that a busy wiki may ask to be left alone before Ask gives up.
	// 0 means a minute.
	LongestPause time.Duration
}

// MediaWiki is a Suggester that asks a wiki's search API, so the phrases leave the machine. It
// keeps to the API's etiquette: it names itself, sends one request at a time with maxlag, waits as
// long as Retry-After says, and never asks the same thing twice.
type MediaWiki struct {
	options  MediaWikiOptions
	endpoint *url.URL
	client   *http.Client
	// turn is held for a whole Ask, and guards cache. It is a channel so that waiting can be cancelled.
	turn  chan struct{}
	cache *answerCache
}

const (
	// maxLag is the seconds of database lag at which the wiki should turn us away, as its manual advises.
	maxLag = "5"
	// usualPause is the wait when a busy wiki names none. Each further try doubles it.
	usualPause   = 5 * time.Second
	mostTries    = 4
	longestReply = 1 << 20
)

// NewMediaWiki checks the options and reads the cache. It sends nothing.
func NewMediaWiki(options MediaWikiOptions) (*MediaWiki, error) {
	endpoint, err := url.Parse(options.URL)
	if err != nil || endpoint.Host == "" || endpoint.Scheme != "http" && endpoint.Scheme != "https" {
		return nil, fmt.Errorf("%w: %q is not the address of a wiki's API; give one such as https://zh.wikipedia.org/w/api.php", ErrOptions, options.URL)
	}
	if strings.ContainsFunc(options.Contact, unicode.IsControl) {
		return nil, fmt.Errorf("%w: the contact has a control character; give an e-mail or web address", ErrOptions)
	}
	options.LongestPause = cmp.Or(options.LongestPause, time.Minute)
	cache, err := openAnswerCache(options.CacheFile, endpoint.Redacted())
	if err != nil {
		return nil, err
	}
	client := &http.Client{Timeout: cmp.Or(options.Timeout, 10*time.Second)}
	return &MediaWiki{options: options, endpoint: endpoint, client: client, turn: make(chan struct{}, 1), cache: cache}, nil
}

// Ask gives the number of pages that hold the phrase and, if there are none, the wiki's suggestion.
// A stock wiki makes no suggestions; one with CirrusSearch, as Wikipedia has, does.
func (w *MediaWiki) Ask(ctx context.Context, phrase string) (Answer, error) {
	// Only words go out, so that nothing in a page is taken for a search operator.
	phrase = strings.Join(strings.FieldsFunc(strings.ToLower(phrase), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
	if phrase == "" {
		return Answer{}, nil
	}
	select {
	case w.turn <- struct{}{}:
		defer func() { <-w.turn }()
	case <-ctx.Done():
		return Answer{}, ctx.Err()
	}
	if answer, known := w.cache.answers[phrase]; known {
		return answer, nil
	}
	answer, err := w.search(ctx, `"`+phrase+`"`)
	if err == nil && answer.Hits == 0 && answer.Suggestion == "" {
		// Quotes are needed for the count, but CirrusSearch suggests only for a plain query.
		var plain Answer
		plain, err = w.search(ctx, phrase)
		answer.Suggestion = plain.Suggestion
	}
	if err != nil {
		return Answer{}, fmt.Errorf("%s: %w", w.endpoint.Redacted(), err)
	}
	answer.Suggestion = strings.Trim(answer.Suggestion, `"`)
	return answer, w.cache.add(phrase, answer)
}

// busyError is a reply that says to come back later. Its pause is negative if the reply named none.
type busyError struct {
	reason string
	pause  time.Duration
}

func (e *busyError) Error() string { return "the wiki is busy (" + e.reason + ")" }

func (w *MediaWiki) search(ctx context.Context, query string) (Answer, error) {
	for try := 1; ; try++ {
		answer, err := w.request(ctx, query)
		busy, isBusy := errors.AsType[*busyError](err)
		if !isBusy {
			return answer, err
		}
		if busy.pause < 0 {
			busy.pause = usualPause << (try - 1)
		}
		if try == mostTries || busy.pause > w.options.LongestPause {
			return Answer{}, fmt.Errorf("%w at try %d, and wants %s more", err, try, busy.pause)
		}
		select {
		case <-time.After(busy.pause):
		case <-ctx.Done():
			return Answer{}, ctx.Err()
		}
	}
}

func (w *MediaWiki) request(ctx context.Context, query string) (answer Answer, err error) {
	address, values := *w.endpoint, w.endpoint.Query()
	for name, value := range map[string]string{
		"action": "query", "list": "search", "srsearch": query, "srwhat": "text", "srinfo": "totalhits|suggestion",
		"srprop": "", "srlimit": "1", "maxlag": maxLag, "format": "json", "formatversion": "2",
	} {
		values.Set(name, value)
	}
	address.RawQuery = values.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return answer, err
	}
	about := strings.TrimSuffix("https://github.com/ocrsearch/ocrsearch; "+w.options.Contact, "; ")
	request.Header.Set("User-Agent", "ocrsearch-bot/1 ("+about+") Go-http-client")
	response, err := w.client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return answer, failure.Err
	} else if err != nil {
		return answer, err
	}
	defer func() { err = errors.Join(err, response.Body.Close()) }()
	return readReply(response)
}

func readReply(response *http.Response) (Answer, error) {
	pause := retryAfter(response.Header.Get("Retry-After"))
	// A 503 with no Retry-After comes from a proxy whose wiki is down, and is not to be tried again.
	if response.StatusCode == http.StatusTooManyRequests || response.StatusCode == http.StatusServiceUnavailable && pause >= 0 {
		return Answer{}, &busyError{response.Status, pause}
	} else if response.StatusCode != http.StatusOK {
		return Answer{}, fmt.Errorf("the wiki answered %s", response.Status)
	}
	var reply struct {
		Error *struct{ Code, Info string }
		Query *struct {
			SearchInfo struct {
				TotalHits  int
				Suggestion string
			}
			Search []struct{}
		}
	}
	err := json.NewDecoder(io.LimitReader(response.Body, longestReply)).Decode(&reply)
	switch {
	case err != nil:
		return Answer{}, fmt.Errorf("the reply is not that of a wiki's api.php: %w", err)
	case reply.Error != nil && (reply.Error.Code == "maxlag" || reply.Error.Code == "ratelimited"):
		return Answer{}, &busyError{reply.Error.Code, pause}
	case reply.Error != nil:
		return Answer{}, fmt.Errorf("the wiki refused: %.200q (%.50q)", reply.Error.Info, reply.Error.Code)
	case reply.Query == nil:
		return Answer{}, errors.New("the reply has no search results: is this a wiki's api.php?")
	}
	// Some search back ends give no total.
	return Answer{max(reply.Query.SearchInfo.TotalHits, len(reply.Query.Search)), reply.Query.SearchInfo.Suggestion}, nil
}

// retryAfter reads seconds or a date. It is negative if the header is neither.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(strings.TrimSpace(header), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(header); err == nil {
		return max(time.Until(at), 0)
	}
	return -1
}
