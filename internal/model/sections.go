package model

import (
	"bytes"
	"encoding/gob"
	"encoding/json"
	"errors"

	"github.com/ocrsearch/ocrsearch/internal/cluster"
	"github.com/ocrsearch/ocrsearch/internal/confusion"
	"github.com/ocrsearch/ocrsearch/internal/latin"
	"github.com/ocrsearch/ocrsearch/internal/ngram"
)

// The sections of a model file, in order. The counts take three.
const (
	infoSection = iota
	tableSection
	tsengSection
	taghvaSection
	termsSection
	fillersSection
	countsSections
	sectionCount = countsSections + 3
)

func (m *Model) sections() ([][]byte, error) {
	var terms bytes.Buffer
	s, errs := make([][]byte, countsSections), make([]error, countsSections)
	s[infoSection], errs[infoSection] = json.Marshal(m.Info)
	s[tableSection], errs[tableSection] = m.Table.AppendBinary(nil)
	s[tsengSection], errs[tsengSection] = m.Tseng.AppendBinary(nil)
	s[taghvaSection], errs[taghvaSection] = m.Taghva.AppendBinary(nil)
	errs[termsSection] = gob.NewEncoder(&terms).Encode(m.Terms)
	s[termsSection], s[fillersSection] = terms.Bytes(), m.Fillers
	counts := m.Counts.Sections()
	return append(s, counts[:]...), errors.Join(errs...)
}

func fromSections(s [][]byte) (*Model, error) {
	if len(s) != sectionCount {
		return nil, errors.New("it has the wrong number of sections")
	}
	p, errs := Parts{Fillers: s[fillersSection]}, make([]error, sectionCount)
	errs[infoSection] = json.Unmarshal(s[infoSection], &p.Info)
	p.Table, errs[tableSection] = confusion.Parse(s[tableSection])
	p.Tseng, errs[tsengSection] = cluster.Parse(s[tsengSection])
	p.Taghva, errs[taghvaSection] = latin.Parse(s[taghvaSection])
	errs[termsSection] = gob.NewDecoder(bytes.NewReader(s[termsSection])).Decode(&p.Terms)
	p.Counts, errs[countsSections] = ngram.FromSections([3][]byte(s[countsSections:]))
	return New(p), errors.Join(errs...)
}
