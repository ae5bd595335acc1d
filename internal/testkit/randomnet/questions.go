package randomnet

import (
	"math/rand/v2"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Cyclic returns a reversing net that may have cycles, and any of the other features.
func Cyclic(seed uint64) string {
	features := Mixed(2*seed + 1)
	features.Parts = []int{1, 2, 1, 1}[seed/8%4]
	return Net(seed, features)
}

// A Question is a property and the name of its kind.
type Question struct{ Kind, Text string }

// Questions returns one of each kind about a reversing net. The formulas read at most what scope allows.
func Questions(seed uint64, net *petri.Net, scope Scope) []Question {
	random := rand.New(rand.NewPCG(seed, 11))
	place := func() string { return net.Places[random.IntN(len(net.Places))].Name }
	state := func() string { return Formula(random.Uint64(), net, Scope(random.IntN(int(scope)+1))) }
	transition := net.Transitions[random.IntN(len(net.Transitions))].Name
	return []Question{
		{"deadlock-free", "deadlock-free"},
		{"reachable", "reachable(" + state() + ")"},
		{"invariant", "invariant(" + state() + ")"},
		{"home", "home(" + state() + ")"},
		{"reversible", "reversible"},
		{"quasi-live", "quasi-live"},
		{"live", []string{"live", "live(" + transition + ")"}[random.IntN(2)]},
		{"liveness", "liveness(" + transition + ")"},
		{"bound", "bound(" + place() + ")"},
		{"persistent", "persistent"},
		{"siphon", "siphon(" + place() + ", " + place() + ")"},
		{"trap", "trap(" + place() + ", " + place() + ")"},
		{"causal-consistent", "causal-consistent"},
		{"ctl", CTL(random.Uint64(), net)},
		{"ltl", LTL(random.Uint64(), net)},
	}
}
