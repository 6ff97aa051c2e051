package browsertest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/chromedp/chromedp"
)

const viewerPage = `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><div id="viewer"></div><script src="/mirador.js"></script>
<script>
// Mirador draws on a canvas, so the test notes the boxes that it paints there.
window.boxes = [];
const fillRect = CanvasRenderingContext2D.prototype.fillRect;
CanvasRenderingContext2D.prototype.fillRect = function (...box) { if (box[0] + box[1] > 0) boxes.push(box); fillRect.apply(this, box); };
Mirador.viewer({id: "viewer", language: "en", windows: [{manifestId: %q, sideBarOpen: true, sideBarPanel: "search"}]});
</script>`

// The viewer is on another origin, as a library's own would be.
func TestMiradorFindsAMisreadTermAndBoxesIt(t *testing.T) {
	script := fromNPM(t, "mirador/dist/mirador.min.js")
	b := newTab(t)
	hit, match := b.guess()
	library := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/mirador.js" {
			w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
			_, _ = w.Write(script)
			return
		}
		fmt.Fprintf(w, viewerPage, b.site+"/api/v1/documents/"+hit.ID+"/iiif/manifest")
	}))
	defer library.Close()

	b.do(chromedp.Navigate(library.URL), typeInto(`form[aria-label="Search"] input`, term+"\r"))
	b.until(fmt.Sprintf(`[...document.querySelectorAll("li strong")].some((hit) => hit.textContent === %q)`, match.Text))
	b.until("boxes.length > 0")
	box, want := result(b, chromedp.Evaluate[[4]float64]("boxes.at(-1)")), match.Boxes[0].Box
	x, y := box[0]+box[2]/2, box[1]+box[3]/2
	if x < want[0] || x > want[2] || y < want[1] || y > want[3] || box[2]*box[3] > 3*(want[2]-want[0])*(want[3]-want[1]) {
		t.Errorf("Mirador boxed %v (x, y, width, height), and the match is at %v", box, want)
	}
}
