package checker

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A stepTest compiles, for a system, the search among the steps of a state for one that
// breaks a property. That gives the steps involved, the one to take first, or nil.
type stepTest func(system.System) func(s system.State, next *system.Successors) ([]system.Step, error)

func (test stepTest) goal(sys system.System) system.Predicate {
	find := test(sys)
	return func(s system.State, next *system.Successors) (bool, error) {
		steps, err := find(s, next)
		return steps != nil, err
	}
}

// concludeSteps settles a property by the quarry of its test. The trace ends with the step that breaks it.
func (c *checking) concludeSteps(p *plan, q *quarry, test stepTest, holds string, fails func(names []string) string) error {
	p.result.States = max(p.result.States, q.states)
	if !q.found {
		if p.result.Reason = q.reason; q.absent {
			p.result.settle(formula.Holds, nil, holds)
		}
		return nil
	}
	r, err := c.rerun(q.witness.Steps)
	if err != nil {
		return err
	}
	var involved []system.Step
	if err := r.confirm(true, func(sys system.System) system.Predicate {
		return func(s system.State, next *system.Successors) (_ bool, err error) {
			involved, err = test(sys)(s, next)
			return involved != nil, err
		}
	}); err != nil {
		return err
	}
	p.result.settle(formula.Fails, r.trace, fails(play.StepNames(c.net, involved)))
	return r.take(involved[0])
}

func (c *checking) planPersistent(_ formula.Property, p *plan) {
	q := &quarry{goal: stepTest(c.disabling).goal}
	p.quarries = append(p.quarries, q)
	p.conclude = func(context.Context) error {
		return c.concludeSteps(p, q, c.disabling, "no step disables a step of another transition", func(names []string) string {
			return fmt.Sprintf("the last step, %s, disables %s", names[0], names[1])
		})
	}
}

// disabling finds a step and another transition's step that it disables.
func (c *checking) disabling(sys system.System) func(system.State, *system.Successors) ([]system.Step, error) {
	type lookout struct {
		system.Expander
		later system.Successors
	}
	// Where tokens have no names, a transition's steps are numbered anew in each state. Waiting is no transition's step.
	numbered := len(c.net.Reversing.Tokens) == 0
	lookouts := sync.Pool{New: func() any { return &lookout{Expander: sys.NewExpander()} }}
	return func(_ system.State, next *system.Successors) ([]system.Step, error) {
		l := lookouts.Get().(*lookout)
		defer lookouts.Put(l)
		for i, step := range next.Steps {
			if step.Kind == system.Delay {
				continue
			}
			l.later.Reset()
			if err := l.Expand(next.State(i), &l.later); err != nil && !errors.Is(err, system.ErrOutgrown) {
				return nil, err
			}
			for _, others := range [][]system.Step{next.Steps, next.Skipped} {
				if lost := slices.IndexFunc(others, func(other system.Step) bool {
					if numbered {
						other.Binding = 0
					}
					return other.Kind != system.Delay && other.Transition != step.Transition &&
						!slices.Contains(l.later.Steps, other) && !slices.Contains(l.later.Skipped, other)
				}); lost >= 0 {
					return []system.Step{step, others[lost]}, nil
				}
			}
		}
		return nil, nil
	}
}

// planRegion plans a siphon, which no step marks once it is empty, or a trap, which no step empties.
func (c *checking) planRegion(property formula.Property, p *plan) {
	inside := formula.Make(formula.Equal, tokensIn(property.Places...), number(0))
	holds, fails := "once these places are empty they stay empty", "the last step, %s, marks them when all were empty"
	if property.Kind == formula.Trap {
		inside = formula.Make(formula.Not, inside)
		holds, fails = "once one of these places is marked, one always is", "the last step, %s, leaves them all empty"
	}
	leaving := crossing(inside, func(_ system.Step, before bool) bool { return before })
	q := &quarry{goal: leaving.goal}
	// Where undos only retrace forward steps, a forward step must cross the border one way or the other.
	var forward *quarry
	if folded, _ := Fold(c.sys, false); folded != nil {
		forward = &quarry{onMarkings: true, untraced: true, goal: crossing(inside, func(step system.Step, before bool) bool {
			return before || !c.net.Transitions[step.Transition].Reversing.Irreversible
		}).goal}
		p.quarries = append(p.quarries, forward)
	} else {
		p.quarries = append(p.quarries, q)
	}
	p.conclude = func(ctx context.Context) error {
		if forward != nil {
			if q.absent = forward.absent; !q.absent {
				if err := c.hunt(ctx, c.sys, []*quarry{q}); err != nil {
					return err
				}
			}
		}
		return c.concludeSteps(p, q, leaving, holds, func(names []string) string { return fmt.Sprintf(fails, names[0]) })
	}
}

// crossing finds a step that changes the truth of a formula about markings, and that counts.
func crossing(f *formula.Formula, counts func(step system.Step, before bool) bool) stepTest {
	return func(sys system.System) func(system.State, *system.Successors) ([]system.Step, error) {
		test := eval.Predicate(sys, f, "siphon or trap")
		return func(s system.State, next *system.Successors) ([]system.Step, error) {
			before, err := test(s, nil)
			for i := 0; i < len(next.Steps) && err == nil; i++ {
				var after bool
				if !counts(next.Steps[i], before) {
					continue
				}
				if after, err = test(next.State(i), nil); after != before {
					return []system.Step{next.Steps[i]}, err
				}
			}
			return nil, err
		}
	}
}
