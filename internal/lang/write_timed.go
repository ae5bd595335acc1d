package lang

import "github.com/rpncheck/rpncheck/internal/petri"

// timedLines writes the in and transport arcs of a transition, and returns the out arcs that are left.
func (d *draft) timedLines(t petri.Transition) (fresh []petri.Arc) {
	for _, arc := range t.Timed.Arcs {
		if arc.To == petri.Nowhere {
			d.linef("  in  %s: %s", d.rpnPlace(arc.From), arc.Inscription())
		} else {
			d.linef("  transport %s -> %s: %s", d.rpnPlace(arc.From), d.rpnPlace(arc.To), arc.Inscription())
		}
	}
	if t.Timed.Urgent {
		d.linef("  urgent")
	}
	return t.Fresh()
}
