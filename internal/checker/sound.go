package checker

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/checker/internal/cover"
	"github.com/rpncheck/rpncheck/internal/checker/internal/eval"
	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

func (c *checking) planSound(property props.Property, p *plan) {
	source, sink := property.Places[0], property.Places[1]
	p.conclude = func(ctx context.Context) error {
		net, note := c.net, ""
		if !slices.ContainsFunc(net.Places, func(place lang.Place) bool { return place.Tokens > 0 }) && len(net.Tokens) == 0 {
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
	untidy := eval.Make(props.Or, eval.Make(props.Greater, tokensIn(sink), cases),
		eval.Make(props.And, eval.Make(props.GreaterOrEqual, tokensIn(sink), cases), eval.Make(props.Greater, tokensIn(others...), number(0))))
	finished := eval.Make(props.And, eval.Make(props.Equal, tokensIn(sink), cases), eval.Make(props.Equal, tokensIn(others...), number(0)))
	results, err := c.verify(ctx, []props.Property{
		{Name: "it can finish with tokens left over", Kind: props.Invariant, Formula: eval.Make(props.Not, untidy)},
		{Name: "it cannot always finish", Kind: props.Home, Formula: finished},
		{Name: "it has a dead transition", Kind: props.QuasiLive, Transitions: transitions},
		{Name: "it is unbounded", Kind: props.Bounded},
	})
	if err != nil {
		return Result{}, err
	}
	// Unboundedness rules soundness out only where more tokens never disable a step.
	if vectors, ok := statespace.VectorsOf(c.sys); !ok || !monotone(vectors) {
		results = results[:3]
	}
	for _, verdict := range []props.Verdict{props.Fails, props.Unknown} {
		if i := slices.IndexFunc(results, func(r Result) bool { return r.Verdict == verdict }); i >= 0 {
			if verdict == props.Fails {
				results[i].Reason = results[i].Property + ": " + results[i].Reason
			}
			return results[i], nil
		}
	}
	return Result{Verdict: props.Holds, States: results[1].States, Reason: "it can always finish, finishes cleanly, and has no dead transition"}, nil
}

func monotone(vectors statespace.Vectors) bool {
	return !slices.Contains(cover.Exact(vectors), true)
}
