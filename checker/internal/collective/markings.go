package collective

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/karpmiller"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// visitMarkings shows visit the reachable markings, some more than once, for as long as it returns true. Their
// steps are those of the uncounted system. It returns those that it has met, and whether those are all.
func visitMarkings(ctx context.Context, model *question.Model, uncounted system.System, visit func(system.State, *system.Successors) bool) (met []system.State, complete bool) {
	var markings stateNumbers
	var next system.Successors
	expander, maxStates := uncounted.NewExpander(), model.Limits.MaxStates
	start := karpmiller.Node{Control: markings.number(uncounted.Initial()), Counts: make([]int64, len(model.Net.Transitions))}
	complete = karpmiller.Cover(ctx, start, func(from karpmiller.Node, step func(karpmiller.Node)) bool {
		marking := markings.states[from.Control]
		// An error may belong to an undo that no run allows, so it is left for a search to meet.
		if next.Reset(); expander.Expand(marking, &next) != nil || !visit(marking, &next) {
			return false
		}
		for i, s := range next.Steps {
			if counts, enabled := recount(model.Net, from.Counts, s); enabled {
				step(karpmiller.Node{Control: markings.number(next.State(i)), Counts: counts})
			}
		}
		return maxStates == 0 || int64(len(markings.states)) <= maxStates
	}, karpmiller.Budget(model.Memory(), maxStates))
	return markings.states, complete
}

func recount(net *petri.Net, counts []int64, step system.Step) (next []int64, enabled bool) {
	if step.Kind == system.Undo && counts[step.Transition] == 0 {
		return nil, false
	}
	next = slices.Clone(counts)
	switch count := &next[step.Transition]; {
	case *count == karpmiller.Omega || net.Transitions[step.Transition].Reversing.Irreversible:
	case step.Kind == system.Undo:
		*count--
	default:
		*count++
	}
	return next, true
}

// stateNumbers numbers states of one length.
type stateNumbers struct {
	numbers map[string]int
	states  []system.State
	key     []byte
}

func (n *stateNumbers) number(s system.State) int {
	n.key = n.key[:0]
	for _, word := range s {
		n.key = binary.LittleEndian.AppendUint64(n.key, word)
	}
	number, known := n.numbers[string(n.key)]
	if !known {
		if n.numbers == nil {
			n.numbers = map[string]int{}
		}
		number = len(n.states)
		n.numbers[string(n.key)], n.states = number, append(n.states, slices.Clone(s))
	}
	return number
}
