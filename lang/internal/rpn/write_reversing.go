package rpn

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func (w writer) reversing() {
	net := w.Net
	w.header("")
	if net.Strategy != petri.Causal {
		w.Linef("strategy %s", net.Strategy)
	}
	w.Linef("")
	w.types()
	for place, held := range net.InitialContents() {
		if len(held.Named.Tokens) == 0 {
			w.Linef("place %s", w.place(place))
		} else {
			w.Linef("place %s = %s", w.place(place), net.SpellItems(held, nil))
		}
	}
	for _, t := range net.Transitions {
		variables := net.VariableNames(&t)
		w.Linef("\ntransition %s%s {", source.SpellExactly(t.Name), w.parameters(&t, variables))
		for _, arc := range t.In {
			w.Linef("  in  %s: %s", w.place(arc.Place), net.SpellItems(arc, variables))
		}
		for _, arc := range t.Out {
			w.Linef("  out %s: %s", w.place(arc.Place), net.SpellItems(arc, variables))
		}
		w.condition("when", t.Reversing.When, variables)
		w.condition("undo when", t.Reversing.UndoWhen, variables)
		if t.Reversing.Irreversible {
			w.Linef("  irreversible")
		}
		w.Linef("}")
	}
}
