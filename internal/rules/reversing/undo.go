package reversing

import "github.com/rpncheck/rpncheck/internal/system"

func (o occurrence) undoStep() system.Step { return o.rule.step(system.Undo) }

func (e *expander) mayUndo(o occurrence) bool {
	return !o.rule.irreversible && e.allows(o.rule.undoCondition, o.rule, system.Undo)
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
			if e.mayUndo(o) {
				out.Skip(o.undoStep())
			}
		}
	case everFired:
		e.addPossibleUndos(out)
	case counts, uncounted:
		e.addCollectiveUndos(out)
	}
}

// addCollectiveUndos fires transitions backwards with whatever fits their out arcs (Definition 62).
func (e *expander) addCollectiveUndos(out *system.Successors) {
	for _, p := range e.patterns {
		switch {
		case p.mirror == nil || e.memory == counts && e.fires[p.number] == 0:
		case p.mirror.ground != nil:
			e.try(p.mirror.ground, out)
		default:
			e.match(p.mirror, out)
		}
	}
}

// undoInPlace undoes an occurrence whose tokens still lie where it put them (Definition 24).
func (e *expander) undoInPlace(at int, out *system.Successors) {
	o := e.history[at]
	if !e.mayUndo(o) {
		return
	}
	e.move(o.rule, system.Undo)
	e.writeWithout(at)
	out.Add(o.undoStep(), e.next)
}
