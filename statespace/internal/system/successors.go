package system

// A Step is one thing that can happen in a state.
type Step struct {
	Transition int32
	Kind       StepKind
}

// A StepKind is the direction of a Step.
type StepKind uint8

// The kinds of step.
const (
	Fire StepKind = iota
	Undo
)

// Successors collects the steps of one state and the states they lead to.
type Successors struct {
	// Steps are the steps that are followed; State(i) is where Steps[i] leads.
	Steps []Step
	// Skipped are enabled as well, but not followed.
	Skipped []Step
	// Cut says that a limit skipped a step, so that states may be missing.
	Cut bool
	// Effort counts work that the size of the successors does not show.
	Effort int

	words []uint64
	ends  []int
}

// Reset empties s and keeps its buffers.
func (s *Successors) Reset() {
	s.Steps, s.Skipped, s.words, s.ends = s.Steps[:0], s.Skipped[:0], s.words[:0], s.ends[:0]
	s.Cut, s.Effort = false, 0
}

// Add records a step with a copy of state, which the caller may change until the next Add.
func (s *Successors) Add(step Step, state State) State {
	start := len(s.words)
	for _, word := range state { //nolint:staticcheck // For a word or two this beats a call to memmove.
		s.words = append(s.words, word)
	}
	s.Steps = append(s.Steps, step)
	s.ends = append(s.ends, len(s.words))
	return s.words[start:]
}

// Skip records a step that is enabled but need not be followed.
func (s *Successors) Skip(step Step) { s.Skipped = append(s.Skipped, step) }

// CutOff records a step that is enabled but that a limit forbids.
func (s *Successors) CutOff(step Step) {
	s.Skip(step)
	s.Cut = true
}

// State returns the state that Steps[i] leads to.
func (s *Successors) State(i int) State {
	if i == 0 {
		return s.words[:s.ends[0]]
	}
	return s.words[s.ends[i-1]:s.ends[i]]
}

// Work estimates the cost of having found and stored these successors, in units
// that do not depend on the machine.
func (s *Successors) Work() int64 {
	const perState = 4
	return int64(perState*(1+len(s.Steps)) + len(s.words) + s.Effort)
}

// Empty reports whether no step at all is enabled.
func (s *Successors) Empty() bool { return len(s.Steps) == 0 && len(s.Skipped) == 0 }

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

// Trim drops the meaningless zero words of a state whose system starts with width words.
func Trim(s State, width int) State {
	for len(s) > width && s[len(s)-1] == 0 {
		s = s[:len(s)-1]
	}
	return s
}

// Equal reports whether a and b are the same state.
func Equal(a, b State) bool {
	if len(a) > len(b) {
		a, b = b, a
	}
	var differ uint64
	for i, word := range b {
		if i < len(a) {
			word ^= a[i]
		}
		differ |= word
	}
	return differ == 0
}
