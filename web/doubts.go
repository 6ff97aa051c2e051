package web

import (
	"github.com/ocrsearch/ocrsearch"
	"github.com/ocrsearch/ocrsearch/ocr"
)

type doubt struct{}
type doubts []doubt

func (s *Server) doubtsOf(*request, *ocrsearch.Record) (doubts, error) { return nil, nil }
func (d doubts) within(*ocrsearch.Record, ocr.Span) []doubt            { return nil }
