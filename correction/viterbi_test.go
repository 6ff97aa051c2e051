package correction

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/ocrsearch/ocrsearch/internal/lm"
	_ "github.com/ocrsearch/ocrsearch/internal/seeded"
	"github.com/ocrsearch/ocrsearch/ocr"
)

func TestAddresses(t *testing.T) {
	for _, options := range []Options{{Method: Viterbi, Profile: Address}, {Method: Viterbi, Profile: Address, Order: 2}, {Profile: Address}, {}} {
		c := learn(t, Corpus{Clean: addresses()}, options)
		for name, test := range map[string]struct{ candidates, want string }{
			"candidates foreign to the domain": {"香杏台 北此 市申 松 山 區 八入 越蕊德 鑄銘路 4 梗玫段 8 5 麓競號 2 樸棲樓", "台北市松山區八德路4段85號2樓"},
			"no candidate is right":            {"台合 北儿 而甫南 南商 港 區 南 港湛 路略 二工 段股 7 號 7 樓", "台北市南港區南港路二段7號7樓"},
			"digits follow the rank":           {"台 北 市 南 港 區 南 港 路 三二 段 Ss9e583 7 號 9樓2 樓", "台北市南港區南港路三段97號9樓"},
			"a postcode after the city":        {"台 北 市 1號 0 0區 中 山 區 復 輿興 北 路 3 6 3 號 1 2 樓", "台北市100中山區復興北路363號12樓"},
			"a postcode first":                 {"1台 0 4 9 1 合台 北 市 中 山 區 復 興 北 路 3 號", "10491台北市中山區復興北路3號"},
			"a note in brackets":               {"台 北 市 中 山 區 南 京 束東 路 一 段 2 4 號 ( 天大 津 街 口陽樓 )", "台北市中山區南京東路一段24號(天津街口)"},
			"the other script":                 {"台 北 市 大 安 区 仁 爱 路 2 段 9 号 1 楼", "台北市大安區仁愛路2段9號1樓"},
		} {
			if got := mend(t, c, offered(test.candidates)).Text; got != test.want {
				t.Errorf("%+v, %s: %s, want %s", options, name, got, test.want)
			}
		}
	}
}

func TestAddressesWithLittleToGoOn(t *testing.T) {
	c := learn(t, Corpus{Clean: addresses()}, Options{Method: Viterbi, Profile: Address})
	for _, test := range []struct {
		document ocr.Document
		want     string
	}{
		{ocr.Document{Text: "台北市中山區南京路一段24號"}, "台北市中山區南京東路一段24號"},
		{ocr.Document{Text: "台北巿大安區仁愛賂二段9號"}, "台北市大安區仁愛路二段9號"},
		{ocr.Document{Candidates: []string{"台", "北", "", "大", "安", "區", "仁", "愛", "路", "2", "段", "9", "號"}}, "台北市大安區仁愛路2段9號"},
		{ocr.Document{Text: "北京市海淀区中关村大街27号"}, "北京市海淀区中关村大街27号"},
		{ocr.Document{Text: "新北市板橋區中山路一段50號3樓"}, "新北市板橋區中山路一段50號3樓"},
		{ocr.Document{Text: "高雄市苓雅區四維三路2號"}, "高雄市苓雅區四維三路2號"},
	} {
		if got := mend(t, c, test.document).Text; got != test.want {
			t.Errorf("%s, want %s", got, test.want)
		}
	}
}

func TestBestPathsAndConfidence(t *testing.T) {
	c := learn(t, Corpus{Clean: addresses()}, Options{Method: Viterbi, Profile: Address, Paths: 3})
	result := mend(t, c, offered("合台 北 市 大 安 區 仁 愛 路 2 段 9 號 1 樓號"))
	if len(result.Paths) != 3 || result.Paths[0].Text != result.Text || result.Paths[1].Text == result.Text || result.Paths[0].Probability < result.Paths[1].Probability {
		t.Errorf("paths %+v", result.Paths)
	}
	if first := result.Characters[0]; first.Text != "台" || first.Confidence < 0.99 || first.Rule != byCandidate {
		t.Errorf("the first character is %+v", first)
	}
}

func TestViterbiGuessesCandidatesForRunningText(t *testing.T) {
	clean := slices.Repeat([]string{"我们一定要解放台湾。", "台湾海峡风浪很大。"}, 5)
	c := learn(t, Corpus{Clean: clean, Confusions: []Confusion{{Read: "渴", Meant: "湾", Count: 9}}}, Options{Method: Viterbi})
	// 诲 only looks like 海; 渴 for 湾 is a known confusion.
	if got := mend(t, c, ocr.Document{Text: "解放台渴，\n台湾诲峡 3 号"}).Text; got != "解放台湾，\n台湾海峡 3 号" {
		t.Error(got)
	}
}

// The lattice against its slow twin: every path, scored one by one.
func TestLatticeAgreesWithAllPaths(t *testing.T) {
	symbols := rapid.SampledFrom([]rune("甲乙丙"))
	rapid.Check(t, func(t *rapid.T) {
		model := lm.Model{NGrams: lm.NewNGrams(rapid.IntRange(2, 3).Draw(t, "order"))}
		model.NGrams.Add(append([]rune("甲乙丙甲丙乙甲甲乙乙丙丙"), rapid.SliceOfN(symbols, 0, 10).Draw(t, "corpus")...))
		l := newLattice(model, model.Start())
		type path struct {
			symbols []rune
			state   lm.State
			p       float64
		}
		paths := []path{{state: model.Start(), p: 1}}
		length := rapid.IntRange(1, 4).Draw(t, "length")
		for range length {
			var options []option
			var longer []path
			for _, symbol := range rapid.SliceOfNDistinct(symbols, 1, 3, rapid.ID).Draw(t, "candidates") {
				o := option{choice: choice{symbol: symbol}, fit: -rapid.Float64Range(0, 2).Draw(t, "price")}
				options = append(options, o)
				for _, p := range paths {
					q, _ := model.Next(&p.state, symbol)
					longer = append(longer, path{append(slices.Clone(p.symbols), symbol), p.state, p.p * q * math.Exp(o.fit)})
				}
			}
			l.advance(options)
			paths = longer
		}
		l.finish(false)
		total, firstShares, all := 0.0, map[rune]float64{}, []float64{}
		for _, p := range paths {
			total, all = total+p.p, append(all, p.p)
			firstShares[p.symbols[0]] += p.p
		}
		slices.Sort(all)
		slices.Reverse(all)
		trails, _ := l.extend([]*trail{{}}, 4)
		for i, got := range trails {
			if math.Abs(math.Exp(got.score)-all[i]/total) > 1e-3 || len(trails) != min(4, len(all)) {
				t.Fatalf("path %d of %d has %v, want %v", i, len(trails), math.Exp(got.score), all[i]/total)
			}
		}
		for _, s := range l.shares(0) {
			if math.Abs(s.probability-firstShares[s.symbol]/total) > 1e-3 {
				t.Fatalf("%c has %v, want %v", s.symbol, s.probability, firstShares[s.symbol]/total)
			}
		}
	})
}

func TestAPathRunsOnThroughManyLattices(t *testing.T) {
	c := learn(t, Corpus{}, Options{Method: Viterbi, Paths: 2})
	result := mend(t, c, unranked(strings.Repeat("圆图 韦书 棺馆 ", latticeLength)))
	if want := strings.Repeat("图书馆", latticeLength); result.Text != want || result.Paths[0].Text != want {
		t.Errorf("%.60s…", result.Text)
	}
}
