package reversing

import (
	"fmt"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// mostBonds limits the pairs of tokens that one bond on an arc may stand for; each takes a bit of every state.
const mostBonds = 1 << 18

// CheckLimits refuses a net whose bindings or bonds cannot be packed.
func CheckLimits(net *petri.Net) error {
	for i := range net.Transitions {
		t := &net.Transitions[i]
		if fields := system.BindingFields(net, t); len(fields) > 0 && fields[len(fields)-1].End() > 64 {
			return fmt.Errorf("a binding of transition %s takes more than 64 bits; split it, or use smaller types", petri.Spell(t.Name))
		}
		for _, bond := range append(petri.BondsOnlyOn(t.Out, t.In), petri.BondsOnlyOn(t.In, t.Out)...) {
			if len(candidates(net, t, bond.A))*len(candidates(net, t, bond.B)) > mostBonds {
				return fmt.Errorf("a bond of transition %s could join more than %d pairs of tokens; use smaller types", petri.Spell(t.Name), mostBonds)
			}
		}
	}
	return nil
}

// acyclic reports whether no token can come back to a place by following arcs.
func (a *analysis) acyclic() bool {
	next, entering := make([][]int, len(a.net.Places)), make([]int, len(a.net.Places))
	for _, t := range a.live {
		for _, in := range a.net.Transitions[t].In {
			for _, out := range a.net.Transitions[t].Out {
				next[in.Place] = append(next[in.Place], out.Place)
				entering[out.Place]++
			}
		}
	}
	var ordered []int
	for place, count := range entering {
		if count == 0 {
			ordered = append(ordered, place)
		}
	}
	for i := 0; i < len(ordered); i++ {
		for _, place := range next[ordered[i]] {
			if entering[place]--; entering[place] == 0 {
				ordered = append(ordered, place)
			}
		}
	}
	return len(ordered) == len(a.net.Places)
}
