// Package onthefly decides CTL, LTL and liveness depth first, making states only as they are needed and
// stopping as soon as the answer is certain.
//
// No edges are kept: a state is expanded again when the search comes back to it. A search that can be lucky
// starts again and again with a larger budget and another order, and keeps what it has proved.
package onthefly

import (
	"context"
	"errors"
	"math"
	"slices"
	"unsafe"

	"github.com/cespare/xxhash/v2"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// An id numbers a state, from 0 for the initial one.
type id = uint32

// A space is the states of a system that have been met.
type space struct {
	ctx      context.Context
	model    *question.Model
	sys      system.System
	expander system.Expander
	width    int
	// The state s is words[ends[s]:ends[s+1]]. A slot has a hash above one more than an id.
	words []uint64
	ends  []int
	slots []uint64
	// recent are the last few expansions, the latest first.
	recent [4]*expansion
	// reduce, unless nil, skips some steps of a state, the same ones each time.
	reduce func(*expansion)
	// work is counted as system.Successors does. extra is the bytes that the search itself holds.
	work, nextPoll, mostWork, extra int64
	// err ends the search, whose results so far stand. outgrown is the state that it was met in.
	err      error
	outgrown system.State
}

// An expansion is a state with its steps. It is valid until three other states have been expanded.
type expansion struct {
	id    id
	state system.State
	system.Successors
}

// errTooLarge ends a search that would take more work or memory than it may.
var errTooLarge = errors.New("the search is too large")

// thorough is about half a minute of work, and brief a moment.
const thorough, brief = 3_000_000_000, 20_000_000

// explore runs a search of a system, and again whenever states outgrow their packing.
func explore(ctx context.Context, model *question.Model, sys system.System, work int64, search func(*space)) {
	if bounder, ok := sys.(system.Bounder); ok && model.Limits.MaxFires > 0 {
		sys = bounder.Bounded(model.Limits.MaxFires)
	} else if ok && model.Limits.Strategy != petri.Forward {
		// The histories may have no end.
		work /= 30
	}
	for work > 0 {
		initial := sys.Initial()
		s := &space{ctx: ctx, model: model, sys: sys, expander: sys.NewExpander(), width: len(initial), ends: []int{0}, slots: make([]uint64, 1<<8), mostWork: work}
		for i := range s.recent {
			s.recent[i] = &expansion{id: math.MaxUint32}
		}
		s.number(initial)
		if search(s); !errors.Is(s.err, system.ErrOutgrown) {
			return
		}
		// Depth first, many places will outgrow theirs, so they had better be widened together.
		var err error
		if sys, err = sys.(system.Widener).Widen(s.outgrown, true); err != nil {
			return
		}
		work -= s.work + wideningWork
	}
}

const wideningWork = 1 << 20

func (s *space) size() int { return len(s.ends) - 1 }

func (s *space) state(at id) system.State { return s.words[s.ends[at]:s.ends[at+1]] }

func (s *space) evidence(names ...string) question.Evidence {
	return question.Evidence{States: int64(s.size()), Reductions: append([]string{"on-the-fly search"}, names...)}
}

// probe returns the slot of a state, or the empty one for it.
func (s *space) probe(state system.State) (slot *uint64, hash uint64) {
	hash = xxhash.Sum64(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(state))), 8*len(state))) >> 32
	s.work += int64(8 + len(state))
	for i := hash; ; i++ {
		slot = &s.slots[i&uint64(len(s.slots)-1)]
		if *slot == 0 || *slot>>32 == hash && slices.Equal(s.state(id(*slot)-1), state) {
			return slot, hash
		}
	}
}

// find returns the id of a state that has been met.
func (s *space) find(state system.State) (at id, met bool) {
	slot, _ := s.probe(system.Trim(state, s.width))
	return id(*slot) - 1, *slot != 0
}

func (s *space) number(state system.State) id {
	state = system.Trim(state, s.width)
	slot, hash := s.probe(state)
	if *slot != 0 {
		return id(*slot) - 1
	}
	s.words = append(s.words, state...)
	s.ends = append(s.ends, len(s.words))
	if *slot = hash<<32 | uint64(s.size()); 2*s.size() > len(s.slots) {
		s.grow()
	}
	if most := s.model.Limits.MaxStates; most > 0 && int64(s.size()) > most || s.size() == math.MaxInt32 {
		s.stop(errTooLarge)
	}
	return id(s.size() - 1)
}

func (s *space) grow() {
	old := s.slots
	s.slots = make([]uint64, 2*len(old))
	mask := uint64(len(s.slots) - 1)
	for _, slot := range old {
		i := slot >> 32
		for slot != 0 && s.slots[i&mask] != 0 {
			i++
		}
		s.slots[i&mask] |= slot
	}
}

func (s *space) stop(err error) {
	if s.err == nil {
		s.err = err
	}
}

// going reports whether the search may go on.
func (s *space) going() bool {
	if s.work >= s.nextPoll {
		s.nextPoll = s.work + 1<<14
		// A slice that grows is there twice for a while.
		bytes := 2 * (8*int64(cap(s.words)+cap(s.ends)+len(s.slots)) + s.extra)
		if s.stop(timeslice.Poll(s.ctx)); s.work > s.mostWork || bytes > timeslice.Memory(s.ctx, s.model.Memory()) {
			s.stop(errTooLarge)
		}
	}
	return s.err == nil
}

// expand returns the steps of a state. After an error they are cut.
func (s *space) expand(at id) *expansion {
	i := 0
	for i < len(s.recent)-1 && s.recent[i].id != at {
		i++
	}
	e := s.recent[i]
	copy(s.recent[1:i+1], s.recent[:i])
	if s.recent[0] = e; e.id == at {
		s.work++
		return e
	}
	e.id, e.state = at, s.state(at)
	e.Reset()
	if err := s.expander.Expand(e.state, &e.Successors); err != nil {
		if s.err == nil {
			s.err, s.outgrown = err, e.state
		}
		e.Reset()
		e.Cut = true
	}
	if s.work += e.Work(e.state) + expansionWork; s.reduce != nil && s.err == nil {
		s.reduce(e)
	}
	return e
}

// forget makes sure that a state is expanded anew.
func (s *space) forget(e *expansion) { e.id = math.MaxUint32 }

const expansionWork = 32

// A test is a state formula, compiled.
type test struct {
	holds      system.Predicate
	readsSteps bool
	work       int64
}

func (s *space) compile(f *formula.Formula) test {
	return test{eval.Predicate(s.sys, f, ""), formula.ReadsSteps(f), int64(formula.Size(f))}
}

// passes gives a truth that counts only if the space has no error.
func (s *space) passes(t test, at id) bool {
	var next *system.Successors
	if s.work += t.work; t.readsSteps {
		next = &s.expand(at).Successors
	}
	holds, err := t.holds(s.state(at), next)
	s.stop(err)
	return holds
}

// A column has a value for each state, which is zero until it is set.
type column[T any] []T

func (c column[T]) get(at id) (value T) {
	if int(at) < len(c) {
		return c[at]
	}
	return value
}

func (c *column[T]) set(s *space, at id, value T) {
	if more := int(at) + 1 - len(*c); more > 0 {
		s.extra += int64(more) * int64(unsafe.Sizeof(value))
		*c = append(*c, make([]T, more)...)
	}
	(*c)[at] = value
}

// shortestRun goes from a state, through states that have been met and are within, to a goal.
// It is for after a search has found that there is such a run, and only the end of the context stops it.
func (s *space) shortestRun(from id, within, goal func(id) bool) (steps []system.Step, end id, found bool) {
	type visit struct {
		id, from id
		step     system.Step
	}
	seen := make([]bool, s.size())
	seen[from] = true
	for queue, i := []visit{{id: from}}, 0; i < len(queue) && (i%64 != 0 || timeslice.Poll(s.ctx) == nil); i++ {
		if end = queue[i].id; goal(end) {
			for at := i; at > 0; at = int(queue[at].from) {
				steps = append(steps, queue[at].step)
			}
			slices.Reverse(steps)
			return steps, end, true
		}
		e := s.expand(end)
		for edge, step := range e.Steps {
			if to, met := s.find(e.State(edge)); met && !seen[to] && within(to) {
				seen[to], queue = true, append(queue, visit{to, id(i), step})
			}
		}
	}
	return nil, from, false
}
