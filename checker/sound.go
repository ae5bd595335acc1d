package checker

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/system"
)

func (c *check) sound(source, sink int) (Result, error) {
	if stray := c.net.Workflow().Stray; len(stray) > 0 {
		return Result{Verdict: formula.Fails, Culprits: stray, Reason: fmt.Sprintf("it is not a workflow net, as no path from %s to %s leads through %s",
			c.net.Places[source].Name, c.net.Places[sink].Name, petri.List(stray))}, nil
	}
	if slices.ContainsFunc(c.net.Places, func(place petri.Place) bool { return place.Tokens > 0 }) {
		return c.soundFromStart(source, sink)
	}
	net, opts := *c.net, c.opts
	net.Places, opts.Store = slices.Clone(net.Places), nil
	net.Places[source].Tokens = 1
	started, err := c.of(&net, opts)
	if err != nil {
		return Result{}, err
	}
	result, err := started.soundFromStart(source, sink)
	result.Reason = because(result.Reason, "the net has no token, so it was started with one in "+net.Places[source].Name)
	return result, err
}

// A clause is a part of soundness.
type clause struct {
	fault     string
	questions []question.Question
	// broken is asked once the questions are closed.
	broken   func() bool
	conclude func() (Result, error)
}

// soundFromStart reports the first clause that is broken.
func (c *check) soundFromStart(source, sink int) (Result, error) {
	clauses := c.soundnessClauses(source, sink)
	for _, part := range clauses {
		c.Pose(part.questions...)
	}
	c.Wait(func() bool {
		i := slices.IndexFunc(clauses, func(part clause) bool { return len(question.Open(part.questions)) > 0 || part.broken() })
		return i >= 0 && clauses[i].broken()
	})
	if i := slices.IndexFunc(clauses, func(part clause) bool { return part.broken() }); i >= 0 {
		result, err := clauses[i].conclude()
		result.Reason = clauses[i].fault + ": " + result.Reason
		return result, err
	}
	var all []question.Question
	for _, part := range clauses {
		all = append(all, part.questions...)
	}
	if slices.ContainsFunc(all, func(q question.Question) bool { return !q.State().Outcome().Answered }) {
		return c.unknown(all...)
	}
	return decided(true, nil, "it can always finish, finishes cleanly, and has no dead transition", all...), nil
}

// soundnessClauses take the net to have finished when the sink holds as many tokens as the source did, and no other place any.
func (c *check) soundnessClauses(source, sink int) []clause {
	places, transitions := upTo(len(c.net.Places)), upTo(len(c.net.Transitions))
	cases, none := formula.Constant(max(c.net.Places[source].Tokens, 1)), formula.Constant(0)
	done, others := formula.Tokens(sink), formula.Tokens(slices.Delete(slices.Clone(places), sink, sink+1)...)
	// Written so that a breach is upward closed, which is decided on unbounded nets too.
	untidy := c.goal(formula.Make(formula.Or, formula.Make(formula.Greater, done, cases),
		formula.Make(formula.And, formula.Make(formula.GreaterOrEqual, done, cases), formula.Make(formula.Greater, others, none))))
	finishing := c.ctlQuestion(alwaysPossible(formula.Make(formula.And, formula.Make(formula.Equal, done, cases), formula.Make(formula.Equal, others, none))))
	finishing.ToTerminal = true
	firings := c.firings(transitions)
	clauses := []clause{
		{"it can finish with tokens left over", []question.Question{untidy.Reach}, untidy.found,
			func() (Result, error) { return c.concludeGoal(untidy, invariantWording) }},
		{"it cannot always finish", []question.Question{finishing},
			func() bool { truth, answered := finishing.Result(); return answered && !truth.Holds },
			func() (Result, error) { return c.concludeStuck(finishing) }},
		{"it has a dead transition", firings.questions(), firings.someAbsent,
			func() (Result, error) { return c.concludeFirings(c.net.TransitionNames(transitions), firings, "") }},
	}
	// Unboundedness rules soundness out only where more tokens never disable a step.
	if vectorial, ok := c.whole().System.(system.Vectorial); ok && !slices.Contains(vectorial.Vectors().NonMonotonic(), true) {
		growth := c.boundQuestion(places, true)
		clauses = append(clauses, clause{"it is unbounded", []question.Question{growth},
			func() bool { most, _ := growth.Result(); return most.Unbounded },
			func() (Result, error) { return c.concludeBound(growth) }})
	}
	return clauses
}

// concludeStuck says where the tokens are at the end of a run that cannot be finished.
func (c *check) concludeStuck(q *question.CTL) (Result, error) {
	result, err := c.concludeCTL(q, "", "some run cannot be finished")
	truth, _ := q.Result()
	if err != nil || truth.Run == nil {
		return result, err
	}
	r, err := c.record(truth.Run.Steps)
	if err != nil {
		return result, err
	}
	var marked []string
	for _, holding := range r.Marking() {
		marked = append(marked, holding.Place)
	}
	dead, err := r.Meets(eval.Goal(formula.Make(formula.Deadlock), c.name), false)
	switch {
	case len(marked) == 0:
		result.Reason = "the run ends with no token left"
	case dead:
		result.Reason = "the run ends with tokens stuck in " + petri.List(marked)
	default:
		result.Reason = "the run ends with tokens in " + petri.List(marked) + ", from where it can only go round"
	}
	return result, err
}

// properEnd says, if so, that a run to a deadlock ends where the model means it to, and what to ask instead.
func (c *check) properEnd(trace *Trace) string {
	end, w := play.EndOf(trace), c.net.Workflow()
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
