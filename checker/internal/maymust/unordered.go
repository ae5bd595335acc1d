package maymust

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// unordered is the coarsest abstraction out of causal order. A node is just a marking. Any binding that
// fires in some run may be in the history, and a molecule may go wherever one of them could have left it.
type unordered struct {
	markings *reversing.Markings
	// fired are those bindings, and namers has them by token.
	fired  []*reversing.Effect
	known  map[int32]bool
	namers map[int32][]*reversing.Effect
	// makers and breakers count them by bond.
	makers, breakers map[reversing.Bond]int
	// grown says that a binding has been added since it was last cleared.
	grown bool
	// undoableBreakers says that a bond may come back without being made.
	undoableBreakers map[reversing.Bond]bool
	// left has, by effect, all the bonds that it has been seen to leave anywhere, and assumed those that it was taken never to leave.
	left    map[int32]reversing.BondSet
	assumed map[leftBond]bool
}

type leftBond struct {
	effect int32
	bond   reversing.Bond
}

func newUnordered(markings *reversing.Markings) *unordered {
	return &unordered{markings: markings, known: map[int32]bool{}, namers: map[int32][]*reversing.Effect{},
		makers: map[reversing.Bond]int{}, breakers: map[reversing.Bond]int{},
		undoableBreakers: map[reversing.Bond]bool{}, left: map[int32]reversing.BondSet{}, assumed: map[leftBond]bool{}}
}

// stale reports whether nodes that were expanded before may lack steps.
func (u *unordered) stale() bool {
	grown := u.grown
	u.grown = false
	for assumption := range u.assumed {
		if u.left[assumption.effect].Has(assumption.bond) {
			delete(u.assumed, assumption)
			grown = true
		}
	}
	return grown
}

func (u *unordered) note(effect *reversing.Effect) {
	if u.known[effect.Number] {
		return
	}
	u.known[effect.Number], u.fired, u.grown = true, append(u.fired, effect), true
	for _, token := range effect.Tokens {
		u.namers[token] = append(u.namers[token], effect)
	}
	for _, bond := range effect.Made {
		u.makers[bond]++
	}
	for _, bond := range effect.Broken {
		u.breakers[bond]++
		u.undoableBreakers[bond] = u.undoableBreakers[bond] || !effect.Irreversible
	}
}

func (u *unordered) expand(n node, move func(system.Step, bool, ...node)) error {
	firings, err := u.markings.Firings(n.marking, false)
	for _, f := range firings {
		u.note(f.Effect)
		u.left[f.Number] = u.markings.AddBonds(u.left[f.Number], f.To)
		move(f.Step, true, node{marking: f.To})
	}
	for i := 0; i < len(u.fired) && err == nil; i++ {
		var r *reversing.Retraction
		effect := u.fired[i]
		if r, err = u.markings.Retract(n.marking, effect); r == nil {
			continue
		}
		must, places := u.evident(effect), make([][]int32, len(r.Molecules))
		for m := range places {
			var unique bool
			places[m], unique = u.destinations(r, m)
			must = must && unique
		}
		var targets []node
		eachCombination(places, func(chosen []int32) { targets = append(targets, node{marking: u.markings.Place(r, chosen)}) })
		if len(targets) > 0 {
			move(undoOf(effect), must, targets...)
		}
	}
	return err
}

// evident reports whether the bonds of a marking that allows an undo show that the occurrence is there, and is not blocked.
// That is so if nothing else makes or breaks its bonds that way, and one of them is not as it was at first.
func (u *unordered) evident(effect *reversing.Effect) bool {
	changed := false
	for _, bond := range effect.Made {
		if changed = changed || !u.markings.Has(0, bond); u.makers[bond] > 1 {
			return false
		}
	}
	for _, bond := range effect.Broken {
		if changed = changed || u.markings.Has(0, bond); u.breakers[bond] > 1 {
			return false
		}
	}
	return changed
}

// destinations lists where a molecule may go, and reports whether it is sure to have one place.
// The latest occurrence to name one of its tokens is the last to have traded any of their bonds.
func (u *unordered) destinations(r *reversing.Retraction, index int) (places []int32, unique bool) {
	molecule, unique := r.Molecules[index], true
	inside := func(bond reversing.Bond) bool {
		return slices.Contains(molecule, bond.Ends[0]) || slices.Contains(molecule, bond.Ends[1])
	}
	for _, token := range molecule {
		for _, effect := range u.namers[token] {
			if slices.ContainsFunc(effect.Made, func(bond reversing.Bond) bool { return inside(bond) && !r.Has(bond) }) ||
				slices.ContainsFunc(effect.Broken, func(bond reversing.Bond) bool { return inside(bond) && r.Has(bond) }) ||
				slices.ContainsFunc(r.Bonds[index], func(bond reversing.Bond) bool { return u.neverLeaves(effect, bond) }) {
				continue
			}
			if place := destination(effect, molecule); place == torn {
				unique = false
			} else {
				places = append(places, place)
			}
		}
	}
	if r.Pristine[index] {
		places = append(places, u.markings.Home(molecule[0]))
	}
	slices.Sort(places)
	return slices.Compact(places), unique
}

// neverLeaves reports whether a bond shows that an effect is not the latest to name a token of its molecule.
// The bond would have been there after that occurrence, unless a step that broke it has been undone since.
func (u *unordered) neverLeaves(effect *reversing.Effect, bond reversing.Bond) bool {
	if u.undoableBreakers[bond] || u.left[effect.Number].Has(bond) {
		return false
	}
	u.assumed[leftBond{effect.Number, bond}] = true
	return true
}

// An occurrence may name no token of a molecule, or send its tokens to different places.
const unnamed, torn = -1, -2

func destination(effect *reversing.Effect, molecule []int32) int32 {
	place := int32(unnamed)
	for i, token := range effect.Tokens {
		if !slices.Contains(molecule, token) {
			continue
		} else if place != unnamed && place != effect.To[i] {
			return torn
		}
		place = effect.To[i]
	}
	return place
}
