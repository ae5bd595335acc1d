package checker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/play"
)

// Witnesses are runs that show one verdict and end in different markings. Markings of a timed net
// that differ only in their ages count as one.
type Witnesses struct {
	// Traces have been replayed, and come shortest first. The Trace of the result is among them.
	Traces []*Trace
	// Violations has the false part of an invariant at the end of each trace, if that is known.
	Violations map[*Trace]*Violation
	// Shortest says that no other such marking is nearer to the start, and no trace could be shorter.
	Shortest bool
	// All says that there is no other such marking.
	All bool
	// Stopped says what ended the search for more, if that was cut short.
	Stopped string
}

// The verdict is known by now, so unless the user sets a limit, the search for each witness gets a few seconds.
const witnessWork, witnessStates = 100_000_000, 1_000_000

// witnessTarget returns the states that a run must reach to show the verdict of p, or nil if that is not its evidence.
func (c *check) witnessTarget(p formula.Property) *formula.Formula {
	switch p.Kind {
	case formula.DeadlockFree:
		return formula.Make(formula.Deadlock)
	case formula.Reachable:
		return p.Formula
	case formula.Invariant:
		return formula.Make(formula.Not, p.Formula)
	case formula.Safe:
		return c.crowded()
	case formula.Satisfiable:
		return formula.Finished(c.net)
	case formula.CTL:
		if always := under(p.Formula, formula.AllGlobally); always != nil {
			return formula.Make(formula.Not, always)
		}
		return under(p.Formula, formula.ExistsFinally)
	default:
		return nil
	}
}

// decideWithWitnesses asks again and again for the target in a marking that no witness has yet.
func (c *check) decideWithWitnesses(p formula.Property, ownLimits *schedule.Barrier) (Result, error) {
	result, err := c.decideOwnLimitFirst(p, ownLimits)
	if c.opts.Traces <= 0 || err != nil || result.Trace == nil {
		return result, err
	}
	target := c.witnessTarget(p)
	if target == nil {
		return result, nil
	}
	finder, err := c.newWitnessFinder()
	if err != nil {
		return Result{}, err
	}
	again, err := finder.plain.decide(p)
	if finder.Shortest = err == nil && again.Trace != nil; finder.Shortest {
		result = again
	}
	finder.add(result)
	if finder.All = p.Kind == formula.DeadlockFree && c.whole().AlwaysUndoable(); !finder.All && err == nil {
		err = finder.extend(p, target)
	}
	if errors.Is(err, play.ErrBadTrace) {
		return Result{}, err
	} else if err != nil {
		// It lies beyond the run that shows the verdict, which stands.
		finder.Stopped = play.SpellError(c.net, err).Error()
	}
	slices.SortStableFunc(finder.Traces, func(a, b *Trace) int {
		if c.opts.Fastest {
			return cmp.Compare(a.Time(), b.Time())
		}
		return cmp.Compare(stepsOf(a), stepsOf(b))
	})
	result.Witnesses = &finder.Witnesses
	return result, nil
}

// stepsOf counts as the search does, where each unit of time is a step.
func stepsOf(t *Trace) (steps int64) {
	for _, move := range t.Moves {
		steps += max(move.Delay, 1)
	}
	return steps
}

// A witnessFinder searches breadth first, and with reductions once that has come to its limit.
type witnessFinder struct {
	Witnesses
	plain, reduced *check
	// userLimited says that the limit on states is not the default one.
	userLimited bool
}

func (c *check) newWitnessFinder() (f *witnessFinder, err error) {
	opts := c.opts
	f = &witnessFinder{Witnesses: Witnesses{Violations: map[*Trace]*Violation{}}, userLimited: opts.MaxStates > 0}
	if opts.Store = nil; !f.userLimited {
		opts.MaxStates = c.whole().Affordable(witnessWork, witnessStates)
	}
	if f.reduced, err = c.of(c.net, opts); err != nil {
		return nil, err
	}
	opts.NoReduce = true
	f.plain, err = c.of(c.net, opts)
	return f, err
}

func (f *witnessFinder) add(r Result) {
	if f.Traces = append(f.Traces, r.Trace); r.Violation != nil {
		f.Violations[r.Trace] = r.Violation
	}
}

func (f *witnessFinder) extend(p formula.Property, target *formula.Formula) error {
	c, words := f.reduced, wording{holdsIfFound: true, found: "another is known to exist"}
	if p.Kind == formula.Invariant {
		words.violation = explaining(p).violation
	}
	tests, breadthFirst := newMarkingTests(c.net), f.Shortest
	wanted := []*formula.Formula{target}
	for len(f.Traces) < c.opts.Traces {
		if err := context.Cause(c.ctx); err != nil {
			return err
		}
		wanted = append(wanted, formula.Make(formula.Not, tests.exactly(play.EndOf(f.Traces[len(f.Traces)-1]))))
		another := formula.Make(formula.And, slices.Clone(wanted)...)
		var next Result
		var err error
		if breadthFirst {
			next, err = f.plain.reach(another, words)
			breadthFirst = next.Trace != nil || next.Verdict == formula.Fails || c.opts.NoReduce
		}
		if !breadthFirst && err == nil {
			next, err = c.reach(another, words)
		}
		if f.All = next.Verdict == formula.Fails; f.All || err != nil {
			return err
		}
		if next.Trace == nil {
			f.Stopped = f.whyStopped(next)
			return nil
		}
		f.add(next)
		f.Shortest = breadthFirst
	}
	return nil
}

func (f *witnessFinder) whyStopped(r Result) string {
	if f.userLimited {
		return r.Reason
	}
	most := f.plain.opts.MaxStates
	return strings.Replace(r.Reason, fmt.Sprintf("--max-states %d was reached", most),
		fmt.Sprintf("the default limit of %d states was reached; --max-states sets another", most), 1)
}
