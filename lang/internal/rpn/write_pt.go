package rpn

import (
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func (w writer) counted() {
	net := w.Net
	w.header(": " + net.Class.String())
	w.Linef("")
	for i, place := range net.Places {
		line := "place " + w.place(i)
		if place.Tokens > 0 {
			line += " = " + spellInteger(place.Tokens)
		}
		if place.Capacity > 0 {
			line += " capacity " + spellInteger(place.Capacity)
		}
		if place.Timed.MaxAge != nil {
			line += " invariant <= " + spellInteger(*place.Timed.MaxAge)
		}
		w.Linef("%s", line)
		w.Lose(place.Alias != "" && place.Alias != place.Name, "the second names (PNML ids) of places and transitions")
	}
	for index, t := range net.Transitions {
		w.Lose(t.Alias != "" && t.Alias != t.Name, "the second names (PNML ids) of places and transitions")
		w.Linef("\ntransition %s {", source.SpellExactly(t.Name))
		if t.Label != "" {
			w.Linef("  label %s", source.Quote(t.Label))
		}
		if net.Class == petri.Timed {
			t.In, t.Out = nil, w.timedLines(t)
		}
		w.weightedLines("in ", t.In)
		w.weightedLines("out", t.Out)
		w.weightedLines("read", t.Read)
		w.weightedLines("inhibit", t.Inhibit)
		for _, place := range t.Reset {
			w.Linef("  reset %s", w.place(place))
		}
		for _, line := range net.GuardLines(index) {
			w.Linef("  when %s", line)
		}
		w.Linef("}")
	}
	for _, marking := range net.FinalMarkings {
		items := make([]string, len(marking))
		for i, arc := range marking {
			items[i] = w.weighted(arc)
		}
		w.Linef("\n%s", strings.TrimSpace("final "+strings.Join(items, ", ")))
	}
}

func (w writer) weightedLines(keyword string, arcs []petri.Arc) {
	for _, arc := range arcs {
		w.Linef("  %s %s", keyword, w.weighted(arc))
	}
}

func (w writer) weighted(arc petri.Arc) string {
	if arc.Weight == 1 {
		return w.place(arc.Place)
	}
	return w.place(arc.Place) + ": " + strconv.FormatInt(arc.Weight, 10)
}
