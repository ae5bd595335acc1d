package history

import (
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A Run follows a token-history net beside its states. Those forget which step an event was, and the run does not.
type Run struct {
	tokens
	// graph has the events in the order in which they occurred.
	graph eventGraph
}

// NewRun returns a run with no steps yet, or nil if the tokens of the system have no histories.
func NewRun(sys system.System) *Run {
	if t, ok := sys.(tokens); ok {
		return &Run{tokens: t}
	}
	return nil
}

// A Choice is one way to take the tokens of a transition.
type Choice struct {
	Taken []system.TokenHistory
	Event *system.Event
	after eventGraph
}

var errChosen = errors.New("no more choices are wanted")

// Choose offers the choices that the guard allows, older events first, until wanted says false. The counts of s
// must enable the transition. The new event gets the number.
func (r *Run) Choose(s system.State, transition int32, number int, wanted func(Choice) bool) error {
	left := slices.Clone(r.graph)
	for i := range left {
		left[i].tokens = slices.Clone(left[i].tokens)
	}
	f := firing{tokens: r.tokens, eventGraph: left, before: s, step: system.Step{Transition: transition}, transition: &r.net.Transitions[transition], out: new(system.Successors)}
	f.chosen = func(added event) {
		causes := slices.Compact(slices.Sorted(slices.Values(f.causes)))
		added.occurrence = &system.Event{Number: number, Label: r.net.History.Labels[added.label]}
		for _, cause := range causes {
			if !slices.ContainsFunc(causes, func(other int) bool { return left[other].past.has(cause) }) {
				added.occurrence.Causes = append(added.occurrence.Causes, left[cause].occurrence)
			}
		}
		if !wanted(Choice{r.taken(&f, causes), added.occurrence, left.with(added, f.transition.Reset)}) {
			f.err = errChosen
		}
	}
	if f.choose(0); !errors.Is(f.err, errChosen) {
		return f.err
	}
	return nil
}

// taken lists the tokens that a firing has taken out of its copy of the graph, and the blank ones that make up the rest.
func (r *Run) taken(f *firing, causes []int) (taken []system.TokenHistory) {
	for _, arc := range f.transition.In {
		place, blank := r.net.Places[arc.Place].Name, arc.Weight
		for _, cause := range causes {
			if held := r.graph[cause].held(arc.Place); held != nil {
				if count := *held - *f.eventGraph[cause].held(arc.Place); count > 0 {
					taken, blank = append(taken, system.TokenHistory{Place: place, Count: count, Last: r.graph[cause].occurrence}), blank-count
				}
			}
		}
		if blank > 0 {
			taken = append(taken, system.TokenHistory{Place: place, Count: blank})
		}
	}
	return taken
}

// StepOf finds, among the successors of the state, the one that a choice for a transition leads to. It is -1 if there is none.
func (r *Run) StepOf(c Choice, transition int32, next *system.Successors) int {
	code, _ := c.after.canonical()
	for i, step := range next.Steps {
		if step.Transition == transition && system.Equal(next.State(i)[r.width:], code) {
			return i
		}
	}
	return -1
}

// Take makes a choice the next step.
func (r *Run) Take(c Choice) { r.graph = c.after }

// Restart forgets all steps.
func (r *Run) Restart() { r.graph = nil }

// AddHistories completes the marking that the run has reached.
func (r *Run) AddHistories(m system.Marking) {
	byPlace := map[string][]system.TokenHistory{}
	for _, e := range r.graph {
		for _, held := range e.tokens {
			place := r.net.Places[held.place].Name
			byPlace[place] = append(byPlace[place], system.TokenHistory{Place: place, Count: held.count, Last: e.occurrence})
		}
	}
	for i := range m {
		holding := &m[i]
		blank := holding.Count
		for _, h := range byPlace[holding.Place] {
			blank -= h.Count
		}
		if blank > 0 {
			holding.Histories = []system.TokenHistory{{Place: holding.Place, Count: blank}}
		}
		holding.Histories = append(holding.Histories, byPlace[holding.Place]...)
	}
}
