package latin

import (
	"slices"
	"testing"
)

// The four words of the first table in Tseng's paper, and the confusions of its second.
func TestTaghvasFourWords(t *testing.T) {
	pages := []string{
		"The ariation of the needle is a variation that pilots know.",
		"A downwar trend, and downward it stayed.",
		"The ountain path climbs the mountain.",
		"The transporation of plants stops their transpiration, so transportation is slow.",
		"Aviation, a fountain and a downwarp of the crust; a second downwarp.",
		"The staion, the imporant depatment and the elecric governent.",
		"The station, the important department and the electric government.",
	}
	table := mine(pages...)
	for i, c := range []struct{ misspelling, right, wrong string }{
		{"ariation", "variation", "aviation"},
		{"downwar", "downward", "downwarp"},
		{"ountain", "mountain", "fountain"},
		{"transporation", "transportation", "transpiration"},
	} {
		var centres []string
		for _, centre := range table.cluster(table.lookUp(c.misspelling), nearPattern(c.right)) {
			centres = append(centres, centre.text)
		}
		if !slices.Equal(centres, []string{c.right, c.wrong}) {
			t.Errorf("%s has the centres %v", c.misspelling, centres)
		}
		if got := best(t, table, c.right, pages[i], Search{Clusters: true}); got.Variant != c.misspelling {
			t.Errorf("%s finds %q, want %s", c.right, got.Variant, c.misspelling)
		}
		if got := best(t, table, c.wrong, pages[i], Search{Clusters: true}); got.Variant != "" {
			t.Errorf("%s finds %s", c.wrong, got.Variant)
		}
	}
	if got := best(t, table, "fountain", "The ountain plays; what a fountain!", Search{Clusters: true}); got.Variant != "ountain" {
		t.Errorf("another page's own words gave %q", got.Variant)
	}
}

func TestClustersTakeOnlyNearMisspellings(t *testing.T) {
	for _, c := range []struct {
		term, page string
		found      bool
	}{
		{"main", "the rnain road", true},
		{"police court", "at the polico court", true},
		{"police court", "at the polico station", false},
		{"police", "a new policy", false},
		{"harbour", "the hnrbcvr wall", false},
		{"harbours", "the harbonr wall, the harbour", false},
	} {
		if got := best(t, mine(c.page), c.term, c.page, Search{Clusters: true}); (got.Variant != "") != c.found {
			t.Errorf("%q in %q: got %+v", c.term, c.page, got)
		}
	}
}
