package correction

import (
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/ocrsearch/ocrsearch/internal/text"
	"github.com/ocrsearch/ocrsearch/ocr"
)

// Lists of addresses leave out what people add to their own: a postcode, and a note on how to get
// there. A model of the list would turn them into something it knows, as the paper's did with
// 台北市100復興北路 and (天津街口). So they are set aside: kept as read, and hidden from the model.
var addressAsides = regexp.MustCompile(
	`^[〒(\[]?\d{3}(?:-?\d{2,3})?[)\]]?` + // a postcode first,
		`|^\D{1,5}?(\(?\d{3}(?:-?\d{2,3})?\)?)[^\d巷弄号之楼室-]{2}[^\d]` + // or after the city, with a street to come,
		`|[号楼室Ff](\d{5,6})$` + // or last;
		`|[(\[【〔][^)\]】〕]*[)\]】〕]|[(\[【〔][^\d]{2,}$`) // a note, closed or cut off.

// cities are Taiwan's cities and counties, folded. Many are one character from another (新北市, 台北市),
// so one that was read whole stands, whichever the clean text is of.
var cities = regexp.MustCompile(`^\(?\d{0,6}\)?(?:(?:台[北中南]|新[北竹]|桃园|高雄|基隆|嘉义)市|(?:新竹|苗栗|彰化|南投|云林|嘉义|屏东|宜兰|花莲|台东|澎湖|金门|连江)县)`)

// asidesOfAddress says, for each character of an address, whether it is set aside, and where its
// city ends if it starts with one.
func asidesOfAddress(address string, spans []ocr.Span) (aside []bool, city int) {
	var plain strings.Builder
	for _, span := range spans {
		switch r := runeAt(address, span); {
		case r >= '！' && r <= '～':
			plain.WriteRune(r - '！' + '!')
		case text.IsCJK(r):
			plain.WriteRune(text.FoldRune(r))
		default:
			plain.WriteRune(r)
		}
	}
	s, aside := plain.String(), make([]bool, len(spans))
	at, position := 0, 0
	for _, match := range addressAsides.FindAllStringSubmatchIndex(s, -1) {
		start, end := match[0], match[1]
		for group := 2; group < len(match); group += 2 {
			if match[group] >= 0 {
				start, end = match[group], match[group+1]
			}
		}
		for ; at < end; position++ {
			aside[position] = at >= start
			_, size := utf8.DecodeRuneInString(s[at:])
			at += size
		}
	}
	return aside, utf8.RuneCountInString(cities.FindString(s))
}
