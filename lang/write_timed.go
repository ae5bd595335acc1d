package lang

import (
	"fmt"
	"strconv"
)

// timedLines writes the in and transport arcs of a transition, and returns the out arcs that are left.
func (d *draft) timedLines(t Transition) (fresh []Arc) {
	for _, arc := range t.Timed {
		line, weight, ages := "in  "+d.rpnPlace(arc.From), "", fmt.Sprintf("[%d,%d]", arc.Min, arc.Max)
		if arc.To != Nowhere {
			line = "transport " + d.rpnPlace(arc.From) + " -> " + d.rpnPlace(arc.To)
		}
		if arc.Weight > 1 {
			weight = strconv.FormatInt(arc.Weight, 10) + " "
		}
		if arc.Max == Forever {
			ages = fmt.Sprintf("[%d,inf]", arc.Min)
		} else if arc.Min > arc.Max {
			ages = "(0,1)"
		}
		d.linef("  %s: %s%s", line, weight, ages)
	}
	if t.Urgent {
		d.linef("  urgent")
	}
	return t.Fresh()
}
