package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A narrator runs a net with no tables, bound or quotient, and puts it into words.
type narrator struct {
	untabled
	strategy petri.Strategy
}

// NewNarrator returns the system that traces are played on.
func NewNarrator(net *petri.Net, strategy petri.Strategy) system.Narrator {
	return narrator{newUntabled(analyse(net), memories[strategy], 0), strategy}
}

func (n narrator) Describe(s system.State) system.Marking {
	m := n.machine
	holdings := make([]system.Holding, len(m.net.Places))
	for token := range int32(len(m.tokens)) {
		if place := m.placeOf(s, token); place != petri.Nowhere {
			h := &holdings[place]
			h.Place, h.Count, h.Tokens = m.net.Places[place].Name, h.Count+1, append(h.Tokens, m.tokenName(token))
		}
	}
	m.eachBond(s, func(x, y int32) {
		h := &holdings[m.placeOf(s, x)]
		h.Bonds = append(h.Bonds, [2]string{m.tokenName(x), m.tokenName(y)})
	})
	return slices.Clone(slices.DeleteFunc(holdings, func(h system.Holding) bool { return h.Count == 0 }))
}
