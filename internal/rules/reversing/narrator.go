package reversing

import (
	"maps"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A narrator runs a net with no tables, bound or quotient, and puts it into words.
type narrator struct {
	untabled
	strategy petri.Strategy
	stepper  func() *stepper
}

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *petri.Net, strategy petri.Strategy) system.Narrator {
	u := newUntabled(analyse(net), memories[strategy], 0)
	return narrator{u, strategy, sync.OnceValue(u.newStepper)}
}

func (n narrator) Describe(s system.State) system.Marking {
	m := n.machine
	holdings := map[int]*system.Holding{}
	for token := range int32(len(m.tokens)) {
		if place := m.placeOf(s, token); place != petri.Nowhere {
			if holdings[place] == nil {
				holdings[place] = &system.Holding{Place: m.net.Places[place].Name}
			}
			h := holdings[place]
			h.Count, h.Tokens = h.Count+1, append(h.Tokens, m.tokenName(token))
		}
	}
	m.eachBond(s, func(x, y int32) {
		h := holdings[m.placeOf(s, x)]
		h.Bonds = append(h.Bonds, [2]string{m.tokenName(x), m.tokenName(y)})
	})
	marking := make(system.Marking, 0, len(holdings))
	for _, place := range slices.Sorted(maps.Keys(holdings)) {
		marking = append(marking, *holdings[place])
	}
	return marking
}
