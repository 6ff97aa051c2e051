package match

import "slices"

// FindSlowly is the twin of Probe and Find. It needs no index and no filters: it tries each anchor
// at each place of the page or, with everywhere set, takes every place whatever stands there.
func (t *Term) FindSlowly(page Page, everywhere bool) Result {
	slow := *t
	slow.guesser = slowGuesser{t.guesser.(*windowGuesser), everywhere}
	return slow.Find(page)
}

type slowGuesser struct {
	*windowGuesser
	everywhere bool
}

func (g slowGuesser) guess(page Page, found []Match) []Match {
	s := g.newScan(page)
	defer s.release()
	s.findOffered()
	s.starts = nil
	for start := range s.runes {
		if g.everywhere || g.anchored(s, start) {
			s.starts = append(s.starts, start)
		}
	}
	s.visitWindows(found, g.collector(page, &found))
	return found
}

func (g slowGuesser) anchored(s *scan, start int) bool {
	for _, a := range g.anchors {
		for at := start + int(a.offset) - 1; at <= start+int(a.offset)+1; at++ {
			if at >= 0 && at+int(a.length) <= len(s.runes) && slices.Equal(s.symbolsRead[at:at+int(a.length)], a.reading()) {
				return true
			}
		}
	}
	return s.allOffered(start) && string(s.runes[start:start+len(s.term)]) != string(s.term)
}
