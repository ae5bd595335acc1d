package checker

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A check is the plan of one property under way.
type check struct {
	*subject
	*schedule.Client
	ctx  context.Context
	name string
	// covered says, after an unknown result, what the runs within a limit on tokens have shown.
	covered string
}

func (c *check) decide(p formula.Property) (Result, error) {
	if len(p.Coloured) > 0 {
		return c.coloured(p)
	} else if p.Kind == formula.Live || p.Kind == formula.Home {
		return c.notingUndos(p)
	}
	return c.decideKind(p)
}

// decideKind carries out the plan for the kind of a property.
func (c *check) decideKind(p formula.Property) (Result, error) {
	switch p.Kind {
	case formula.DeadlockFree:
		return c.deadlockFree()
	case formula.Reachable:
		return c.reachable(p.Formula)
	case formula.Invariant:
		return c.explainedInvariant(p)
	case formula.Safe:
		return c.safe()
	case formula.StableMarking:
		return c.stableMarking()
	case formula.Bounded:
		return c.bounded()
	case formula.Bound:
		return c.bound(p.Places)
	case formula.Distance:
		return c.distance(p.Formula)
	case formula.Home:
		return c.home(p.Formula)
	case formula.QuasiLive:
		return c.quasiLive(p.Transitions)
	case formula.Live:
		return c.live(p.Transitions)
	case formula.Liveness:
		return c.liveness(p.Transitions[0])
	case formula.Persistent:
		return c.persistent()
	case formula.Siphon, formula.Trap:
		return c.region(p.Kind, p.Places)
	case formula.Sound:
		return c.sound(p.Places[0], p.Places[1])
	case formula.CausalConsistent:
		return c.causalConsistent()
	case formula.Satisfiable:
		return c.satisfiable()
	case formula.NoDeadActivity:
		return c.noDeadActivity(p.Formula)
	case formula.NoDeadEnd:
		return c.noDeadEnd(p.Formula)
	case formula.CTL:
		return c.ctl(p.Formula)
	case formula.LTL:
		return c.ltl(p.Formula)
	case formula.Possible:
		return c.possible(p.Formula)
	}
	return Result{}, fmt.Errorf("property %s is of no known kind", p.Name)
}

// of returns the same check of another net, or under other options.
func (c *check) of(net *petri.Net, opts Options) (*check, error) {
	s, err := newSubject(c.ctx, net, opts)
	return &check{subject: s, Client: c.Client, ctx: c.ctx, name: c.name}, err
}

// about says which model a question is about, and returns the question.
func about[Q question.Question](c *check, m *question.Model, q Q) Q {
	q.State().Model, q.State().Property = m, c.name
	if cluster, what := search.ClusterOf(c.ctx), question.Unspreadable(q); cluster != nil && what != "" && !m.Brief {
		cluster.NoteAlone(c.name, what)
	}
	return q
}

// decided returns a verdict that rests on the answers to some questions.
func decided(holds bool, trace *Trace, reason string, questions ...question.Question) Result {
	var evidence question.Evidence
	for _, q := range questions {
		evidence = evidence.With(q.State().Outcome().Evidence)
	}
	r := Result{Verdict: formula.Fails, Trace: trace, Reason: reason, States: evidence.States, Reductions: evidence.Reductions}
	if holds {
		r.Verdict = formula.Holds
	}
	return r
}

// unknown says why the first of some questions that has no answer has none. If that is an error in the model, it returns that.
func (c *check) unknown(questions ...question.Question) (Result, error) {
	var outcome question.Outcome
	for _, q := range questions {
		if outcome = q.State().Outcome(); !outcome.Answered {
			break
		}
	}
	if outcome.Err != nil {
		return Result{}, outcome.Err
	} else if outcome.CoveredTokens > 0 {
		return c.unknownWithin(outcome, "it is not settled by a full search of"), nil
	}
	return Result{States: outcome.States, Reason: strings.Join(slices.Concat([]string{c.limit(outcome)}, c.advice(outcome)), ". ")}, nil
}

// limit names what ended the work on a question.
func (c *check) limit(outcome question.Outcome) string {
	switch cause := context.Cause(c.ctx); {
	case cause != nil && outcome.Covered > 0:
		return fmt.Sprintf("%s; --max-fires %d was covered in full", cause, outcome.Covered)
	case cause != nil:
		return cause.Error()
	}
	return cmp.Or(outcome.Limit, "no method could answer it")
}

// replay plays a run, if there is one, on the net's own rules.
func (c *check) replay(run *question.Run) (*Trace, error) {
	if run == nil {
		return nil, nil
	}
	stem := run.Steps
	if run.Lasso {
		stem = run.Steps[:run.Loop]
	}
	r, err := c.record(stem)
	if err == nil && run.Lasso {
		err = r.Repeat(run.Steps[run.Loop:])
	}
	if err != nil {
		return nil, err
	}
	return r.Trace, nil
}

func (c *check) record(steps []system.Step) (*play.Recorder, error) {
	return play.Record(c.ctx, c.net, c.opts.Strategy, steps)
}

// because adds a reason, if there is one, to a statement.
func because(statement, why string) string {
	if why == "" {
		return statement
	}
	return statement + "; " + why
}

// upTo returns the numbers below n.
func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
