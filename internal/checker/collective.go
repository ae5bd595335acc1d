package checker

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/karpmiller"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// coverBudget is the work for karpmiller.Cover: some seconds, or less under a tight limit. A unit takes half a byte at most.
func (c *checking) coverBudget() int64 {
	const most, least, perState = 2_000_000_000, 20_000_000, 10_000
	budget := min(most, c.memory())
	if c.opts.MaxStates > 0 {
		budget = min(budget, min(c.opts.MaxStates, most)*perState)
	}
	return max(budget, least)
}

const byAcceleration = "the counts of firings are only tested for being positive, so Karp-Miller acceleration lists every reachable marking"

func (c *checking) huntCollectively(ctx context.Context, sys, uncounted system.System, quarries []*quarry) error {
	if _, err := c.chase(ctx, sys, quarries, search.Query{FirstBoundOnly: true}, c.opts.Options); err != nil || ctx.Err() != nil {
		return err
	}
	certain := c.sortByMarkings(ctx, uncounted, stillOpen(quarries))
	unbounded := c.opts.Options
	unbounded.MaxFires = 0
	if _, err := c.chase(ctx, sys, certain, search.Query{Tireless: true}, unbounded); err != nil || c.opts.MaxFires > 0 {
		return err
	}
	_, err := c.chase(ctx, sys, stillOpen(quarries), search.Query{}, c.opts.Options)
	return err
}

// markingGoal returns a goal, or nil, that reads only markings and forward steps and is
// met wherever the quarry is, and whether the two are the same.
func (q *quarry) markingGoal() (goal system.Goal, same bool) {
	switch {
	case q.onMarkings || q.target != nil && formula.NeedsOf(q.target).OnlyMarkings():
		return q.goal, true
	case q.target != nil && q.target.Op == formula.Deadlock:
		return func(sys system.System) system.Predicate {
			return eval.Predicate(sys, formula.Make(formula.Stuck), "stuck")
		}, false
	}
	return nil, false
}

// sortByMarkings settles the quarries that no reachable marking fits, and returns those that are certain to be found.
func (c *checking) sortByMarkings(ctx context.Context, uncounted system.System, quarries []*quarry) (certain []*quarry) {
	var covered []*quarry
	var goals []system.Goal
	for _, q := range quarries {
		if goal, _ := q.markingGoal(); goal != nil {
			covered, goals = append(covered, q), append(goals, goal)
		}
	}
	if len(covered) == 0 {
		return nil
	}
	cover := c.coverMarkings(ctx, uncounted, goals)
	for i, q := range covered {
		if _, same := q.markingGoal(); cover.met[i] && same {
			certain = append(certain, q)
		} else if !cover.met[i] && cover.complete {
			q.absent, q.reason, q.states = true, byAcceleration, cover.markings
		}
	}
	return certain
}

// A markingCover says which goals some reachable marking meets.
type markingCover struct {
	met      []bool
	markings int64
	// complete says that every reachable marking was seen.
	complete bool
}

// coverMarkings goes through the markings of a system that keeps a count per transition,
// given as its Uncounted. With no goals it goes through them all.
func (c *checking) coverMarkings(ctx context.Context, uncounted system.System, goals []system.Goal) markingCover {
	cover := markingCover{met: make([]bool, len(goals))}
	predicates := make([]system.Predicate, len(goals))
	for i, goal := range goals {
		predicates[i] = goal(uncounted)
	}
	var markings stateNumbers
	var next system.Successors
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
	}, c.coverBudget())
	cover.markings = int64(len(markings.states))
	return cover
}

func (c *checking) recount(counts []int64, step system.Step) (next []int64, enabled bool) {
	if step.Kind == system.Undo && counts[step.Transition] == 0 {
		return nil, false
	}
	next = slices.Clone(counts)
	switch count := &next[step.Transition]; {
	case *count == karpmiller.Omega || c.net.Transitions[step.Transition].Reversing.Irreversible:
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
