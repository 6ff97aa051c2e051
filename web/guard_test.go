package web

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/ocrsearch/ocrsearch"
)

func samplePath(r *route) string {
	id := "1"
	if strings.Contains(r.path, "/documents/") || strings.Contains(r.path, "/editor/") {
		id = "harbour"
	}
	return strings.NewReplacer(":id", id, ":page", "1", ":name", "site.css").Replace(r.path)
}

func (s *testSite) logLength() int {
	_, total, err := s.archive.Log(s.t.Context(), ocrsearch.LogQuery{Limit: 1})
	check(s.t, err)
	return total
}

func TestEveryStaffRouteRefusesAStranger(t *testing.T) {
	site := newTestSite(t, Options{})
	revoked, loggedOut, guessing := site.script(), site.librarian("mei"), site.stranger()
	check(t, site.archive.RevokeToken(t.Context(), "setup", "script"))
	address, _ := url.Parse(site.url)
	oldCookie := loggedOut.client.Jar.Cookies(address)[0]
	loggedOut.submit("/logout", url.Values{}).is(http.StatusSeeOther)
	loggedOut.header = http.Header{"Cookie": {oldCookie.String()}, csrfHeader: {loggedOut.csrf}}
	guessing.header = http.Header{"Cookie": {sessionCookie + "="}, "Authorization": {"Bearer "}}
	before := site.logLength()

	openChanges := []string{"/login", "/documents/:id/proposal", apiRoot + "/proposals"}
	for _, r := range site.server.table {
		if r.access == anyone {
			if strings.HasPrefix(r.path, "/staff") || r.method != get && !slices.Contains(openChanges, r.path) {
				t.Errorf("%s %s is open to anyone", r.method, r.path)
			}
			continue
		}
		for _, v := range []*visitor{site.stranger(), revoked, loggedOut, guessing} {
			switch answer := v.do(r.method, samplePath(r), "application/json", strings.NewReader("{}")); {
			case !r.page:
				answer.fails(http.StatusUnauthorized, "unauthorized")
			case r.method == get:
				equal(t, r.path, answer.is(http.StatusSeeOther).Header.Get("Location"), "/login?next="+url.QueryEscape(samplePath(r)))
			default:
				answer.is(http.StatusUnauthorized)
			}
		}
	}
	equal(t, "entries in the log", site.logLength(), before)
	equal(t, "routes that Gin has", len(site.server.router.Routes()), len(site.server.table)+len(slices.DeleteFunc(slices.Clone(site.server.table), func(r *route) bool { return r.method != get })))
}

func TestEveryChangeBySessionNeedsItsToken(t *testing.T) {
	site := newTestSite(t, Options{})
	mei, lin := site.librarian("mei"), site.librarian("lin")
	own := mei.csrf
	for _, r := range site.server.table {
		if r.method == get {
			continue
		}
		send := func() reply {
			if r.method == post {
				return mei.upload(samplePath(r))
			}
			return mei.do(r.method, samplePath(r), "", nil)
		}
		if r.access == staffOnly {
			for _, mei.csrf = range []string{"", lin.csrf} {
				send().is(http.StatusForbidden)
			}
		}
		// Even the right token, or a form that needs none, is refused from another site.
		mei.csrf = own
		for _, mei.header = range []http.Header{{"Sec-Fetch-Site": {"cross-site"}}, {"Origin": {"https://other.example"}}} {
			send().is(http.StatusForbidden)
		}
		mei.header = http.Header{}
	}
	mei.header.Set(csrfHeader, own)
	mei.post("/decisions", `{"decisions":[{"term":"漁船","variant":"漁般","verdict":"accepted"}]}`).is(http.StatusOK).has(`"author":"mei"`)
}

func TestLogIn(t *testing.T) {
	site := newTestSite(t, Options{PublicURL: "https://library.example/news"})
	check(t, site.archive.AddAccount(t.Context(), "setup", "mei", testPassword))
	logIn := func(password, next string) reply {
		return site.stranger().submit("/login", url.Values{"name": {"mei"}, "password": {password}, "next": {next}})
	}
	equal(t, "cookies after a wrong password", len(logIn("wrong", "").is(http.StatusUnauthorized).has("password is wrong").Cookies()), 0)
	answer := logIn(testPassword, "/staff/log?kind=undo").is(http.StatusSeeOther)
	equal(t, "next page", answer.Header.Get("Location"), "/news/staff/log?kind=undo")
	if c := answer.Cookies()[0]; !c.HttpOnly || !c.Secure || c.SameSite != http.SameSiteLaxMode || c.Path != "/news/" {
		t.Errorf("the cookie is %v", c)
	}
}

func TestOnlyThisSiteIsRedirectedTo(t *testing.T) {
	for _, path := range []string{"", "https://other.example", "//other.example", `/\other.example`, "/\t/other.example", "staff", "/a\r\nSet-Cookie: x"} {
		equal(t, path, localPath(path, "/safe"), "/safe")
	}
}

func TestRateLimits(t *testing.T) {
	site := newTestSite(t, Options{TrustedProxies: []string{"127.0.0.0/8"}})
	site.server.logInsByClient.burst, site.server.proposals.burst = 2, 2
	from := func(address string) *visitor {
		v := site.stranger()
		v.header.Set("X-Forwarded-For", address)
		return v
	}
	wrong := url.Values{"name": {"mei"}, "password": {"wrong"}}
	const proposal = `{"kind":"correction","document":"misread","span":{"start":0,"end":3},"text":"县"}`
	for range 2 {
		from("192.0.2.1").submit("/login", wrong).is(http.StatusUnauthorized)
		from("192.0.2.1").post("/proposals", proposal).is(http.StatusCreated)
	}
	for _, answer := range []reply{from("192.0.2.1").submit("/login", wrong), from("192.0.2.1").post("/proposals", proposal)} {
		equal(t, "no Retry-After", answer.is(http.StatusTooManyRequests).Header.Get("Retry-After") == "", false)
	}
	from("192.0.2.2").post("/proposals", proposal).is(http.StatusCreated)
	for i := range 3 { // more than the limit, which counts only failures
		site.librarian(fmt.Sprint("staff", i))
	}
}

func TestLimiterStaysSmallAndRemembersOffenders(t *testing.T) {
	l := newLimiter(4, longTimeout)
	for range 4 {
		_, _ = l.take("offender")
	}
	for i := range 3 * maxLimited {
		_, _ = l.take(fmt.Sprint(i))
	}
	if _, err := l.take("offender"); err == nil || len(l.buckets) > maxLimited {
		t.Errorf("%d keys are kept, and the offender gets %v", len(l.buckets), err)
	}
}

func TestClientBehindProxies(t *testing.T) {
	server := serveArchive(t, newArchive(t), Options{TrustedProxies: []string{"10.0.0.0/8", "::1"}}).server
	for _, c := range []struct{ peer, forwarded, want string }{
		{"192.0.2.1:1", "198.51.100.7", "192.0.2.1"},
		{"10.0.0.1:1", "198.51.100.7", "198.51.100.7"},
		{"10.0.0.1:1", "203.0.113.9, 198.51.100.7, 10.0.0.2", "198.51.100.7"},
		{"10.0.0.1:1", "nonsense", "10.0.0.1"},
		{"[::1]:1", "2001:db8::5", "2001:db8::/64"},
	} {
		request := httptest.NewRequest(get, "/", nil)
		request.RemoteAddr = c.peer
		request.Header.Set("X-Forwarded-For", c.forwarded)
		equal(t, c.peer+" "+c.forwarded, server.client(request), c.want)
	}
}

func TestUsersTextStaysText(t *testing.T) {
	site := newTestSite(t, Options{Title: markup, Examples: []string{markup}})
	mei, text := site.librarian("mei"), url.QueryEscape(markup)
	mei.submit(documentPath(awkwardID)+"/proposal?start=0&end=8", url.Values{"text": {markup}, "note": {markup}}).is(http.StatusSeeOther)
	mei.submit("/staff/variants", url.Values{"term": {"breakwater"}, "variant": {markup}}).is(http.StatusSeeOther)
	for _, path := range []string{
		"/", "/search?q=breakwater", "/search?q=" + text, "/search?q=breakwater&meta.newspaper=" + text, "/search?q=a&from=" + text, "/search?mode=" + text,
		documentPath(awkwardID) + "?q=breakwater", documentPath(markup), editorPath(awkwardID), "/staff/proposals", "/staff/variants?status=all",
		"/staff/log?author=" + text, "/staff/log", documentPath(awkwardID) + "/proposal?end=8&variant=" + text + "&term=" + text + "&return=/" + text,
	} {
		answer := mei.get(path).has("&lt;script&gt;").lacks("<script>", "<i>", " style=", "ZgotmplZ")
		equal(t, "policy of "+path, answer.Header.Get("Content-Security-Policy"), contentSecurityPolicy)
	}
	mei.get(apiRoot + "/search.csv?q=breakwater").is(http.StatusOK).has(`,"'=cmd|<script>`)
	disposition := mei.get(apiRoot + documentPath(awkwardID) + "/text").is(http.StatusOK).Header.Get("Content-Disposition")
	equal(t, "file name", disposition, "attachment; filename*=utf-8''a%2Fb+c%20%25%3F#%22%3Ci%3E.%E6%B8%AF.txt")
}

func TestOnlyTheArchivesImagesAreServed(t *testing.T) {
	v := newTestSite(t, Options{}).stranger()
	for _, path := range []string{
		imagePath("../archive.db", 1), imagePath("harbour", 2), imagePath("harbour", 0), imagePath("storm", 1),
		"/static/..%2Ftemplates%2Flayout.html", "/static/../messages/staff.tsv", "/static/",
	} {
		v.get(path).is(http.StatusNotFound)
	}
}
