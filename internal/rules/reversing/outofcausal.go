package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// addFreeUndos adds the undos of out-of-causal order (Definitions 18, 19 and 27).
func (e *expander) addFreeUndos(out *system.Successors) {
	e.laterRules.clear()
	e.laterMade.clear()
	e.laterBroken.clear()
	settled := 0
	if e.index != nil {
		settled = e.index.settled
	}
	for at := len(e.history) - 1; at >= settled; at-- {
		o := e.history[at]
		r := o.rule
		if e.laterRules.has(r.number) && (r.ground != nil || slices.ContainsFunc(e.history[at+1:], o.same)) {
			continue
		}
		if !r.irreversible && !slices.ContainsFunc(r.made, e.laterBroken.has) &&
			!slices.ContainsFunc(r.broken, e.laterMade.has) && e.retract(at) && e.mayUndo(o) {
			if !e.prunes(r, system.Undo, out) {
				e.forget(at)
				e.add(o.undoStep(), out)
			}
			out.Effort += 2 * len(e.history)
		}
		e.laterRules.add(r.number)
		for _, bit := range r.made {
			e.laterMade.add(bit)
		}
		for _, bit := range r.broken {
			e.laterBroken.add(bit)
		}
	}
}

// retract puts in e.next the marking without the occurrence at this position. It
// reports false if some molecule has no one place to go to.
func (e *expander) retract(at int) bool {
	r := e.history[at].rule
	e.tradeBonds(r)
	for _, s := range r.slots {
		e.reached.clear()
		molecule := e.flood(s.token)
		to := e.lastLocalPlace(molecule, at)
		if to == impossible {
			return false
		}
		e.place(molecule, to)
	}
	return true
}

// lastLocalPlace returns where the history, but for one position, last put the molecule
// that e.reached marks.
func (e *expander) lastLocalPlace(molecule []int32, without int) localPlace {
	for at, o := range slices.Backward(e.history) {
		if at == without {
			continue
		}
		last := impossible
		for _, s := range o.rule.slots {
			if !e.reached.has(s.token) {
				continue
			}
			if last != impossible && last != s.to {
				return impossible
			}
			last = s.to
		}
		if last != impossible {
			return last
		}
	}
	home := e.tokens[molecule[0]].home
	for _, token := range molecule {
		if e.tokens[token].home != home {
			return impossible
		}
	}
	return home
}

// forget writes the history without one position into e.next. What came after may
// have been held back by that occurrence alone, so it is put in order again.
func (e *expander) forget(at int) {
	e.edited = append(e.edited[:0], e.history[:at]...)
	for _, o := range e.history[at+1:] {
		e.edited = slices.Insert(e.edited, e.mergedPosition(e.edited, o), o)
	}
	e.writeEdited()
}

func (e *expander) mergedPosition(history []occurrence, o occurrence) int {
	cause := len(history) - 1
	for cause >= 0 && !e.interfere(history[cause], o) {
		cause--
	}
	return leastPosition(history, cause, o)
}

// interfere reports whether any later step can tell in which order x and y occurred.
// The rules ask only which occurrence of a binding is the latest, which came last
// of two that make and break one bond, and where a molecule was last put.
func (e *expander) interfere(x, y occurrence) bool {
	if x.same(y) {
		return true
	}
	for _, s := range x.rule.slots {
		for _, t := range y.rule.slots {
			if s.to != t.to && e.tokens[s.token].kin == e.tokens[t.token].kin {
				return true
			}
		}
	}
	return overlap(x.rule.made, y.rule.broken) || overlap(x.rule.broken, y.rule.made)
}

func overlap(these, those []int32) bool {
	return slices.ContainsFunc(these, func(bit int32) bool { return slices.Contains(those, bit) })
}
