package reference_test

import (
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// Each case is a corner of the rules where only the last step of the trace is in question.
func TestLastStep(t *testing.T) {
	const (
		unlisted = "place p = a-b; place q; transition t { in p: a, b; out q: a, b }\n"
		carried  = "place p = a-b; place q, r; transition t { in p: a; out q: a }; transition u { in q: b; out r: b }"
		opposite = "place p = a, b; transition bind { in p: a, b; out p: a-b }; transition cut { in p: a-b; out p: a, b }"
		parted   = "place p = a-b; place q, r; transition cut { in p: a-b; out p: a, b }; transition part { in p: a, b; out q: a; out r: b }"
	)
	for _, c := range []struct {
		name, net, trace string
		strategy         petri.Strategy
		enabled          bool
	}{
		{"a plain net may carry a bond it does not list", unlisted, "t", petri.Forward, true},
		{"a net that breaks bonds may not", unlisted + "transition cut { in q: a-b; out q: a, b }", "t", petri.Forward, false},
		{"a molecule is not torn", "place p = a-b-c; place q; transition t { in p: a, c; out p: a; out q: c }", "t", petri.Forward, false},
		{"a bond is not made twice", opposite, "bind bind", petri.Forward, false},
		{"a negative bond blocks", "place p = a-b, c; transition t { in p: c, !a-b; out p: c }", "t", petri.Forward, false},
		{"a carried token is a cause", carried, "t u ~t", petri.Causal, false},
		{"but not out of causal order", carried, "t u ~t", petri.OutOfCausal, true},
		{"a bond broken since blocks the undo", opposite, "bind cut ~bind", petri.OutOfCausal, false},
		{"so does a bond made since", opposite, "bind cut bind ~cut", petri.OutOfCausal, false},
		{"a rejoined molecule needs one place", parted, "cut part ~cut", petri.OutOfCausal, false},
	} {
		net, err := unboxed.Parse("case.rpn", []byte("net example\n"+c.net), lang.Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		rules, steps := reference.Rules{Net: net, Strategy: c.strategy}, strings.Fields(c.trace)
		if _, err := rules.Replay(steps[:len(steps)-1]); err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if _, err := rules.Replay(steps); (err == nil) != c.enabled {
			t.Errorf("%s: got %v, want enabled = %v", c.name, err, c.enabled)
		}
	}
}
