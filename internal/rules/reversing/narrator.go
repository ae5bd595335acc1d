package reversing

import (
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/bitfield"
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

func (n narrator) Describe(s system.State) system.Marking { return n.DescribeOnly(s, n.whole().tokens) }

// DescribeOnly implements system.Locator.
func (n narrator) DescribeOnly(s system.State, tokens []int) system.Marking {
	// These sort by place, and then by token.
	lying, places := make([]uint64, 0, len(tokens)), 0
	for _, token := range tokens {
		if place := n.placeOf(s, int32(token)); place != petri.Nowhere {
			lying = append(lying, uint64(place)<<32|uint64(token))
		}
	}
	slices.Sort(lying)
	names := make([]string, len(lying))
	for i, at := range lying {
		if names[i] = n.tokenName(int32(at)); i == 0 || at>>32 != lying[i-1]>>32 {
			places++
		}
	}
	marking := make(system.Marking, 0, places)
	for from, to := 0, 0; from < len(lying); from = to {
		var bonds []int32
		for place := lying[from] >> 32; to < len(lying) && lying[to]>>32 == place; to++ {
			for _, l := range n.tokens[int32(lying[to])].links {
				if l.other > int32(lying[to]) && bitfield.Has(s, l.bit) {
					bonds = append(bonds, l.bit)
				}
			}
		}
		h := system.Holding{Place: n.net.Places[lying[from]>>32].Name, Count: int64(to - from), Tokens: names[from:to:to]}
		slices.Sort(bonds)
		for _, bit := range bonds {
			h.Bonds = append(h.Bonds, [2]string{n.tokenName(n.endsOf(bit)[0]), n.tokenName(n.endsOf(bit)[1])})
		}
		marking = append(marking, h)
	}
	return marking
}
