package system

import "slices"

// A Step is one thing that can happen in a state.
type Step struct {
	Transition int32
	Kind       StepKind
	// Binding tells apart the steps of one transition.
	Binding uint64
}

// A StepKind is the direction of a Step.
type StepKind uint8

// The kinds of step.
const (
	Fire StepKind = iota
	Undo
	// Delay lets Binding units of time pass, and has no transition.
	Delay
)

// Successors collects the steps of one state and the states they lead to.
type Successors struct {
	// Steps are the steps that are followed; State(i) is where Steps[i] leads.
	Steps []Step
	// Skipped are enabled as well, but not followed.
	Skipped []Step
	// Pruned counts the steps that a Pruner did not follow. They are edges of the state space all the same.
	Pruned int
	// Unlisted is set by a caller that does not look at the steps. Pruned ones need then not be in Skipped.
	Unlisted bool
	// Cut says that a limit skipped a step, so that states may be missing.
	Cut bool
	// Effort counts work that the size of the successors does not show.
	Effort int

	// words has a row of stride words for each step that Steps has room for.
	words  []uint64
	stride int
	// A Tracker gives changes in place of rows. Those of Steps[i] end at ends[i].
	changes []Change
	ends    []int
}

// Reset empties s and keeps its buffers.
func (s *Successors) Reset() {
	s.Steps, s.Skipped, s.Cut, s.Effort = s.Steps[:0], s.Skipped[:0], false, 0
	s.Pruned, s.changes, s.ends = 0, s.changes[:0], s.ends[:0]
}

// Add records a step and a copy of the state that it leads to.
func (s *Successors) Add(step Step, state State) {
	steps, row, _ := s.Extend(1, len(state))
	steps[0] = step
	SetRow(row, state)
}

// Extend adds n steps and returns them with their states, in rows of at least width
// words. The caller must write every word.
func (s *Successors) Extend(n, width int) (steps []Step, rows []uint64, stride int) {
	old := len(s.Steps)
	if old+n > cap(s.Steps) || width > s.stride || (old+n)*s.stride > len(s.words) {
		s.grow(old+n, width)
	}
	s.Steps = s.Steps[:old+n]
	return s.Steps[old:], s.words[old*s.stride : (old+n)*s.stride], s.stride
}

func (s *Successors) grow(steps, width int) {
	s.Steps = slices.Grow(s.Steps, max(steps-len(s.Steps), 64))
	stride := max(s.stride, width)
	words := make([]uint64, cap(s.Steps)*stride)
	CopyRows(words, stride, s.words[:len(s.Steps)*s.stride], s.stride)
	s.words, s.stride = words, stride
}

// Skip records a step that is enabled but need not be followed.
func (s *Successors) Skip(step Step) { s.Skipped = append(s.Skipped, step) }

// Prune records a step whose target a breadth-first search meets in another way.
func (s *Successors) Prune(step Step) {
	if s.Pruned++; !s.Unlisted {
		s.Skip(step)
	}
}

// CutOff records a step that is enabled but that a limit forbids.
func (s *Successors) CutOff(step Step) {
	s.Skip(step)
	s.Cut = true
}

// FollowOnly skips the steps of all other transitions. A cut among those then no longer counts.
func (s *Successors) FollowOnly(wanted func(transition int) bool) {
	s.Cut = s.Cut && slices.ContainsFunc(s.Skipped, func(step Step) bool { return wanted(int(step.Transition)) })
	kept := 0
	for i, step := range s.Steps {
		if !wanted(int(step.Transition)) {
			s.Skip(step)
			continue
		}
		s.Steps[kept] = step
		copy(s.State(kept), s.State(i))
		kept++
	}
	s.Steps = s.Steps[:kept]
}

// State returns the state that Steps[i] leads to.
func (s *Successors) State(i int) State { return s.words[i*s.stride : (i+1)*s.stride] }

// Rows returns all the states, one after another.
func (s *Successors) Rows() (words []uint64, stride int) {
	return s.words[:len(s.Steps)*s.stride], s.stride
}

// Work estimates the cost of having found and stored these successors of a state,
// in units that do not depend on the machine or on pruning. For a Tracker, of is nil.
func (s *Successors) Work(of State) int64 {
	const perState, perChange = 4, 24
	return int64((perState+len(of))*(1+len(s.Steps)+s.Pruned) + perChange*len(s.changes) + s.Effort)
}

// Empty reports whether no step at all is enabled.
func (s *Successors) Empty() bool { return len(s.Steps)+len(s.Skipped)+s.Pruned == 0 }

// AnyTransition makes Has look at the kind of a step alone.
const AnyTransition = -1

// Has reports whether a step of this kind and transition is enabled, followed or not.
func (s *Successors) Has(kind StepKind, transition int) bool {
	return has(s.Steps, kind, transition) || has(s.Skipped, kind, transition)
}

func has(steps []Step, kind StepKind, transition int) bool {
	for _, step := range steps {
		if step.Kind == kind && (transition == AnyTransition || int(step.Transition) == transition) {
			return true
		}
	}
	return false
}
