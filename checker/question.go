package checker

import (
	"fmt"

	"github.com/rpncheck/rpncheck/checker/internal/eval"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// A question is a property that turns on whether some state can be reached.
type question struct {
	target *props.Formula
	// ifFound is the verdict if a state satisfies the target.
	ifFound props.Verdict
	// found and absent put the two answers into words.
	found, absent string
	result        *Result
}

func newQuestion(p props.Property, result *Result) *question {
	switch p.Kind {
	case props.DeadlockFree:
		return &question{&props.Formula{Op: props.Deadlock}, props.Fails, "a deadlock is reached", "no reachable state is a deadlock", result}
	case props.Invariant:
		broken := &props.Formula{Op: props.Not, Args: []*props.Formula{p.Formula}}
		return &question{broken, props.Fails, "it is false in a state reached", "it is true in every reachable state", result}
	default:
		return &question{p.Formula, props.Holds, "such a state is reached", "no reachable state satisfies it", result}
	}
}

func (q *question) goal(sys statespace.System) statespace.Predicate {
	goal := eval.Predicate(sys, q.target)
	return func(s statespace.State, next *statespace.Successors) (bool, error) {
		met, err := goal(s, next)
		if err != nil {
			return false, fmt.Errorf("property %s: %w", q.result.Property, err)
		}
		return met, nil
	}
}

func (q *question) quarry() *quarry {
	switch needs := eval.NeedsOf(q.target); {
	case !needs.Undos && len(needs.Firings) == 0:
		return &quarry{goal: q.goal, marking: q.goal, exact: true}
	case q.target.Op == props.Deadlock:
		stuck := question{target: &props.Formula{Op: props.Stuck}}
		return &quarry{goal: q.goal, marking: stuck.goal}
	}
	return &quarry{goal: q.goal}
}

func (q *question) settleFound(trace *Trace) {
	q.result.Verdict, q.result.Trace = q.ifFound, trace
	switch steps := len(trace.Moves); steps {
	case 0:
		q.result.Reason = q.found + " at the start"
	case 1:
		q.result.Reason = q.found + " after 1 step"
	default:
		q.result.Reason = fmt.Sprintf("%s after %d steps", q.found, steps)
	}
}

func (q *question) settleAbsent(why string) {
	q.result.Verdict, q.result.Reason = opposite(q.ifFound), q.absent
	if why != "" {
		q.result.Reason += "; " + why
	}
}

func opposite(v props.Verdict) props.Verdict {
	if v == props.Holds {
		return props.Fails
	}
	return props.Holds
}
