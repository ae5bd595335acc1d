package pt

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/system"
)

// firing changes all the fields of a word at once.
type firing struct {
	// The patches of transition t are patches[starts[t]:starts[t+1]]; there is at least one.
	patches []patch
	starts  []int32
}

// A patch is what a transition does to one word.
type patch struct {
	take, put, keep uint64
	// tops are the highest bits of the fields; a carry out of one is an overflow.
	tops uint64
	word int
}

func (s *System) newFiring() firing {
	f := firing{starts: []int32{0}}
	for _, t := range s.all {
		p := patch{keep: ^uint64(0)}
		for i, e := range t.Effects {
			field := s.fields[e.Place]
			if i > 0 && int(field.Word) != p.word {
				f.patches, p = append(f.patches, p), patch{keep: ^uint64(0)}
			}
			p.word, p.tops = int(field.Word), p.tops|(field.Max^field.Max>>1)<<field.Shift
			if e.Reset {
				p.keep &^= field.Max << field.Shift
			}
			// A transition that takes more than the field can hold is never enabled.
			p.take |= uint64(max(-e.Add, 0)) & field.Max << field.Shift
			p.put |= uint64(max(e.Add, 0)) << field.Shift
		}
		f.patches = append(f.patches, p)
		f.starts = append(f.starts, int32(len(f.patches)))
	}
	return f
}

// apply returns the new word, and bits that are set if a field overflowed.
func (p *patch) apply(word uint64) (sum, overflow uint64) {
	word = (word - p.take) & p.keep
	sum = word + p.put
	return sum, (word&p.put | (word|p.put)&^sum) & p.tops
}

type expander struct {
	*System
	sets []uint64
}

// NewExpander implements system.System.
func (s *System) NewExpander() system.Expander {
	// The spare capacity keeps the next worker's sets off this cache line.
	return &expander{s, make([]uint64, len(s.enablingTables.blocks), len(s.enablingTables.blocks)+32)}
}

func (e *expander) Expand(s system.State, out *system.Successors) error {
	steps, rows, stride := out.Extend(e.enablingTables.enabled(s, e.sets), len(s))
	var overflows uint64
	if stride == 1 {
		overflows = e.fireInOneWord(s[0], steps, rows)
	} else {
		overflows = e.fireInRows(s, steps, rows, stride)
	}
	if overflows != 0 {
		return system.ErrOutgrown
	}
	return nil
}

func (e *expander) fireInOneWord(word uint64, steps []system.Step, rows []uint64) (overflows uint64) {
	i, patches := 0, e.firing.patches
	for block, set := range e.sets {
		for ; set != 0; set &= set - 1 {
			t := 64*block + bits.TrailingZeros64(set)
			sum, overflow := patches[t].apply(word)
			steps[i], rows[i] = system.Step{Transition: int32(t)}, sum
			overflows |= overflow
			i++
		}
	}
	return overflows
}

func (e *expander) fireInRows(s system.State, steps []system.Step, rows []uint64, stride int) (overflows uint64) {
	i, patches, starts := 0, e.firing.patches, e.firing.starts
	for block, set := range e.sets {
		for ; set != 0; set &= set - 1 {
			t := 64*block + bits.TrailingZeros64(set)
			row := rows[i*stride:][:stride]
			system.SetRow(row, s)
			for at := starts[t]; at < starts[t+1]; at++ {
				p := &patches[at]
				sum, overflow := p.apply(s[p.word])
				row[p.word] = sum
				overflows |= overflow
			}
			steps[i] = system.Step{Transition: int32(t)}
			i++
		}
	}
	return overflows
}
