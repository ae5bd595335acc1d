package history_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

func parse(text string) *petri.Net {
	return trial.Must(unboxed.Parse("test.rpn", []byte(text), lang.Options{}))
}

// digest sums up the steps and the packed states that a breadth-first search meets first.
func digest(t *testing.T, sys system.System, states int) string {
	hash, expander, width := sha256.New(), sys.NewExpander(), len(sys.Initial())
	queue, known := []system.State{sys.Initial()}, map[string]bool{}
	for i := 0; i < min(len(queue), states); i++ {
		var next system.Successors
		if err := expander.Expand(queue[i], &next); err != nil {
			t.Fatal(err)
		}
		for j, step := range next.Steps {
			state := system.Trim(next.State(j), width)
			key := fmt.Sprint(state)
			if fmt.Fprintln(hash, step.Transition, step.Binding, key); !known[key] {
				known[key], queue = true, append(queue, slices.Clone(state))
			}
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil))
}

// Stores hold packed states, so these digests may change only with the format of stores.
func TestStatesArePackedAsInStoresOfFormat1(t *testing.T) {
	for _, c := range []struct{ want, text string }{
		{"eabbf9191ff402c5", `net n: token-history
place p[0] = 1
for i in 0..269 { place p[i+1]; transition t[i] { in p[i]; out p[i+1] } }`},
		{"ed0f9bbee0cb9280", `net n: token-history
place p[0] = 1
for i in 0..69 { place p[i+1], done[i]; transition t[i] { label "a"; in p[i]; out p[i+1], done[i] } }`},
		{"a6fadc4e5b0cb020", `net n: token-history
place s = 3, l, r, j
transition fork { in s; out l: 2, r }
transition turn { label "fork"; in l; out r }
transition join { in l, r; out s, j; when fired(fork) <= 2 }
transition drop { in r: 2; reset j }`},
		{"ec4c26182fcf25f7", `net n: pt
place p = 1
transition a { in p; out p; when fired(a) <= fired(b) + 2 and past(not yesterday a) }
transition b { in p; out p; when fired(b) - fired(a) < 3 and (count x: label(x) != c) < 9 and fired(a, b) < 8 }
transition c { in p; out p; when past(not yesterday b) or past(not yesterday a) or fired(c) > 1 }`},
		{"e7665b7deb38841b", `net n: pt
place p = 1
for i in 0..299 { transition t[i] { in p; out p; when (count x: true) == i and fired(t[i]) == 0 and (i == 0 or past(t[max(i-1,0)])) } }`},
	} {
		if got := digest(t, trial.Must(rules.NewNarrator(parse(c.text), petri.Forward)), 300); got != c.want {
			t.Errorf("got %s, want %s for %s", got, c.want, c.text)
		}
	}
}
