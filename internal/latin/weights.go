package latin

import (
	_ "embed"
	"encoding/json"
	"sync"

	"github.com/ocrsearch/ocrsearch/internal/logit"
)

// weightsFile is a network as Fit makes it, with a note of what it was fitted on.
//
//go:embed weights.json
var weightsFile []byte

// shippedWeights is nil if the file is damaged, which Compile reports.
var shippedWeights = sync.OnceValue(func() *logit.Network {
	var network logit.Network
	if json.Unmarshal(weightsFile, &network) != nil {
		return nil
	}
	return &network
})
