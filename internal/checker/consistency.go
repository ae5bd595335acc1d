package checker

import (
	"context"
	"errors"
	"fmt"
	"sync"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// theoremBound is how far a space is evaluated where the theorem covers the rest.
const theoremBound = 2

func (c *checking) planCausalConsistent(_ formula.Property, p *plan) {
	audited := Audited(c.sys)
	if audited == nil || c.strategy() == petri.Forward {
		p.result.settle(formula.Holds, nil, "nothing is ever undone")
		return
	}
	p.conclude = func(ctx context.Context) error {
		folded, _ := Fold(c.sys, false)
		opts := c.opts.Options
		if folded != nil && opts.MaxFires == 0 {
			opts.MaxFires = theoremBound
		}
		out, err := c.audit(ctx, audited, p.result, opts)
		switch {
		case err != nil || p.result.Verdict == formula.Fails:
		case out.Complete:
			p.result.settle(formula.Holds, nil, "all three clauses hold in every reachable state")
		case folded != nil && out.Exhausted():
			p.result.settle(formula.Holds, nil, fmt.Sprintf("all three clauses hold up to --max-fires %d, and the rest follows from "+
				"the causal consistency theorem, since no step depends on tokens that it does not move", out.MaxFires))
		default:
			p.result.Reason = out.Limit
		}
		return err
	}
}

func (c *checking) audit(ctx context.Context, audited system.System, result *Result, opts search.Options) (out search.Outcome, err error) {
	query := search.GraphQuery{Labels: true, Marks: []system.Goal{breachOf(1), breachOf(2)}}
	for _, opts.MaxStates = range c.graphSizes() {
		out, err = search.WithGraphs(ctx, audited, query, opts, func(g *search.Graph) (bool, error) {
			result.States = int64(g.Len())
			err := c.findBreach(ctx, g, result)
			return result.Verdict == formula.Fails, err
		})
		if err != nil || result.Verdict == formula.Fails || out.States < opts.MaxStates {
			break
		}
	}
	return out, err
}

// breachOf is the goal of a state in which this many undos break a clause.
func breachOf(undos int) system.Goal {
	return func(sys system.System) system.Predicate {
		inspections := sync.Pool{New: func() any { return NewInspection(sys) }}
		return func(s system.State, _ *system.Successors) (bool, error) {
			inspect := inspections.Get().(func(system.State) []system.Step)
			defer inspections.Put(inspect) //nolint:staticcheck // A function value is a pointer already.
			return len(inspect(s)) == undos, nil
		}
	}
}

// findBreach reports the breach with the shortest trace, and of those the one of the first clause.
func (c *checking) findBreach(ctx context.Context, g *search.Graph, result *Result) error {
	var best *graphs.Path
	clause := 0
	for i, states := range []lts.Set{onlyByUndoing(g), g.Marks[0], g.Marks[1]} {
		path := &graphs.Path{}
		if path.GoTo(g, graphs.All(g), states) && (best == nil || len(path.Edges)+min(i, 1) < len(best.Edges)+min(clause-1, 1)) {
			best, clause = path, i+1
		}
	}
	if best == nil {
		return nil
	}
	steps, err := g.Steps(best.Edges)
	if err != nil {
		return err
	}
	r, err := c.rerun(steps)
	if err != nil {
		return err
	}
	const first = "clause 1 is broken: forward steps alone cannot reach the state where the run ends"
	if result.settle(formula.Fails, r.trace, first); clause == 1 {
		return nil
	}
	undos, err := g.Inspect(best.Edges)
	if err != nil {
		return err
	}
	if err := r.take(undos[0]); err != nil {
		return err
	}
	names := play.StepNames(c.net, undos)
	if clause == 3 {
		result.Reason = fmt.Sprintf("clause 3 is broken: the last step, %s, does not commute with %s", names[0], names[1])
		return nil
	}
	if strange, err := c.beyondForward(ctx, r); err != nil || strange {
		return err
	}
	result.Reason = fmt.Sprintf("clause 2 is broken: the last step, %s, cannot be redone so as to lead back to the same state", names[0])
	return nil
}

// onlyByUndoing returns states that no forward path reaches. Such a path would be as short
// as any, and within the bound on firings, so the graph would have it.
func onlyByUndoing(g *search.Graph) lts.Set {
	reader, forward := g.NewReader(), g.NewSet()
	forward.Add(0)
	for stack := []uint32{0}; len(stack) > 0; {
		s := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for edge, target := range reader.Out(s) {
			if reader.Label(s, edge).Kind() == system.Fire && !forward.Has(target) {
				forward.Add(target)
				stack = append(stack, target)
			}
		}
	}
	return graphs.Where(g, func(s uint32) bool { return s < g.Whole && !forward.Has(s) })
}

// beyondForward reports whether the marking of a run is known to be out of reach of forward steps.
func (c *checking) beyondForward(ctx context.Context, r rerun) (strange bool, err error) {
	forward, err := rules.New(c.net, petri.Forward)
	if err != nil {
		return false, err
	}
	opts := c.opts.Options
	opts.MaxStates = 10 * peekStates
	known, listed, err := search.CollectMarkings(ctx, forward, opts)
	if err != nil {
		return false, err
	}
	if listed.Complete {
		strange, err = r.Meets(known.Lacks, false)
	}
	return strange, errors.Join(err, known.Close())
}
