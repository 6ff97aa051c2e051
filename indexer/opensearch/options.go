package opensearch

import (
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Options says where an index is and how to reach it.
type Options struct {
	// URL is the address of a node, or those of several with commas between them.
	URL string
	// Index is the alias to search. The indexes behind it are named Index-000001 and so on.
	Index string

	// User and Password are sent by basic authentication.
	User, Password string
	// Authority is the certificates, in PEM, to trust in place of the system's.
	Authority []byte

	// Shards is the number of shards of a new index. Zero leaves it to the cluster.
	Shards int
	// Replicas is the number of copies that a new index keeps of each shard, as far as there are
	// nodes for them. Zero means one, and a negative number none.
	Replicas int

	// Patience is how long a change is tried again while the cluster is busy or away; 30 s if zero.
	// A search is tried again for 5 s at most.
	Patience time.Duration
}

// OptionsFromEnvironment gives the options for an index, with the rest taken from the variables
// OCRSEARCH_ENGINE_USER, _PASSWORD or _PASSWORD_FILE, _CA (a PEM file), _SHARDS, _REPLICAS and _PATIENCE.
func OptionsFromEnvironment(url, index string) (Options, error) {
	options := Options{URL: url, Index: index}
	var problems []error
	read := func(name string, set func(value string) error) {
		name = "OCRSEARCH_ENGINE_" + name
		if value := os.Getenv(name); value != "" {
			if err := set(value); err != nil {
				problems = append(problems, fmt.Errorf("%s: %w", name, err))
			}
		}
	}
	read("USER", func(value string) error { options.User = value; return nil })
	read("PASSWORD", func(value string) error { options.Password = value; return nil })
	read("PASSWORD_FILE", func(path string) error {
		password, err := os.ReadFile(path)
		options.Password = strings.TrimRight(string(password), "\r\n")
		return err
	})
	read("CA", func(path string) (err error) {
		options.Authority, err = os.ReadFile(path)
		return err
	})
	read("SHARDS", func(value string) (err error) {
		options.Shards, err = wholeNumber(value, 1)
		return err
	})
	read("REPLICAS", func(value string) (err error) {
		if options.Replicas, err = wholeNumber(value, 0); options.Replicas == 0 {
			options.Replicas = -1
		}
		return err
	})
	read("PATIENCE", func(value string) (err error) {
		if options.Patience, err = time.ParseDuration(value); err != nil || options.Patience <= 0 {
			return fmt.Errorf("%q is not a length of time such as 90s or 10m", value)
		}
		return nil
	})
	return options, errors.Join(problems...)
}

func wholeNumber(value string, least int) (int, error) {
	n, err := strconv.Atoi(strings.TrimSpace(value))
	if err != nil || n < least {
		return 0, fmt.Errorf("%q is not a whole number from %d up", value, least)
	}
	return n, nil
}

// indexName is stricter than OpenSearch, so that a name is never a pattern or a list.
var indexName = regexp.MustCompile(`^[a-z0-9][a-z0-9._-]{0,199}$`)

func (o Options) nodes() ([]*url.URL, error) {
	if strings.Contains(o.URL, "@") {
		// The address is shown in errors and kept with the archive.
		return nil, errors.New("the OpenSearch address must hold no credentials; put them in OCRSEARCH_ENGINE_USER and OCRSEARCH_ENGINE_PASSWORD")
	}
	var nodes []*url.URL
	for address := range strings.SplitSeq(o.URL, ",") {
		node, err := url.Parse(strings.TrimRight(strings.TrimSpace(address), "/"))
		if err != nil || node.Host == "" || node.Scheme != "http" && node.Scheme != "https" || node.RawQuery != "" {
			return nil, fmt.Errorf("%q is not an OpenSearch address such as https://search.example.org:9200", address)
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}
