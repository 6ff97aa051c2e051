package probe

import (
	"reflect"
	"testing"
)

func TestJoiningFlattens(t *testing.T) {
	a, b, c := Token("a"), Token("b"), Token("c")
	for _, pair := range [][2]Probe{
		{All(), Everything()},
		{Any(), {}},
		{All(a, Everything()), a},
		{All(a, Any()), {}},
		{Any(a, All()), Everything()},
		{Any(Any(a, b), c), {Op: OpAny, Parts: []Probe{a, b, c}}},
	} {
		if !reflect.DeepEqual(pair[0], pair[1]) {
			t.Errorf("got %+v, want %+v", pair[0], pair[1])
		}
	}
	holds := func(token string) bool { return token != "b" }
	if p := All(a, Any(b, c)); !p.Selects(holds) || All(a, b).Selects(holds) || p.Size() != 3 {
		t.Errorf("%+v is read wrongly", p)
	}
}
