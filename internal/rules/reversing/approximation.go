package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Approximated implements system.Reducible for out-of-causal order. A state keeps the
// marking, and of the history only which transitions have ever fired. Any of those may be
// undone if the bonds allow it, and a molecule may go wherever one of them could have left it.
// A net with variables is unfolded, so transitions may be numbered differently.
func (s *System) Approximated() system.System {
	if s.memory != mergedSequence {
		return nil
	}
	named, _, err := petri.Unfold(s.analysis.net)
	if err != nil {
		return nil
	}
	return newUntabled(analyse(named), everFired, 0)
}

func (e *expander) addPossibleUndos(out *system.Successors) {
	exists := func(bit int32) bool { return bitfield.Has(e.state, bit) }
	for i := range e.ground {
		r := &e.ground[i]
		if e.fires[r.number] > 0 && !slices.ContainsFunc(r.broken, exists) && all(r.made, exists) && e.mayUndo(occurrence{r}) {
			e.tradeBonds(r)
			e.scatter(r, r.slots, out)
		}
	}
}

func all(bits []int32, test func(int32) bool) bool {
	return !slices.ContainsFunc(bits, func(bit int32) bool { return !test(bit) })
}

// scatter sends the molecules of some slots to each combination of their possible places.
func (e *expander) scatter(r *rule, slots []slot, out *system.Successors) {
	if len(out.Steps) > mostSteps {
		out.CutOff(r.step(system.Undo))
		return
	}
	if len(slots) == 0 {
		out.Add(r.step(system.Undo), e.next)
		return
	}
	e.reached.clear()
	molecule := slices.Clone(e.flood(slots[0].token))
	rest := slices.DeleteFunc(slices.Clone(slots), func(s slot) bool { return e.reached.has(s.token) })
	for _, to := range e.possibleLocalPlaces(molecule) {
		e.place(molecule, to)
		e.scatter(r, rest, out)
	}
}

// possibleLocalPlaces is lastLocalPlace for every history that the state allows.
func (e *expander) possibleLocalPlaces(molecule []int32) (localPlaces []localPlace) {
	exists := func(bit int32) bool { return bitfield.Has(e.next, bit) }
	for i := range e.ground {
		r := &e.ground[i]
		// Where nothing breaks bonds, an occurrence that remains still has those it made.
		if e.fires[r.number] == 0 || !e.breaksBonds && !all(r.made, exists) {
			continue
		}
		for _, s := range r.slots {
			if e.reached.has(s.token) {
				localPlaces = append(localPlaces, s.to)
			}
		}
	}
	// It goes home only if no occurrence names it, and then all its bonds are initial ones.
	home := e.tokens[molecule[0]].home
	if all(molecule, func(token int32) bool {
		return e.tokens[token].home == home &&
			!slices.ContainsFunc(e.tokens[token].links, func(l link) bool { return exists(l.bit) && !slices.Contains(e.firstBonds, l.bit) })
	}) {
		localPlaces = append(localPlaces, home)
	}
	slices.Sort(localPlaces)
	return slices.Compact(localPlaces)
}
