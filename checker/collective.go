package checker

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/karpmiller"
	"github.com/rpncheck/rpncheck/statespace"
)

// coverBudget is some seconds of work for karpmiller.Cover, and about a gigabyte at most.
const coverBudget = 2_000_000_000

const byAcceleration = "the counts of firings are only tested for being positive, so Karp-Miller acceleration lists every reachable marking"

// A markingCover says which goals some reachable marking meets.
type markingCover struct {
	met      []bool
	markings int64
	// complete says that every reachable marking was seen.
	complete bool
}

// coverMarkings goes through the markings of a system that keeps a count per transition,
// given as its statespace.Uncounted. With no goals it goes through them all.
func (c *checking) coverMarkings(ctx context.Context, uncounted statespace.System, goals []statespace.Goal) markingCover {
	cover := markingCover{met: make([]bool, len(goals))}
	predicates := make([]statespace.Predicate, len(goals))
	for i, goal := range goals {
		predicates[i] = goal(uncounted)
	}
	var markings stateNumbers
	var next statespace.Successors
	expander := uncounted.NewExpander()
	start := karpmiller.Node{Control: markings.number(uncounted.Initial()), Counts: make([]int64, len(c.net.Transitions))}
	cover.complete = karpmiller.Cover(ctx, start, func(from karpmiller.Node, step func(karpmiller.Node)) bool {
		marking := markings.states[from.Control]
		// An error may belong to an undo that no run allows, so it is left for a search to meet.
		if next.Reset(); expander.Expand(marking, &next) != nil {
			return false
		}
		for i, predicate := range predicates {
			met, err := predicate(marking, &next)
			cover.met[i] = cover.met[i] || met || err != nil
		}
		for i, s := range next.Steps {
			if counts, enabled := c.recount(from.Counts, s); enabled {
				step(karpmiller.Node{Control: markings.number(next.State(i)), Counts: counts})
			}
		}
		withinLimit := c.opts.MaxStates == 0 || int64(len(markings.states)) <= c.opts.MaxStates
		return withinLimit && (len(goals) == 0 || slices.Contains(cover.met, false))
	}, coverBudget)
	cover.markings = int64(len(markings.states))
	return cover
}

func (c *checking) recount(counts []int64, step statespace.Step) (next []int64, enabled bool) {
	if step.Kind == statespace.Undo && counts[step.Transition] == 0 {
		return nil, false
	}
	next = slices.Clone(counts)
	switch count := &next[step.Transition]; {
	case *count == karpmiller.Omega || c.net.Transitions[step.Transition].Irreversible:
	case step.Kind == statespace.Undo:
		*count--
	default:
		*count++
	}
	return next, true
}

// stateNumbers numbers states of one length.
type stateNumbers struct {
	numbers map[string]int
	states  []statespace.State
	key     []byte
}

func (n *stateNumbers) number(s statespace.State) int {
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
