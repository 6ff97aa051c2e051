package input

import (
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// hanCost is low for the characters that GB 2312 or Big5 lists as being in common use.
func hanCost(r rune) float64 {
	if encodedWithin(simplifiedchinese.GBK, r, "\xb0\xa1", "\xd7\xf9", 0xa1) || encodedWithin(traditionalchinese.Big5, r, "\xa4\x40", "\xc6\x7e", 0) {
		return 8
	}
	return rareCost
}

func encodedWithin(in encoding.Encoding, r rune, first, last string, lowestTrail byte) bool {
	code, err := in.NewEncoder().String(string(r))
	return err == nil && len(code) == 2 && code >= first && code <= last && code[1] >= lowestTrail
}
