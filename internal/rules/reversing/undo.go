package reversing

import "github.com/rpncheck/rpncheck/internal/system"

func (o occurrence) undoStep() system.Step { return o.rule.step(system.Undo) }

func (e *expander) mayUndo(o occurrence) bool {
	return !o.rule.irreversible && e.allows(o.rule.undoCondition, o.rule, system.Undo)
}

// addUndos adds the undos of occurrences. Those of the collective strategy are steps of mirrors.
func (e *expander) addUndos(out *system.Successors) {
	switch e.memory {
	case nothing, counts, uncounted:
	case sequence:
		if len(e.history) > 0 {
			e.undoInPlace(len(e.history)-1, out)
		}
	case partialOrder:
		e.addCausalUndos(out)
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
	}
}

func (e *expander) addCausalUndos(out *system.Successors) {
	if e.index == nil {
		for token, at := range e.latest {
			if at != none && e.isMaximal(at, token) {
				e.undoInPlace(int(at), out)
			}
		}
		return
	}
	undoable := e.index.undoable
	for token := undoable.Next(0); token >= 0; token = undoable.Next(token + 1) {
		if at := e.latest[token]; at != none && e.isMaximal(at, token) && !e.history[at].rule.irreversible {
			e.undoInPlace(int(at), out)
		} else {
			undoable.Put(token, false)
		}
	}
}

// isMaximal reports whether nothing depends on an occurrence, which is then the latest of each of its molecules, and this is its first.
func (e *expander) isMaximal(at int32, molecule int) bool {
	o := e.history[at]
	return int(e.molecule[o.rule.slots[0].token]) == molecule && e.lastCause(o) == at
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
	if !e.mayUndo(o) || e.prunes(o.rule, system.Undo, out) {
		return
	}
	e.move(o.rule, system.Undo)
	e.writeWithout(at)
	e.add(o.undoStep(), out)
}
