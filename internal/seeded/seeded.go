// Package seeded makes property tests repeatable. A test file imports it for its effect; the flag
// -rapid.seed=N still tries other cases.
package seeded

import (
	"errors"
	"flag"

	// Its flags must exist before they are set.
	_ "pgregory.net/rapid"
)

func init() {
	if err := errors.Join(flag.Set("rapid.seed", "1"), flag.Set("rapid.nofailfile", "true")); err != nil {
		panic(err)
	}
}
