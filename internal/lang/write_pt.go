package lang

import (
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func writePTRPN(d *draft) error {
	net := d.net
	d.rpnHeader(": " + net.Class.String())
	d.linef("")
	for i, place := range net.Places {
		line := "place " + d.rpnPlace(i)
		if place.Tokens > 0 {
			line += " = " + rpnInteger(place.Tokens)
		}
		if place.Capacity > 0 {
			line += " capacity " + rpnInteger(place.Capacity)
		}
		if place.Timed.MaxAge != nil {
			line += " invariant <= " + rpnInteger(*place.Timed.MaxAge)
		}
		d.linef("%s", line)
		d.lose(place.Alias != "" && place.Alias != place.Name, "the second names (PNML ids) of places and transitions")
	}
	for index, t := range net.Transitions {
		d.lose(t.Alias != "" && t.Alias != t.Name, "the second names (PNML ids) of places and transitions")
		d.linef("\ntransition %s {", source.SpellExactly(t.Name))
		if t.Label != "" {
			d.linef("  label %s", source.Quote(t.Label))
		}
		if net.Class == petri.Timed {
			t.In, t.Out = nil, d.timedLines(t)
		}
		d.weightedLines("in ", t.In)
		d.weightedLines("out", t.Out)
		d.weightedLines("read", t.Read)
		d.weightedLines("inhibit", t.Inhibit)
		for _, place := range t.Reset {
			d.linef("  reset %s", d.rpnPlace(place))
		}
		for _, line := range net.GuardLines(index) {
			d.linef("  when %s", line)
		}
		d.linef("}")
	}
	for _, marking := range net.FinalMarkings {
		items := make([]string, len(marking))
		for i, arc := range marking {
			items[i] = d.weighted(arc)
		}
		d.linef("\n%s", strings.TrimSpace("final "+strings.Join(items, ", ")))
	}
	return nil
}

func (d *draft) weightedLines(keyword string, arcs []petri.Arc) {
	for _, arc := range arcs {
		d.linef("  %s %s", keyword, d.weighted(arc))
	}
}

func (d *draft) weighted(arc petri.Arc) string {
	if arc.Weight == 1 {
		return d.rpnPlace(arc.Place)
	}
	return d.rpnPlace(arc.Place) + ": " + strconv.FormatInt(arc.Weight, 10)
}
