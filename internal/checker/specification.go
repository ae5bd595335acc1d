package checker

import (
	"context"
	"slices"
	"sort"
	"strings"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// shortestRunStates is how far a shortest run is looked for before any run will do.
const shortestRunStates = 2_000_000

// finish asks whether a net can reach a final marking.
func finish(ctx context.Context, net *petri.Net, opts Options) (Result, error) {
	c, err := newChecking(net, opts)
	if err != nil {
		return Result{}, err
	}
	result := Result{Property: "satisfiable"}
	p := &plan{result: &result}
	c.ask(p, question{formula.Finished(net), true, "a run finishes", "no run finishes"})
	err = c.carryOut(ctx, []*plan{p})
	return result, err
}

func (c *checking) planSatisfiable(property formula.Property, p *plan) {
	p.conclude = func(ctx context.Context) error {
		plain := c.opts
		plain.NoReduce, plain.Options = true, c.within(shortestRunStates)
		result, err := finish(ctx, c.net, plain)
		if result.Verdict == formula.Holds {
			result.Reason += ", and none is shorter"
		} else if err == nil && result.Verdict == formula.Unknown {
			result, err = finish(ctx, c.net, c.opts)
		}
		if err == nil && result.Verdict == formula.Fails && len(c.net.Constraints()) > 0 {
			err = c.findConflict(ctx, &result)
		}
		*p.result = result
		p.result.Property = property.Name
		return err
	}
}

// gatherConflict starts with no constraints, and adds one that a finishing run breaks until there is
// no such run. Few constraints have few states. If a limit stops it, it returns them all.
func (c *checking) gatherConflict(ctx context.Context, opts Options) (gathered []int, err error) {
	all := make([]int, len(c.net.Constraints()))
	for i := range all {
		all[i] = i
	}
	for opts.NoReduce = true; ; {
		result, err := finish(ctx, c.net.WithConstraints(gathered), opts)
		if err != nil || result.Verdict == formula.Unknown {
			return all, err
		}
		if result.Verdict == formula.Fails {
			return slices.Sorted(slices.Values(gathered)), nil
		}
		broken := sort.Search(len(all), func(last int) bool {
			player, err := play.NewPlayer(c.net.WithConstraints(all[:last+1]), petri.Forward)
			return err != nil || slices.ContainsFunc(result.Trace.Steps(), func(step string) bool {
				_, err := player.Play(step)
				return err != nil
			})
		})
		if broken == len(all) || slices.Contains(gathered, broken) {
			return nil, errBadTrace
		}
		gathered = append(gathered, broken)
	}
}

// findConflict drops ever smaller stretches of the constraints, as long as the rest still cannot be satisfied.
func (c *checking) findConflict(ctx context.Context, result *Result) error {
	names, opts, minimal := c.net.Constraints(), c.opts, true
	opts.Store, opts.MaxStates = nil, c.within(shortestRunStates).MaxStates
	kept, err := c.gatherConflict(ctx, opts)
	if err != nil {
		return err
	}
	for gap := max(len(kept)/2, 1); gap > 0; gap /= 2 {
		for at := 0; at < len(kept) && ctx.Err() == nil; {
			fewer := slices.Concat(kept[:at], kept[min(at+gap, len(kept)):])
			without, err := finish(ctx, c.net.WithConstraints(fewer), opts)
			if err != nil {
				return err
			}
			if minimal = minimal && (gap > 1 || without.Verdict != formula.Unknown); without.Verdict == formula.Fails {
				kept = fewer
			} else {
				at += gap
			}
		}
	}
	for _, i := range kept {
		result.Culprits = append(result.Culprits, names[i])
	}
	result.Reason = "these constraints conflict, and none of them can be left out: " + strings.Join(result.Culprits, "; ")
	if !minimal || search.Interruption(ctx) != "" {
		result.Reason = "these constraints conflict, though a limit was reached and fewer might too: " + strings.Join(result.Culprits, "; ")
	}
	return nil
}

// planNoDeadActivity asks that every activity be in some run that finishes.
func (c *checking) planNoDeadActivity(property formula.Property, p *plan) {
	p.study = &study{formula: property.Formula, labels: true, examine: func(_ context.Context, g *search.Graph, atoms *formula.Atoms) error {
		final, _ := atoms.Number(property.Formula)
		hopeful, reader := graphs.CanReach(g, graphs.All(g), g.Marks[final]), g.NewReader()
		used := make([]bool, len(c.net.Transitions))
		for s := range g.Len() {
			for edge, target := range reader.Out(s) {
				if label := reader.Label(s, edge); label.Kind() == system.Fire && hopeful.Has(target) {
					used[label.Transition()] = true
				}
			}
		}
		if used = used[:c.net.Activities()]; !slices.Contains(used, false) {
			p.result.settle(formula.Holds, nil, "each occurs in some run that finishes")
		} else if graphs.Complete(g) {
			for t, transition := range c.net.Transitions[:len(used)] {
				if !used[t] {
					p.result.Culprits = append(p.result.Culprits, transition.Name)
				}
			}
			p.result.settle(formula.Fails, nil, "no run that finishes has "+strings.Join(p.result.Culprits, ", "))
		}
		return nil
	}}
}

func (c *checking) planNoDeadEnd(property formula.Property, p *plan) {
	c.studyCTL(p, formula.Make(formula.AllGlobally, formula.Make(formula.ExistsFinally, property.Formula)),
		"every run can still be finished", "the run ends where it can no longer be finished")
}
