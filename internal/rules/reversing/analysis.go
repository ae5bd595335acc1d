// Package reversing has the firing and undoing rules of reversing Petri nets, after chapters 3 to 5
// of Kyriaki Psara's 2020 doctoral thesis.
//
// A machine fires and undoes the transitions of some part of a net on packed states:
// a place per token, a bit per bond that can exist, then the history in a canonical
// order. Parts that cannot affect each other are run apart, and the small ones are
// replaced by tables of their steps.
package reversing

import (
	"maps"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// An analysis is what the arcs of a net say about all its runs.
type analysis struct {
	net *petri.Net
	// live are the transitions that are not dead by their arcs alone.
	live []int
	// bonds are all the bonds that can ever exist.
	bonds         []petri.Bond
	bondedAtFirst map[petri.Bond]bool
	// traded are the bonds that a transition can make or break.
	traded map[petri.Bond]bool
	// undoableTrades are those of the transitions that are not irreversible.
	undoableTrades map[trade]bool
	// family is equal for tokens that can come to share a molecule.
	family []int32
	// placeClass is equal for tokens that number places alike: a family, and the other tokens of a
	// variable's type. possiblePlaces has, for each class, the sorted places where its tokens can lie.
	placeClass     []int32
	possiblePlaces [][]int
	// types has the types of each token that a variable ranges over.
	types [][]int
	// visitors returns the tokens that can lie in a place.
	visitors func(place int) []int

	hasVariables, breaksBonds, restrictsUndo bool
	// readsAfar says that some forward step depends on tokens that it does not move.
	readsAfar bool
}

func analyse(net *petri.Net) *analysis {
	a := &analysis{net: net, traded: map[petri.Bond]bool{}, undoableTrades: map[trade]bool{}}
	known := map[petri.Bond]bool{}
	families := newUnionFind(len(net.Reversing.Tokens))
	allow := func(bond petri.Bond) {
		if bond.A != bond.B && !known[bond] {
			known[bond] = true
			a.bonds = append(a.bonds, bond)
			families.join(int32(bond.A), int32(bond.B))
		}
	}
	for _, bond := range net.Reversing.Bonds {
		allow(bond)
	}
	a.bondedAtFirst = maps.Clone(known)
	paired := map[[2]scope]bool{}
	for i := range net.Transitions {
		t := &net.Transitions[i]
		a.breaksBonds = a.breaksBonds || len(petri.BondsOnlyOn(t.In, t.Out)) > 0
		a.hasVariables = a.hasVariables || len(t.Reversing.Variables) > 0
		if a.whyDead(t) != "" {
			continue
		}
		a.live = append(a.live, i)
		a.restrictsUndo = a.restrictsUndo || t.Reversing.Irreversible || t.Reversing.UndoWhen != nil
		a.readsAfar = a.readsAfar || firesByAfar(t)
		made := petri.BondsOnlyOn(t.Out, t.In)
		// The collective undo can restore a bond between tokens that never had it.
		for j, bond := range append(made, petri.BondsOnlyOn(t.In, t.Out)...) {
			ends := [2]scope{a.scopeOf(t, bond.A), a.scopeOf(t, bond.B)}
			if !t.Reversing.Irreversible {
				a.undoableTrades[trade{ends, j < len(made)}] = true
			}
			if paired[ends] {
				continue
			}
			paired[ends] = true
			for _, x := range a.candidates(t, bond.A) {
				for _, y := range a.candidates(t, bond.B) {
					allow(newBond(x, y))
					a.traded[newBond(x, y)] = true
				}
			}
		}
	}
	a.family = families.flatten()
	a.findPossiblePlaces()
	a.visitors = a.findVisitors()
	return a
}

// firesByAfar reports whether firing t depends on tokens that it does not move.
func firesByAfar(t *petri.Transition) bool {
	return readsTokens(t.Reversing.When) || slices.ContainsFunc(t.In, petri.Arc.AsksAfar)
}

func readsTokens(c *petri.Condition) bool { return c != nil && len(c.Reads()) > 0 }

// candidates returns the tokens that a token or variable on an arc of t may be.
func (a *analysis) candidates(t *petri.Transition, term int) []int { return candidates(a.net, t, term) }

func candidates(net *petri.Net, t *petri.Transition, term int) []int {
	if term < len(net.Reversing.Tokens) {
		return []int{term}
	}
	return net.Reversing.Types[t.Reversing.Variables[term-len(net.Reversing.Tokens)].Type].Tokens
}

// plain nets follow the rules of the thesis's chapter 3.
func (a *analysis) plain() bool { return !a.breaksBonds && !a.hasVariables }

// whyDead says why no marking can satisfy the in arcs, or is empty.
func (a *analysis) whyDead(t *petri.Transition) string {
	asked := map[int]bool{}
	for _, arc := range t.In {
		for _, term := range arc.Named.Tokens {
			switch {
			case !slices.ContainsFunc(a.candidates(t, term), func(token int) bool { return a.net.Reversing.Tokens[token].Place != petri.Nowhere }):
				return a.termName(t, term) + " lies in no place"
			case asked[term]:
				return "it asks for " + a.termName(t, term) + " from two places"
			}
			asked[term] = true
		}
	}
	return ""
}

func (a *analysis) termName(t *petri.Transition, term int) string {
	if term < len(a.net.Reversing.Tokens) {
		return a.net.Reversing.Tokens[term].Name
	}
	return t.Reversing.Variables[term-len(a.net.Reversing.Tokens)].Name
}

func (a *analysis) findPossiblePlaces() {
	placeClasses := unionFind(slices.Clone(a.family))
	a.types = make([][]int, len(a.family))
	joined := make([]bool, len(a.net.Reversing.Types))
	for _, t := range a.live {
		for _, v := range a.net.Transitions[t].Reversing.Variables {
			if joined[v.Type] {
				continue
			}
			joined[v.Type] = true
			placeClasses.joinAll(a.net.Reversing.Types[v.Type].Tokens)
			for _, token := range a.net.Reversing.Types[v.Type].Tokens {
				a.types[token] = append(a.types[token], v.Type)
			}
		}
	}
	a.placeClass, a.possiblePlaces = placeClasses.flatten(), make([][]int, len(a.net.Reversing.Tokens))
	for token, placeClass := range a.placeClass {
		a.possiblePlaces[placeClass] = append(a.possiblePlaces[placeClass], a.net.Reversing.Tokens[token].Place)
	}
	for _, index := range a.live {
		t := &a.net.Transitions[index]
		// In arcs count too, as the collective undo can bring tokens where they have never been.
		for _, arc := range slices.Concat(t.In, t.Out) {
			for _, term := range arc.Named.Tokens {
				placeClass := a.placeClass[a.candidates(t, term)[0]]
				a.possiblePlaces[placeClass] = append(a.possiblePlaces[placeClass], arc.Place)
			}
		}
	}
	for placeClass, places := range a.possiblePlaces {
		slices.Sort(places)
		a.possiblePlaces[placeClass] = slices.Compact(places)
	}
}

func (a *analysis) findVisitors() func(place int) []int {
	index := sync.OnceValues(func() (classesAt map[int][]int, members [][]int) {
		classesAt, members = map[int][]int{}, make([][]int, len(a.placeClass))
		for token, class := range a.placeClass {
			members[class] = append(members[class], token)
			for _, place := range a.possiblePlaces[token] {
				classesAt[place] = append(classesAt[place], token)
			}
		}
		return classesAt, members
	})
	return func(place int) (tokens []int) {
		classesAt, members := index()
		for _, class := range classesAt[place] {
			tokens = append(tokens, members[class]...)
		}
		return tokens
	}
}

// A localPlace is a place, numbered among those where one token can lie. Bonded tokens
// number them alike.
type localPlace int32

const impossible localPlace = -1

func (a *analysis) placesOf(token int) []int { return a.possiblePlaces[a.placeClass[token]] }

func (a *analysis) localPlaceOf(token, place int) localPlace {
	if i, found := slices.BinarySearch(a.placesOf(token), place); found {
		return localPlace(i)
	}
	return impossible
}
