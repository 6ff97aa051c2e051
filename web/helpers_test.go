package web

import (
	"bytes"
	"context"
	"encoding/json"
	"html"
	"image"
	"image/color"
	"image/png"
	"io"
	"mime/multipart"
	"net/http"
	"net/http/cookiejar"
	"net/http/httptest"
	"net/url"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

const (
	testPassword = "a long enough password"
	// awkwardID has all that a path, a header or a page might take for syntax.
	awkwardID = `a/b+c %?#"<i>.港`
	markup    = `<script>alert("x")</script>`
)

var blankScan = sync.OnceValue(func() []byte {
	var data bytes.Buffer
	_ = png.Encode(&data, image.NewPaletted(image.Rect(0, 0, 800, 2000), color.Palette{color.Gray{Y: 230}}))
	return data.Bytes()
})

// scanned lays text out on a page of 400 by 1,000 units, 20 to a character, with a scan of twice that size.
func scanned(id, text string) ocr.Document {
	page := ocr.Page{
		Span: ocr.Span{End: len(text)}, Width: 400, Height: 1000,
		Image: &ocr.Image{MediaType: "image/png", Width: 800, Height: 2000, Data: blankScan()},
	}
	start := 0
	for i, line := range strings.Split(text, "\n") {
		top := 10 + 30*float64(i)
		box := ocr.Box{10, top, 10 + 20*float64(len([]rune(line))), top + 20}
		page.Lines = append(page.Lines, ocr.Line{Span: ocr.Span{Start: start, End: start + len(line)}, Box: box})
		start += len(line) + 1
	}
	return ocr.Document{ID: id, Title: "港務", Date: "1952-09-01", Meta: map[string]string{"newspaper": "港報"}, Text: text, Pages: []ocr.Page{page}}
}

func smallCollection() []ocr.Document {
	return []ocr.Document{
		scanned("harbour", "新建防波坦已完工\n漁船可進港停泊\n防波堤長三百公尺"),
		{ID: "storm", Title: "颱風過境", Date: "1955-08-02", Meta: map[string]string{"newspaper": "港報"}, Text: "颱風沖毀防波堤\f第二頁又說防波堤"},
		{ID: "misread", Title: "修堤", Date: "1958", Meta: map[string]string{"newspaper": "縣訊"}, Text: "縣府撥款修復防波坦"},
		{ID: awkwardID, Title: "=cmd|" + markup, Meta: map[string]string{"newspaper": markup}, Text: markup + " breakwater " + markup},
	}
}

// testSite is a real archive behind a real listener. Staff have accepted 防波坦 for 防波堤, so that
// no test depends on what mining makes of four documents.
type testSite struct {
	t       *testing.T
	archive *ocrsearch.Archive
	server  *Server
	url     string
}

func newArchive(t testing.TB, documents ...ocr.Document) *ocrsearch.Archive {
	t.Helper()
	archive, err := ocrsearch.Open(context.Background(), t.TempDir(), ocrsearch.Options{Create: true})
	check(t, err)
	t.Cleanup(func() { check(t, archive.Close()) })
	if documents != nil {
		_, err = archive.Add(context.Background(), ocrsearch.ImportOptions{}, documents...)
		check(t, err)
	}
	return archive
}

func newTestSite(t *testing.T, options Options) *testSite {
	t.Helper()
	archive := newArchive(t, smallCollection()...)
	_, err := archive.Decide(t.Context(), "setup", ocrsearch.Decision{Term: "防波堤", Variant: "防波坦", Verdict: ocrsearch.Accepted})
	check(t, err)
	return serveArchive(t, archive, options)
}

func serveArchive(t *testing.T, archive *ocrsearch.Archive, options Options) *testSite {
	t.Helper()
	server, err := New(archive, options)
	check(t, err)
	listener := httptest.NewServer(server)
	t.Cleanup(func() {
		listener.Close()
		server.Close(context.Background())
	})
	return &testSite{t, archive, server, listener.URL + server.options.Prefix}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// visitor is a browser with its cookies, or a script with its token. It follows no redirect.
type visitor struct {
	*testSite
	client *http.Client
	header http.Header
	csrf   string
}

func (s *testSite) stranger() *visitor {
	jar, _ := cookiejar.New(nil)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &visitor{testSite: s, client: &http.Client{Jar: jar, CheckRedirect: stay}, header: http.Header{}}
}

func (s *testSite) script() *visitor {
	token, err := s.archive.NewToken(s.t.Context(), "setup", "script")
	check(s.t, err)
	v := s.stranger()
	v.header.Set("Authorization", "Bearer "+token)
	return v
}

func (s *testSite) librarian(name string) *visitor {
	s.t.Helper()
	check(s.t, s.archive.AddAccount(s.t.Context(), "setup", name, testPassword))
	v := s.stranger()
	v.submit("/login", url.Values{"name": {name}, "password": {testPassword}}).is(http.StatusSeeOther)
	v.csrf = v.get("/staff/log").is(http.StatusOK).find(`name="csrf" value="([^"]+)"`)
	return v
}

type reply struct {
	t *testing.T
	*http.Response
	body string
}

// do also holds every answer of the API to the OpenAPI file.
func (v *visitor) do(method, path, mediaType string, body io.Reader) reply {
	v.t.Helper()
	request, err := http.NewRequestWithContext(v.t.Context(), method, v.url+path, body)
	check(v.t, err)
	request.Header = v.header.Clone()
	if mediaType != "" {
		request.Header.Set("Content-Type", mediaType)
	}
	response, err := v.client.Do(request)
	check(v.t, err)
	content, err := io.ReadAll(response.Body)
	check(v.t, err)
	check(v.t, response.Body.Close())
	r := reply{v.t, response, string(content)}
	if operation, onAPI := strings.CutPrefix(path, apiRoot); onAPI && method != http.MethodHead {
		checkAgainstOpenAPI(r, method, operation)
	}
	return r
}

func (v *visitor) get(path string) reply {
	v.t.Helper()
	return v.do(get, path, "", nil)
}

func (v *visitor) submit(path string, form url.Values) reply {
	v.t.Helper()
	if v.csrf != "" && !form.Has(csrfField) {
		form.Set(csrfField, v.csrf)
	}
	return v.do(post, path, "application/x-www-form-urlencoded", strings.NewReader(form.Encode()))
}

func (v *visitor) post(path, body string) reply {
	v.t.Helper()
	return v.do(post, apiRoot+path, "application/json", strings.NewReader(body))
}

// formPart is a file, or with no name a field.
type formPart struct{ field, name, content string }

func (v *visitor) upload(path string, parts ...formPart) reply {
	v.t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	if v.csrf != "" {
		check(v.t, form.WriteField(csrfField, v.csrf))
	}
	for _, part := range parts {
		if part.name == "" {
			check(v.t, form.WriteField(part.field, part.content))
			continue
		}
		file, err := form.CreateFormFile(part.field, part.name)
		check(v.t, err)
		_, err = io.WriteString(file, part.content)
		check(v.t, err)
	}
	check(v.t, form.Close())
	return v.do(post, path, form.FormDataContentType(), &body)
}

// follow takes a redirect.
func (v *visitor) follow(r reply) reply {
	v.t.Helper()
	return v.get(strings.TrimPrefix(r.is(http.StatusSeeOther).Header.Get("Location"), v.server.options.Prefix))
}

func (v *visitor) search(query string) (result ocrsearch.SearchResult) {
	v.t.Helper()
	v.get(apiRoot + "/search?" + query).is(http.StatusOK).into(&result)
	return result
}

func (v *visitor) document(id string) (record ocrsearch.Record) {
	v.t.Helper()
	v.get(apiRoot + documentPath(id)).is(http.StatusOK).into(&record)
	return record
}

func (r reply) is(status int) reply {
	r.t.Helper()
	if r.StatusCode != status {
		r.t.Fatalf("%s %s: status %d, want %d\n%.3000s", r.Request.Method, r.Request.URL, r.StatusCode, status, r.body)
	}
	return r
}

func (r reply) has(wanted ...string) reply {
	r.t.Helper()
	for _, text := range wanted {
		if !strings.Contains(r.body, text) {
			r.t.Fatalf("%s lacks %q:\n%s", r.Request.URL, text, r.body)
		}
	}
	return r
}

func (r reply) lacks(unwanted ...string) reply {
	r.t.Helper()
	for _, text := range unwanted {
		if strings.Contains(r.body, text) {
			r.t.Fatalf("%s has %q:\n%s", r.Request.URL, text, r.body)
		}
	}
	return r
}

// fails checks an error of the API.
func (r reply) fails(status int, code string) reply {
	r.t.Helper()
	return r.is(status).has(`{"error":{"code":"` + code + `"`)
}

// find gives the first group of a pattern in a page, unescaped.
func (r reply) find(pattern string) string {
	r.t.Helper()
	found := regexp.MustCompile(pattern).FindStringSubmatch(r.body)
	if found == nil {
		r.t.Fatalf("%s has nothing like %s:\n%s", r.Request.URL, pattern, r.body)
	}
	return html.UnescapeString(found[1])
}

func (r reply) into(value any) {
	r.t.Helper()
	check(r.t, json.Unmarshal([]byte(r.body), value))
}

func equal[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}
