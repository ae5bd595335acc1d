package checker

import (
	"errors"
	"fmt"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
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

// decideSteps looks for a state with a step that fails a test. The trace ends with that step.
func (c *check) decideSteps(test stepTest, monotone bool, holds string, fails func(names []string) string) (Result, error) {
	q := about(c, c.whole(), &question.Reach{Test: test.goal, Monotone: monotone})
	c.Ask(q)
	answer, answered := q.Result()
	if !answered {
		return c.unknown(q)
	} else if !answer.Found {
		return decided(true, nil, because(holds, q.Outcome().Reason), q), nil
	}
	steps, _, err := c.bestRun(q, answer)
	if err != nil {
		return Result{}, err
	}
	r, err := c.record(steps)
	if err != nil {
		return Result{}, err
	}
	var involved []system.Step
	if met, err := r.Meets(func(sys system.System) system.Predicate {
		return func(s system.State, next *system.Successors) (_ bool, err error) {
			involved, err = test(sys)(s, next)
			return involved != nil, err
		}
	}, true); !met {
		return Result{}, errors.Join(play.ErrBadTrace, err)
	}
	return decided(false, r.Trace, fails(play.StepNames(c.net, involved)), q), r.Extend(involved[0])
}

func (c *check) persistent() (Result, error) {
	return c.decideSteps(c.disabling, false, "no step disables a step of another transition", func(names []string) string {
		return fmt.Sprintf("the last step, %s, disables %s", names[0], names[1])
	})
}

// disabling finds a step and another transition's step that it disables.
func (c *check) disabling(sys system.System) func(system.State, *system.Successors) ([]system.Step, error) {
	type lookahead struct {
		system.Expander
		later system.Successors
	}
	// Where tokens have no names, a transition's steps are numbered anew in each state. Waiting is no transition's step.
	numbered := c.net.Class != petri.Reversing
	lookaheads := sync.Pool{New: func() any { return &lookahead{Expander: sys.NewExpander()} }}
	return func(_ system.State, next *system.Successors) ([]system.Step, error) {
		l := lookaheads.Get().(*lookahead)
		defer lookaheads.Put(l)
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

// region decides a siphon, which no step marks once it is empty, or a trap, which no step empties.
func (c *check) region(kind formula.Kind, places []int) (Result, error) {
	inside := formula.Make(formula.Equal, formula.Tokens(places...), formula.Constant(0))
	holds, fails := "once these places are empty they stay empty", "the last step, %s, marks them when all were empty"
	if kind == formula.Trap {
		inside = formula.Make(formula.Not, inside)
		holds, fails = "once one of these places is marked, one always is", "the last step, %s, leaves them all empty"
	}
	// Where undos only retrace forward steps, a forward step must cross the border one way or the other.
	if c.forwardStepsSuffice() {
		forward := goal{about(c, c.markings(), &question.Reach{OnMarkings: true, Untraced: true, Test: crossing(inside, func(step system.Step, before bool) bool {
			return before || !c.net.Transitions[step.Transition].Reversing.Irreversible
		}).goal})}
		if c.Ask(forward.Reach); forward.absent() {
			return decided(true, nil, holds, forward), nil
		}
	}
	leaving := crossing(inside, func(_ system.Step, before bool) bool { return before })
	return c.decideSteps(leaving, true, holds, func(names []string) string { return fmt.Sprintf(fails, names[0]) })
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
