package reversing

import (
	"cmp"
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A symmetry is the classes of tokens that no rule tells apart.
type symmetry struct {
	// class is the least token of each token's class, and members lists each class in order.
	class   []int32
	members [][]int32
}

// findSymmetry returns nil if no two tokens are interchangeable.
func (a *analysis) findSymmetry(named []int) *symmetry {
	pinned := a.pinned(named)
	type signature struct {
		placeClass int32
		kind       int
		datum      string
	}
	s := &symmetry{class: newUnionFind(len(pinned)), members: make([][]int32, len(pinned))}
	first, merges := map[signature]int32{}, false
	for kind, t := range a.net.Reversing.Types {
		for _, token := range t.Tokens {
			like := signature{a.placeClass[token], kind, a.net.Datum(token)}
			if representative, known := first[like]; known && !pinned[token] {
				s.class[token], merges = representative, true
			} else if !pinned[token] {
				first[like] = int32(token)
			}
		}
	}
	for token, class := range s.class {
		s.members[class] = append(s.members[class], int32(token))
	}
	if !merges {
		return nil
	}
	return s
}

// pinned marks the tokens that something singles out.
func (a *analysis) pinned(named []int) []bool {
	pinned := make([]bool, len(a.net.Reversing.Tokens))
	pin := func(terms ...int) {
		for _, term := range terms {
			if term < len(pinned) {
				pinned[term] = true
			}
		}
	}
	pin(named...)
	for _, t := range a.net.Transitions {
		for _, arc := range t.In {
			pin(slices.Concat(arc.Named.Tokens, arc.Named.AbsentTokens)...)
			for _, bond := range arc.Named.AbsentBonds {
				pin(bond.A, bond.B)
			}
		}
		for _, condition := range []*petri.Condition{t.Reversing.When, t.Reversing.UndoWhen} {
			if condition == nil {
				continue
			}
			pin(condition.Names()...)
			pin(condition.RoundsOver()...)
		}
	}
	// Only a bond that some transition trades has a bit for every pair of tokens like its own.
	for _, bond := range a.net.Reversing.Bonds {
		if !a.traded[bond] {
			pin(bond.A, bond.B)
		}
	}
	return pinned
}

// A sorter renames the tokens of each successor so that alike states mostly become equal.
// Any renaming within the classes is sound; colour refinement only makes it effective.
type sorter struct {
	*symmetry
	e              *expander
	colour, spread []uint64
	bonds          [][2]int32
	molecule       unionFind
	order, taken   []int32
	// rename has the new name of each token.
	rename  []int32
	renamed system.State
}

func (s *symmetry) newSorter(m *machine) *sorter {
	n := len(m.tokens)
	return &sorter{
		symmetry: s, e: m.newExpander(), colour: make([]uint64, n), spread: make([]uint64, n),
		molecule: newUnionFind(n), order: newUnionFind(n), taken: make([]int32, n), rename: make([]int32, n),
	}
}

func (s *sorter) Expand(state system.State, out *system.Successors) error {
	err := s.e.Expand(state, out)
	for i := range out.Steps {
		s.sort(out.State(i))
		out.Effort += len(s.colour)
	}
	return err
}

func mix(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9E3779B97F4A7C15
	return (x ^ x>>29) * 0xBF58476D1CE4E5B9
}

func (s *sorter) refine() {
	const rounds = 3
	for range rounds {
		clear(s.spread)
		for _, ends := range s.bonds {
			s.spread[ends[0]] += mix(s.colour[ends[1]])
			s.spread[ends[1]] += mix(s.colour[ends[0]])
		}
		for token, spread := range s.spread {
			s.colour[token] = mix(s.colour[token] + 1 + mix(spread))
		}
	}
}

func (s *sorter) sort(state system.State) {
	m := s.e.machine
	s.bonds = s.bonds[:0]
	s.molecule.reset()
	m.eachBond(state, func(x, y int32) {
		s.bonds = append(s.bonds, [2]int32{x, y})
		s.molecule.join(x, y)
	})
	for token := range s.colour {
		s.colour[token] = mix(uint64(s.class[token])<<32 + m.tokens[token].field.Get(state) + 1)
	}
	s.refine()
	// spread becomes the colour of each molecule.
	clear(s.spread)
	for token, first := range s.molecule.flatten() {
		s.spread[first] += mix(s.colour[token])
		s.order[token] = int32(token)
	}
	slices.SortFunc(s.order, func(x, y int32) int {
		if mx, my := s.molecule[x], s.molecule[y]; mx != my {
			return cmp.Or(cmp.Compare(s.spread[mx], s.spread[my]), cmp.Compare(mx, my))
		}
		return cmp.Or(cmp.Compare(s.colour[x], s.colour[y]), cmp.Compare(x, y))
	})
	clear(s.taken)
	s.renamed = append(s.renamed[:0], state...)
	for _, token := range s.order {
		class := s.class[token]
		s.rename[token] = s.members[class][s.taken[class]]
		s.taken[class]++
		m.tokens[s.rename[token]].field.Set(s.renamed, m.tokens[token].field.Get(state))
	}
	for _, ends := range s.bonds {
		bitfield.Flip(s.renamed, m.bondBit(ends[0], ends[1]))
		bitfield.Flip(s.renamed, m.bondBit(s.rename[ends[0]], s.rename[ends[1]]))
	}
	copy(state, s.renamed)
}

// Lift implements system.Separated: it gives each step the tokens' own names back.
func (s separated) Lift(ctx context.Context, run []system.Step) ([]system.Step, error) {
	if s.symmetry == nil {
		return run, nil
	}
	sorter, state, lifted := s.symmetry.newSorter(s.machine), s.initial(), slices.Clone(run)
	original := newUnionFind(len(s.tokens))
	var next system.Successors
	for i, step := range run {
		if err := timeslice.Poll(ctx); err != nil {
			return nil, err
		}
		lifted[i].Binding = 0
		for _, v := range s.patternOf[int(step.Transition)].variables {
			lifted[i].Binding |= v.Pack(int(v.rankOf[original[v.tokens[v.Rank(step.Binding)]]]))
		}
		expandInto(&next, sorter.e, state)
		state = slices.Clone(after(&next, step))
		sorter.sort(state)
		for token, was := range slices.Clone(original) {
			original[sorter.rename[token]] = was
		}
	}
	return lifted, nil
}
