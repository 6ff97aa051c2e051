package lm

// wordTrust is the share of the word list in the lowest order, the rest being the text's own
// character frequencies. On the benchmark's running text, anything from .5 to .8 scores alike.
const wordTrust = 0.7

// unknownSymbol is the probability of a symbol in a model that has no word list: one in a font.
const unknownSymbol = 1.0 / 8000

// Model is n-grams that fall back on a word list, so that a word the counted text never shows is
// still likelier than its characters in another order. Words may be nil.
type Model struct {
	NGrams *NGrams
	Words  *Words
	// Stray is a share of every probability that comes from Words alone, for text that may have
	// little to do with what was counted.
	Stray float64
}

// State is what a Model remembers of the text so far.
type State struct {
	Context
	Cuts
}

// Start is the state at the start of a sequence.
func (m Model) Start() State { return State{m.NGrams.Start(), StartCuts()} }

// Next moves s past symbol. It returns the symbol's probability, and that by the word list alone.
func (m Model) Next(s *State, symbol rune) (p, byWords float64) {
	if m.Words == nil {
		return m.NGrams.Next(&s.Context, symbol, unknownSymbol, 0), unknownSymbol
	}
	byWords = m.Words.Next(&s.Cuts, symbol)
	p = m.NGrams.Next(&s.Context, symbol, byWords, wordTrust)
	return p + m.Stray*(byWords-p), byWords
}

// Without returns the model with one counted sequence left out.
func (m Model) Without(symbols []rune) Model {
	m.NGrams = m.NGrams.Without(symbols)
	return m
}

// Key is equal for states that expect the same of what follows, but for the weights of the cuts.
func (s *State) Key() uint64 {
	if s.open == 0 {
		return s.Context.Key()
	}
	return s.Context.Key() ^ s.inside[0].key<<1
}
