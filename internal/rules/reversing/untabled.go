package reversing

import (
	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// untabled runs a whole net on one machine, whose tokens are numbered as in the net.
type untabled struct {
	*machine
}

func newUntabled(a *analysis, keep memory, maxFires int) untabled {
	if !keep.grows() {
		maxFires = 0
	}
	return untabled{newMachine(a, a.whole(), keep, maxFires, bitfield.Layout{})}
}

func (u untabled) Initial() system.State                          { return u.initial() }
func (u untabled) NewExpander() system.Expander                   { return u.newExpander() }
func (u untabled) MarkingIsState() bool                           { return u.memory == nothing }
func (u untabled) AppendMarking(dst, s system.State) system.State { return u.appendMarking(dst, s) }
func (u untabled) Probe(q petri.Quantity) system.Probe            { return (&product{rest: u.machine}).probe(q) }
