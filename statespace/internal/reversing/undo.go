package reversing

import "github.com/rpncheck/rpncheck/statespace/internal/system"

func (o occurrence) undoStep() system.Step {
	return system.Step{Transition: o.rule.transition, Kind: system.Undo}
}

func (e *expander) addUndos(out *system.Successors) {
	switch e.memory {
	case nothing:
	case sequence:
		if len(e.history) > 0 {
			e.undoInPlace(len(e.history)-1, out)
		}
	case partialOrder:
		// An occurrence that nothing depends on is the latest of each of its molecules.
		for token, at := range e.latest {
			if at == none {
				continue
			}
			if o := e.history[at]; int(e.molecule[o.rule.slots[0].token]) == token && e.lastCause(o) == at {
				e.undoInPlace(int(at), out)
			}
		}
	case mergedSequence:
		e.addFreeUndos(out)
	case lastOccurrence, maximalOccurrences:
		for _, o := range e.history {
			out.Skip(o.undoStep())
		}
	}
}

// undoInPlace undoes an occurrence whose tokens still lie where it put them (Definition 24).
func (e *expander) undoInPlace(at int, out *system.Successors) {
	o := e.history[at]
	if o.rule.irreversible {
		return
	}
	e.move(o.rule, system.Undo)
	e.writeWithout(at)
	out.Add(o.undoStep(), e.next)
}
