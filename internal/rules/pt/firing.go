package pt

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

// flatTables serve the states that are expanded whole.
type flatTables struct {
	enablingTables
	firing
}

// firing changes all the fields of a word at once.
type firing struct {
	// The patches of transition t are patches[starts[t]:starts[t+1]]; there is at least one.
	patches []patch
	starts  []int32
}

// A patch is what a transition does to the first fields of its places in one word.
type patch struct {
	take, put, keep uint64
	// tops are the highest bits of the fields. A carry out of one, or a borrow, involves more than the field.
	tops uint64
	// inexact is not zero if the patch never does.
	inexact uint32
	word    int32
}

func (s *System) newFiring() firing {
	f := firing{starts: []int32{0}}
	for _, t := range s.all {
		p := patch{keep: ^uint64(0)}
		for i, e := range t.Effects {
			field := s.fields[e.Place]
			if i > 0 && field.Word != p.word {
				f.patches, p = append(f.patches, p), patch{keep: ^uint64(0)}
			}
			p.word, p.tops = field.Word, p.tops|(field.Max^field.Max>>1)<<field.Shift
			if e.Reset {
				p.keep &^= field.Max << field.Shift
			}
			p.inexact |= uint32(system.Truth(e.Add < -int64(field.Max) || e.Reset && s.extensionsOf(e.Place) != nil))
			p.take |= uint64(max(-e.Add, 0)) & field.Max << field.Shift
			p.put |= uint64(max(e.Add, 0)) << field.Shift
		}
		f.patches = append(f.patches, p)
		f.starts = append(f.starts, int32(len(f.patches)))
	}
	return f
}

// apply returns the new word, and bits that are set if that is not right.
func (p *patch) apply(word uint64) (sum, wrong uint64) {
	less := word - p.take
	borrows := ^word&p.take | (^word|p.take)&less
	less &= p.keep
	sum = less + p.put
	return sum, (borrows|less&p.put|(less|p.put)&^sum)&p.tops | uint64(p.inexact)
}

type expander struct {
	*System
	*flatTables
	sets         []uint64
	padded, view system.State
	changes      []system.Change
	commuting    *commutation
	yielded      []uint64
}

// NewExpander implements system.System.
func (s *System) NewExpander() system.Expander {
	flat := s.flat()
	// The spare capacity keeps the next worker's sets off this cache line.
	return &expander{System: s, flatTables: flat, sets: make([]uint64, len(flat.blocks), len(flat.blocks)+32)}
}

func (e *expander) Expand(s system.State, out *system.Successors) error {
	return e.ExpandAfter(s, system.NoArrival, out)
}

// ExpandAfter implements system.Pruner.
func (e *expander) ExpandAfter(s system.State, last system.Arrival, out *system.Successors) error {
	view := s
	if e.extensions != nil {
		s, view = e.saturate(s)
	}
	count := e.enabled(s, view)
	if t, known := last.Transition(); known {
		count -= e.prune(t, s, out)
	}
	steps, rows, stride := out.Extend(count, len(s))
	var wrong uint64
	if stride == 1 {
		wrong = e.fireInOneWord(s[0], steps, rows)
	} else {
		wrong = e.fireInRows(s, steps, rows, stride)
	}
	if wrong == 0 {
		return nil
	}
	return e.fireExactly(s, steps, rows, stride)
}

func (e *expander) fireInOneWord(word uint64, steps []system.Step, rows []uint64) (anyWrong uint64) {
	i, patches := 0, e.patches
	for block, set := range e.sets {
		for ; set != 0; set &= set - 1 {
			t := 64*block + bits.TrailingZeros64(set)
			sum, wrong := patches[e.starts[t]].apply(word)
			steps[i], rows[i] = system.Step{Transition: int32(t)}, sum
			anyWrong |= wrong
			i++
		}
	}
	return anyWrong
}

func (e *expander) fireInRows(s system.State, steps []system.Step, rows []uint64, stride int) (anyWrong uint64) {
	i, patches, starts := 0, e.patches, e.starts
	for block, set := range e.sets {
		for ; set != 0; set &= set - 1 {
			t := 64*block + bits.TrailingZeros64(set)
			row := rows[i*stride:][:stride]
			system.SetRow(row, s)
			for at := starts[t]; at < starts[t+1]; at++ {
				p := &patches[at]
				sum, wrong := p.apply(s[p.word])
				row[p.word] = sum
				anyWrong |= wrong
			}
			steps[i] = system.Step{Transition: int32(t)}
			i++
		}
	}
	return anyWrong
}

// fireExactly fires some steps again, a place at a time.
func (e *expander) fireExactly(s system.State, steps []system.Step, rows []uint64, stride int) error {
	for i, step := range steps {
		var fits bool
		if e.changes, fits = e.appendChanges(e.changes[:0], s, &e.all[step.Transition]); !fits {
			return system.ErrOutgrown
		}
		row := rows[i*stride:][:stride]
		system.SetRow(row, s)
		system.Apply(row, e.changes, stride)
	}
	return nil
}
