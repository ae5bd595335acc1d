package lang

import "fmt"

// Inscription writes the weight, unless it is 1, and the interval.
func (a TimedArc) Inscription() string {
	ages := fmt.Sprintf("[%d,%d]", a.Min, a.Max)
	if a.Max == Forever {
		ages = fmt.Sprintf("[%d,inf]", a.Min)
	} else if a.Min > a.Max {
		ages = "(0,1)"
	}
	if a.Weight > 1 {
		return fmt.Sprint(a.Weight, " ", ages)
	}
	return ages
}

// timedLines writes the in and transport arcs of a transition, and returns the out arcs that are left.
func (d *draft) timedLines(t Transition) (fresh []Arc) {
	for _, arc := range t.Timed {
		if arc.To == Nowhere {
			d.linef("  in  %s: %s", d.rpnPlace(arc.From), arc.Inscription())
		} else {
			d.linef("  transport %s -> %s: %s", d.rpnPlace(arc.From), d.rpnPlace(arc.To), arc.Inscription())
		}
	}
	if t.Urgent {
		d.linef("  urgent")
	}
	return t.Fresh()
}
