package card

import (
	"slices"
	"strings"
)

// wording is what the words of a piece say of it.
type wording struct {
	// fit is its degree as each field up to address, and at none as a slogan.
	fit [none + 1]float64
	// addressPart says that it could be a line of an address, and complete that it is a whole one.
	addressPart, complete bool
	// legalOnly says that it is only the end of a company's name: 股份有限公司, Trading Ltd.
	legalOnly bool

	// A Chinese or Japanese piece has a lattice and its readings as each field; any other has tokens.
	lattice *lattice
	phrases [address]phrase
	tokens  []token
}

// judgeShape sets what a piece's characters say of it: whether it is a number or a web address.
func (s *sheet) judgeShape(p *piece) {
	p.noise = noiseOf(p.cells)
	p.web = s.shapeOfWeb(p.cells)
	if p.number, p.dialled = 0, ""; p.web.domain == 0 {
		p.value = s.readNumber(p)
	}
}

func (s *sheet) judgeWording(p *piece) wording {
	cjk, saying := count(p.cells, isCJK), count(p.cells, cell.says)
	// Small Han characters are sometimes read as a letter or two, with the truth among the candidates.
	misread := s.script != latin && saying <= 3 && slices.ContainsFunc(p.cells, func(c cell) bool {
		return slices.ContainsFunc(c.others, func(o option) bool { return isEverydayHan(o.r) && o.cost != lookAlikeCost })
	})
	switch {
	case saying == 0 || p.number > 0.5 || p.web.domain > 0:
		return wording{}
	case 6*cjk >= saying || misread || p.cells[0].r == '〒':
		return s.newLattice(p.cells, p.room()).judge(s)
	}
	w := judgeEnglish(p.cells, s.lookUp(p.cells))
	// A postcode on a line of its own.
	w.addressPart = w.addressPart || saying <= 8 && postcode.MatchString(asRead(p.cells[min(len(p.cells)-1, int(truth(!isDigit(p.cells[0].r)))):]))
	return w
}

// cutByWording judges each piece's wording, and parts those that hold two fields, as 經理 王小明 does.
func (s *sheet) cutByWording() {
	named := false
	for _, p := range s.pieces {
		p.wording = s.judgeWording(p)
		named = named || p.wording.fit[name] > 0.95 && p.wording.lattice != nil && len(p.cells) > 2
	}
	for i := 0; i < len(s.pieces); i++ {
		p, at := s.pieces[i], 0
		switch w := &p.wording; {
		case w.fit[address] > 0.5 || p.label[address]+p.label[none]+p.label[company] > 0 || length(p.cells) > 40:
		case w.lattice != nil:
			at = w.lattice.cutByWording(w, s, 6*truth(named))
		default:
			at = cutEnglish(p.cells, w.tokens)
		}
		if at == 0 {
			continue
		}
		halves := []*piece{p.part(0, at), p.part(at, len(p.cells))}
		for _, half := range halves {
			half.cells = trim(half.cells, "-")
			half.noise = noiseOf(half.cells)
			half.wording = s.judgeWording(half)
		}
		s.pieces = slices.Replace(s.pieces, i, i+1, halves...)
		i--
	}
}

// judgeEchoes compares each piece with the rest of the card. A logo repeats the company's name, the
// email address repeats the person's, and the domain the company's.
func (s *sheet) judgeEchoes() {
	var locals, hosts, texts []string
	for _, p := range s.pieces {
		texts = append(texts, squeezed(p.cells))
		if p.web.domain > 0 {
			address := strings.ToLower(s.webText(p.cells))
			local, host, isEmail := strings.Cut(address, "@")
			if isEmail {
				locals = append(locals, local)
			} else {
				host = brokenWWW.ReplaceAllString(brokenScheme.ReplaceAllString(address, ""), "")
			}
			if stem, _ := s.splitEnding(host); s.words.roles[stem]&mailHost == 0 {
				hosts = append(hosts, strings.ReplaceAll(stem, "-", ""))
			}
		}
	}
	for i, p := range s.pieces {
		if p.isContact() || p.labelled {
			continue
		}
		words := p.wording.tokens
		for _, t := range words {
			if len(t.key) > 2 && len(words) > 1 && t.roles&phraseRoles == 0 && !isLink(t) {
				p.inEmail = max(p.inEmail, truth(slices.ContainsFunc(locals, func(local string) bool { return strings.Contains(local, t.key) })))
			}
		}
		if len(words) > 0 && len(words[0].key) > 2 && p.inEmail == 0 && p.wording.fit[address] < 0.5 && words[0].roles&(titleWord|grade) == 0 {
			p.inDomain = truth(slices.ContainsFunc(hosts, func(host string) bool { return strings.HasPrefix(host, words[0].key) }))
		}
		p.logo = s.logoDegree(p, texts[i], texts)
	}
}

func (s *sheet) logoDegree(p *piece, own string, texts []string) float64 {
	saying, w := count(p.cells, cell.says), &p.wording
	if saying <= 1 || p.noise > 0.4 {
		return 1
	}
	// A name of three characters may begin that of its bearer's firm.
	if w.fit[name] > 0.9 && length(p.cells) > 2 || slices.Max(w.fit[title:address+1]) > 0.8 {
		return 0
	}
	for i, other := range texts {
		if len(other) > len(own) && s.pieces[i].wording.fit[company] > 0.5 && strings.Contains(other, own) {
			return 1
		}
	}
	if len(w.tokens) != 1 {
		return 0
	}
	// One word alone, unless it is an ordinary word written in the ordinary way.
	return 0.8 * truth(w.tokens[0].level == 0 || strings.ToUpper(p.text) == p.text || s.script != latin)
}
