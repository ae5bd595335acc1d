package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/cover"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

func (c *checking) planSound(property formula.Property, p *plan) {
	source, sink := property.Places[0], property.Places[1]
	p.conclude = func(ctx context.Context) error {
		if stray := c.net.Workflow().Stray; len(stray) > 0 {
			p.result.Culprits = stray
			p.result.settle(formula.Fails, nil, fmt.Sprintf("it is not a workflow net, as no path from %s to %s leads through %s",
				c.net.Places[source].Name, c.net.Places[sink].Name, petri.List(stray)))
			return nil
		}
		net, note := c.net, ""
		if !slices.ContainsFunc(net.Places, func(place petri.Place) bool { return place.Tokens > 0 }) && len(net.Reversing.Tokens) == 0 {
			started := *net
			started.Places = slices.Clone(net.Places)
			started.Places[source].Tokens = 1
			net, note = &started, "the net has no token, so it was started with one in "+net.Places[source].Name
		}
		opts := c.opts
		if net != c.net {
			opts.Store = nil
		}
		workflow, err := newChecking(net, opts)
		if err != nil {
			return err
		}
		name := p.result.Property
		*p.result, err = workflow.checkSoundness(ctx, source, sink)
		p.result.Property, p.result.Reason = name, because(p.result.Reason, note)
		return err
	}
}

// checkSoundness takes the net to have finished when the sink holds as many tokens as the source did, and no other place any.
func (c *checking) checkSoundness(ctx context.Context, source, sink int) (Result, error) {
	var others, transitions []int
	for place := range c.net.Places {
		if place != sink {
			others = append(others, place)
		}
	}
	for t := range c.net.Transitions {
		transitions = append(transitions, t)
	}
	cases := number(max(c.net.Places[source].Tokens, 1))
	// Written so that a breach is upward closed, which is decided on unbounded nets too.
	untidy := formula.Make(formula.Or, formula.Make(formula.Greater, tokensIn(sink), cases),
		formula.Make(formula.And, formula.Make(formula.GreaterOrEqual, tokensIn(sink), cases), formula.Make(formula.Greater, tokensIn(others...), number(0))))
	finished := formula.Make(formula.And, formula.Make(formula.Equal, tokensIn(sink), cases), formula.Make(formula.Equal, tokensIn(others...), number(0)))
	results := []Result{{Property: "it can finish with tokens left over"}, {Property: "it cannot always finish"},
		{Property: "it has a dead transition"}, {Property: "it is unbounded"}}
	plans := make([]*plan, len(results))
	for i := range plans {
		plans[i] = &plan{result: &results[i]}
	}
	c.planInvariant(formula.Property{Formula: formula.Make(formula.Not, untidy)}, plans[0])
	c.planFinishing(finished, plans[1])
	c.planQuasiLive(formula.Property{Transitions: transitions}, plans[2])
	c.planBounded(formula.Property{}, plans[3])
	if err := c.carryOut(ctx, plans); err != nil {
		return Result{}, err
	}
	// Unboundedness rules soundness out only where more tokens never disable a step.
	if vectors, ok := VectorsOf(c.sys); !ok || !monotone(vectors) {
		results = results[:3]
	}
	for _, verdict := range []formula.Verdict{formula.Fails, formula.Unknown} {
		if i := slices.IndexFunc(results, func(r Result) bool { return r.Verdict == verdict }); i >= 0 {
			if verdict == formula.Fails {
				results[i].Reason = results[i].Property + ": " + results[i].Reason
			}
			return results[i], nil
		}
	}
	return Result{Verdict: formula.Holds, States: results[1].States, Reason: "it can always finish, finishes cleanly, and has no dead transition"}, nil
}

func monotone(vectors system.Vectors) bool {
	return !slices.Contains(cover.Exact(vectors), true)
}

// planFinishing is home(finished), with a trace that goes on to where the tokens stick.
func (c *checking) planFinishing(finished *formula.Formula, p *plan) {
	p.study = &study{formula: finished, examine: func(_ context.Context, g *search.Graph, atoms *formula.Atoms) error {
		final, _ := atoms.Number(finished)
		stuck := g.NewSet()
		graphs.EachComponent(g, func(component graphs.Component) {
			if component.Bottom && !slices.ContainsFunc(component.States, func(s uint32) bool { return g.Open.Has(s) || g.Marks[final].Has(s) }) {
				for _, s := range component.States {
					stuck.Add(s)
				}
			}
		})
		path := &graphs.Path{}
		if !path.GoTo(g, graphs.All(g), stuck) {
			if graphs.Complete(g) {
				p.result.settle(formula.Holds, nil, "")
			}
			return nil
		}
		trace, err := c.replayPath(g, path)
		if err != nil {
			return err
		}
		var marked []string
		for _, holding := range trace.end() {
			marked = append(marked, holding.Place)
		}
		switch {
		case len(marked) == 0:
			p.result.settle(formula.Fails, trace, "the run ends with no token left")
		case len(g.NewReader().Out(path.End)) == 0:
			p.result.settle(formula.Fails, trace, "the run ends with tokens stuck in "+petri.List(marked))
		default:
			p.result.settle(formula.Fails, trace, "the run ends with tokens in "+petri.List(marked)+", from where it can only go round")
		}
		return nil
	}}
}

// properEnd says, if so, that a run to a deadlock ends where the model means it to, and what to ask instead.
func (c *checking) properEnd(trace *Trace) string {
	end, w := trace.end(), c.net.Workflow()
	isFinal := func(final []petri.Arc) bool {
		return len(final) == len(end) && !slices.ContainsFunc(final, func(arc petri.Arc) bool {
			return !slices.ContainsFunc(end, func(h system.Holding) bool {
				return h.Place == c.net.Places[arc.Place].Name && h.Count == arc.Weight
			})
		})
	}
	switch {
	case w.HasEnds() && len(trace.Start) == 0:
		return "this workflow net has no token. To start it with one and ask whether it always finishes, use --prop sound"
	case w.HasEnds() && isFinal([]petri.Arc{{Place: w.Sinks[0], Weight: max(c.net.Places[w.Sources[0]].Tokens, 1)}}):
		return "that is the proper end of this workflow net. To ask whether it always finishes, use --prop sound"
	case slices.ContainsFunc(c.net.FinalMarkings, isFinal):
		return "that is a final marking of the net. To ask whether every run can reach one, use --prop no-dead-end"
	}
	return ""
}
