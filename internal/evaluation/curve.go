package evaluation

import (
	"bytes"
	"fmt"
	"html"
	"io"
	"math"
	"strings"
)

// The drawing has attributes only, no styles, so that it shows under a strict content security policy.
const (
	plotSize   = 320.0
	plotTop    = 40.0
	plotLeft   = 60.0
	panelWidth = plotLeft + plotSize + 30
	plotBottom = plotTop + plotSize
)

// pens differ in dash as well as in colour, for print and for colour-blind readers.
var pens = []struct{ colour, dashes string }{{"#555555", "2 3"}, {"#009e73", "8 3 2 3"}, {"#0072b2", "none"}, {"#d55e00", "7 4"}}

// WriteCurve draws recall against precision as SVG. The first panel is the usual curve by rank. If a
// mode made guesses, a second shows each mode's hits as a set, and what other thresholds would give.
func WriteCurve(w io.Writer, summaries []Summary) error {
	var thresholds []ThresholdPoint
	for _, s := range summaries {
		if len(s.Thresholds) > len(thresholds) {
			thresholds = s.Thresholds
		}
	}
	width := panelWidth
	if len(thresholds) > 0 {
		width *= 2
	}
	var svg bytes.Buffer
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %g %g" width="%[1]g" height="%[2]g" role="img" font-family="sans-serif" font-size="12" fill="#222222">`+"\n", width, plotBottom+80)
	svg.WriteString("<title>Recall and precision of each mode</title>\n" + `<rect width="100%" height="100%" fill="#ffffff"/>` + "\n")
	drawByRank(&svg, summaries)
	if len(thresholds) > 0 {
		drawByThreshold(&svg, summaries, thresholds)
	}
	for i, s := range summaries {
		x, y, pen := 20+float64(i)*98, plotBottom+62, pens[i%len(pens)]
		fmt.Fprintf(&svg, `<path d="M%g %gh28" stroke="%s" stroke-dasharray="%s" stroke-width="2"/>`, x, y-4, pen.colour, pen.dashes)
		label(&svg, x+33, y, "start", s.Mode)
	}
	svg.WriteString("</svg>\n")
	_, err := svg.WriteTo(w)
	return err
}

func drawByRank(svg *bytes.Buffer, summaries []Summary) {
	p := panel{svg: svg, left: plotLeft}
	p.axes("By rank: interpolated precision, mean of topics")
	for i, s := range summaries {
		points := make([]SetMeasures, RecallLevels)
		for level, precision := range s.Interpolated {
			points[level] = SetMeasures{Recall: ratio(level, RecallLevels-1), Precision: precision}
		}
		p.line(points, pens[i%len(pens)].colour, pens[i%len(pens)].dashes)
	}
}

func drawByThreshold(svg *bytes.Buffer, summaries []Summary, thresholds []ThresholdPoint) {
	var points []SetMeasures
	for _, t := range thresholds {
		points = append(points, t.SetMeasures)
	}
	// The modes differ by a few points, so the axes begin just below the lowest.
	p := panel{svg: svg, left: panelWidth + plotLeft, lowRecall: 0.9, lowPrecision: 0.9}
	widen := func(m SetMeasures) {
		p.lowRecall = min(p.lowRecall, math.Floor(m.Recall*10)/10)
		p.lowPrecision = min(p.lowPrecision, math.Floor(m.Precision*10)/10)
	}
	for _, point := range points {
		widen(point)
	}
	for _, s := range summaries {
		widen(s.Micro)
	}
	p.axes("By threshold: all hits pooled")
	p.line(points, "#999999", "none")
	labelledX, labelledY := 0.0, 0.0
	for _, t := range thresholds {
		x, y := p.place(t.SetMeasures)
		fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="2.5" fill="#777777"/>`, x, y)
		if math.Hypot(x-labelledX, y-labelledY) > 22 {
			label(svg, x-6, y+14, "end", fmt.Sprintf("%.1f", t.Threshold))
			labelledX, labelledY = x, y
		}
	}
	for i, s := range summaries {
		x, y := p.place(s.Micro)
		fmt.Fprintf(svg, `<circle cx="%.1f" cy="%.1f" r="5" fill="%s"><title>%s: recall %.3f, precision %.3f</title></circle>`+"\n",
			x, y, pens[i%len(pens)].colour, html.EscapeString(s.Mode), s.Micro.Recall, s.Micro.Precision)
	}
}

// panel is one plot. Its axes run from the low values to 1.
type panel struct {
	svg                     *bytes.Buffer
	left                    float64
	lowRecall, lowPrecision float64
}

func (p panel) place(m SetMeasures) (x, y float64) {
	return p.left + plotSize*(m.Recall-p.lowRecall)/(1-p.lowRecall), plotBottom - plotSize*(m.Precision-p.lowPrecision)/(1-p.lowPrecision)
}

func (p panel) axes(title string) {
	const steps = 5
	for step := range steps + 1 {
		share := ratio(step, steps)
		x, y := p.left+share*plotSize, plotBottom-share*plotSize
		fmt.Fprintf(p.svg, `<path d="M%g %gv%gM%g %gh%g" stroke="#dddddd"/>`, x, plotTop, plotSize, p.left, y, plotSize)
		label(p.svg, x, plotBottom+16, "middle", fmt.Sprintf("%.2f", p.lowRecall+share*(1-p.lowRecall)))
		label(p.svg, p.left-6, y+4, "end", fmt.Sprintf("%.2f", p.lowPrecision+share*(1-p.lowPrecision)))
	}
	label(p.svg, p.left+plotSize/2, plotTop-16, "middle", title)
	label(p.svg, p.left+plotSize/2, plotBottom+34, "middle", "Recall")
	fmt.Fprintf(p.svg, `<text transform="translate(%g %g) rotate(-90)" text-anchor="middle">Precision</text>`+"\n", p.left-42, plotTop+plotSize/2)
}

func (p panel) line(points []SetMeasures, colour, dashes string) {
	places := make([]string, len(points))
	for i, point := range points {
		x, y := p.place(point)
		places[i] = fmt.Sprintf("%.1f,%.1f", x, y)
	}
	fmt.Fprintf(p.svg, `<polyline points="%s" fill="none" stroke="%s" stroke-dasharray="%s" stroke-width="2"/>`+"\n", strings.Join(places, " "), colour, dashes)
}

func label(svg *bytes.Buffer, x, y float64, anchor, text string) {
	fmt.Fprintf(svg, `<text x="%.1f" y="%.1f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(text))
}
