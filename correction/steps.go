package correction

// Step is one of the steps of Rules. It is also the Rule of the characters that it chose.
type Step string

const (
	// ByLongWords takes words of four characters or more.
	ByLongWords Step = "long-words"
	// ByThreeCharacterWords takes words of three characters.
	ByThreeCharacterWords Step = "three-character-words"
	// ByTwoCharacterWords takes words of two characters.
	ByTwoCharacterWords Step = "two-character-words"
	// ByMeasureWords takes a number and a measure word: the paper's Ne-Nf.
	ByMeasureWords Step = "measure-words"
	// ByDeNoun takes 的 and a noun: the paper's DE-Na.
	ByDeNoun Step = "de-noun"
	// ByPairs takes two characters that are no word but often stand together.
	ByPairs Step = "pairs"
	// ByFrequency takes the commonest candidate.
	ByFrequency Step = "frequency"
)

// Steps lists the steps of Rules in the order they are taken.
func Steps() []Step {
	return []Step{ByLongWords, ByThreeCharacterWords, ByTwoCharacterWords, ByMeasureWords, ByDeNoun, ByPairs, ByFrequency}
}
