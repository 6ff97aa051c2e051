package card

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/emersion/go-vcard"
)

// awkward has all that a format might take for its own syntax.
var awkward = Result{ID: `a"<1>`, Unclassified: []string{"logo", "END:VCARD"}, Fields: Fields{
	Name: {"歐陽曉燕"}, Title: {`=SUM(A1), R\D`}, Company: {"Fenwick & Marsh, Inc."}, Department: {"研發部"},
	Address: {"臺北市中正區羅斯福路一段三百一十三號十二樓之三，" + "𠮷祥大廈北棟收發室轉交"}, Phone: {"+886 2 2345 6789", "02-2345-6780"},
	Fax: {"02-2345-6700"}, Mobile: {"0912-345-678"}, Email: {"a@example.org"}, URL: {"www.example.org/a b"},
}}

func written(t *testing.T, format Format, results ...Result) string {
	t.Helper()
	var out strings.Builder
	writer, err := NewWriter(&out, format)
	for _, result := range results {
		err = errors.Join(err, writer.Write(result))
	}
	if err = errors.Join(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAVCardLibraryReadsItBack(t *testing.T) {
	text := written(t, VCard, awkward, Result{ID: "shop", Fields: Fields{Company: {"好日子"}}})
	for line := range strings.Lines(text) {
		if len(line) > 77 || !strings.HasSuffix(line, "\r\n") || !utf8.ValidString(line) {
			t.Errorf("the line %q is not folded as RFC 6350 asks", line)
		}
	}
	decoder := vcard.NewDecoder(strings.NewReader(text))
	person, err := decoder.Decode()
	if err != nil {
		t.Fatal(err)
	}
	numbers := map[string][]string{}
	for _, number := range person[vcard.FieldTelephone] {
		types := number.Params.Types()
		numbers[types[len(types)-1]] = append(numbers[types[len(types)-1]], number.Value)
	}
	got := []any{person.Value(vcard.FieldVersion), person.Value(vcard.FieldFormattedName), person.Name().FamilyName, person.Name().GivenName,
		person.Value(vcard.FieldTitle), person.Value(vcard.FieldOrganization), person.Address().StreetAddress, numbers,
		person.Value(vcard.FieldEmail), person.Value(vcard.FieldURL), person.Value(vcard.FieldNote)}
	f := awkward.Fields
	want := []any{"4.0", "歐陽曉燕", "歐陽", "曉燕", f.First(Title), "Fenwick & Marsh, Inc.;研發部", f.First(Address),
		map[string][]string{"voice": f[Phone], "fax": f[Fax], "cell": f[Mobile]}, "a@example.org", "http://www.example.org/a%20b", "logo\nEND:VCARD"}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read back\n%q, want\n%q", got, want)
	}
	if shop, err := decoder.Decode(); err != nil || shop.Kind() != vcard.KindOrganization || shop.Value(vcard.FieldFormattedName) != "好日子" {
		t.Errorf("the card with no person: %v, %v", shop, err)
	}
}

func TestNameParts(t *testing.T) {
	for whole, want := range map[string][5]string{
		"王小明":                       {"王", "小明"},
		"高野 隆夫":                     {"高野", "隆夫"},
		"田中花子":                      {"田中", "花子"},
		"Dr. Eleanor J. Marsh, PhD": {"Marsh", "Eleanor", "J.", "Dr.", "PhD"},
		"Prince":                    {"Prince"},
	} {
		if got := nameParts(whole); got != want {
			t.Errorf("%s: %q, want %q", whole, got, want)
		}
	}
}

func TestJSONLinesReadBack(t *testing.T) {
	text := written(t, JSONLines, awkward)
	var got Result
	if err := json.Unmarshal([]byte(text), &got); err != nil || !reflect.DeepEqual(got, awkward) {
		t.Errorf("%+v, %v", got, err)
	}
	if strings.Count(text, "\n") != 1 || !strings.Contains(text, `{"name":"歐陽曉燕","title"`) || !strings.Contains(text, `"phone":["+886`) {
		t.Errorf("want one line, a string for one value and a list for two: %s", text)
	}
}

func TestXMLReadsBack(t *testing.T) {
	var got struct {
		Card struct {
			ID      string   `xml:"id,attr"`
			Company string   `xml:"company"`
			Phones  []string `xml:"phone"`
		} `xml:"card"`
	}
	err := xml.Unmarshal([]byte(written(t, XML, awkward)), &got)
	if c := got.Card; err != nil || c.ID != awkward.ID || c.Company != awkward.Fields.First(Company) || !slices.Equal(c.Phones, awkward.Fields[Phone]) {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestCSVHoldsNoFormula(t *testing.T) {
	rows, err := csv.NewReader(strings.NewReader(written(t, CSV, awkward))).ReadAll()
	if err != nil || len(rows) != 2 {
		t.Fatal(rows, err)
	}
	got := []string{rows[0][0], rows[0][6], rows[1][0], rows[1][2], rows[1][6]}
	if want := []string{"\ufeffid", "phone", awkward.ID, `'=SUM(A1), R\D`, "'+886 2 2345 6789\n02-2345-6780"}; !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}
