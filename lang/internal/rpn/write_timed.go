package rpn

import "github.com/rpncheck/rpncheck/internal/petri"

// timedLines writes the in and transport arcs of a transition, and returns the out arcs that are left.
func (w writer) timedLines(t petri.Transition) (fresh []petri.Arc) {
	for _, arc := range t.Timed.Arcs {
		if arc.To == petri.Nowhere {
			w.Linef("  in  %s: %s", w.place(arc.From), arc.Inscription())
		} else {
			w.Linef("  transport %s -> %s: %s", w.place(arc.From), w.place(arc.To), arc.Inscription())
		}
	}
	if t.Timed.Urgent {
		w.Linef("  urgent")
	}
	return t.Fresh()
}
