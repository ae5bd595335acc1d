// Package reversing holds the rules of reversing Petri nets.
//
// A machine fires and undoes the transitions of some part of a net on packed states:
// a place per token, a bit per bond that can exist, then the history in a canonical
// order. Parts that cannot affect each other are run apart, and the small ones are
// replaced by tables of their steps.
package reversing

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/lang"
)

// An analysis is what the arcs of a net say about all its runs.
type analysis struct {
	net *lang.Net
	// live are the transitions that are not dead by their arcs alone.
	live []int
	// bonds are all the bonds that can ever exist.
	bonds         []lang.Bond
	bondedAtFirst map[lang.Bond]bool
	// family is equal for tokens that can come to share a molecule.
	family []int32
	// haunts has, for each family, the sorted places where its tokens can lie.
	haunts [][]int

	breaksBonds, readsAbsence, restrictsUndo bool
}

func analyse(net *lang.Net) *analysis {
	a := &analysis{net: net}
	known := map[lang.Bond]bool{}
	families := newUnionFind(len(net.Tokens))
	allow := func(bonds []lang.Bond) {
		for _, bond := range bonds {
			if !known[bond] {
				known[bond] = true
				a.bonds = append(a.bonds, bond)
				families.join(int32(bond.A), int32(bond.B))
			}
		}
	}
	allow(net.Bonds)
	a.bondedAtFirst = maps.Clone(known)
	for i := range net.Transitions {
		t := &net.Transitions[i]
		a.breaksBonds = a.breaksBonds || len(bondsOnlyOn(t.In, t.Out)) > 0
		if a.whyDead(t) != "" {
			continue
		}
		a.live = append(a.live, i)
		a.restrictsUndo = a.restrictsUndo || t.Irreversible
		for _, arc := range t.In {
			a.readsAbsence = a.readsAbsence || len(arc.AbsentTokens)+len(arc.AbsentBonds) > 0
		}
		allow(bondsOnlyOn(t.Out, t.In))
	}
	a.family = families.flatten()
	a.findHaunts()
	return a
}

// plain nets follow the rules of the thesis's chapter 3.
func (a *analysis) plain() bool { return !a.breaksBonds }

// whyDead says why no marking can satisfy the in arcs, or is empty.
func (a *analysis) whyDead(t *lang.Transition) string {
	asked := map[int]bool{}
	for _, arc := range t.In {
		for _, token := range arc.Tokens {
			switch {
			case a.net.Tokens[token].Place == lang.Nowhere:
				return a.net.Tokens[token].Name + " lies in no place"
			case asked[token]:
				return "it asks for " + a.net.Tokens[token].Name + " from two places"
			}
			asked[token] = true
		}
	}
	return ""
}

func (a *analysis) findHaunts() {
	a.haunts = make([][]int, len(a.net.Tokens))
	for token, family := range a.family {
		a.haunts[family] = append(a.haunts[family], a.net.Tokens[token].Place)
	}
	for _, t := range a.live {
		for _, arc := range a.net.Transitions[t].Out {
			for _, token := range arc.Tokens {
				a.haunts[a.family[token]] = append(a.haunts[a.family[token]], arc.Place)
			}
		}
	}
	for family, places := range a.haunts {
		slices.Sort(places)
		a.haunts[family] = slices.Compact(places)
	}
}

// A spot is a place, numbered among those where one token can lie. Bonded tokens
// number them alike.
type spot int32

const impossible spot = -1

func (a *analysis) placesOf(token int) []int { return a.haunts[a.family[token]] }

func (a *analysis) spotOf(token, place int) spot {
	if i, found := slices.BinarySearch(a.placesOf(token), place); found {
		return spot(i)
	}
	return impossible
}

// bondsOnlyOn returns the bonds on these arcs that the others lack.
func bondsOnlyOn(these, others []lang.Arc) (only []lang.Bond) {
	excluded := map[lang.Bond]bool{}
	for _, arc := range others {
		for _, bond := range arc.Bonds {
			excluded[bond] = true
		}
	}
	for _, arc := range these {
		for _, bond := range arc.Bonds {
			if !excluded[bond] {
				only = append(only, bond)
			}
		}
	}
	return only
}
