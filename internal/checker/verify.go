// Package checker decides properties of nets. It picks the method, and says holds or
// fails only when that is true of the whole system.
package checker

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/ltl"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Options shape and limit a check. The zero value gives the defaults.
type Options struct {
	search.Options
	// NoReduce searches breadth first and follows every step, so traces to states are shortest.
	NoReduce bool
	// Fastest makes a trace to a state of a timed net one that takes least time.
	Fastest bool
	// ListAdded makes Compare list the markings that a strategy adds.
	ListAdded bool
	// Fair and FairForward limit the runs that LTL speaks of. With FairForward a run
	// undoes only finitely often, and then stays for ever in a state with no forward step.
	Fair        Fairness
	FairForward bool
}

// A Fairness says when a transition must fire forwards in the end.
type Fairness = ltl.Strength

// The kinds of fairness: none, to a transition that stays enabled, and to one that is enabled again and again.
const (
	Unfair       = ltl.Unfair
	WeaklyFair   = ltl.Weak
	StronglyFair = ltl.Strong
)

// A Result answers one property.
type Result struct {
	Property string
	Verdict  formula.Verdict
	// Trace witnesses or refutes the property, and has been replayed. It is nil if no run does.
	Trace *Trace
	// Value is the bound, or the level of liveness, where the property has one.
	Value *int64
	// Culprits are the constraints that conflict, or the activities, transitions or other nodes at fault.
	Culprits []string
	// Reason says how the verdict is known, or why there is none.
	Reason string
	// States is the number of states looked at.
	States int64
	// Reductions names the methods that spared building the whole space.
	Reductions []string
}

// A checking is the context that all the properties of one call share.
type checking struct {
	net  *petri.Net
	sys  system.System
	opts Options
	// space names, for a store, the system that is being searched.
	space string
}

func newChecking(net *petri.Net, opts Options) (*checking, error) {
	sys, err := rules.New(net, opts.Strategy)
	return &checking{net: net, sys: sys, opts: opts}, err
}

// A plan is how one property gets its answer. Plans share searches: every study is done,
// then every quarry hunted, and then each plan concludes.
type plan struct {
	result   *Result
	study    *study
	quarries []*quarry
	conclude func(context.Context) error
}

var planners = map[formula.Kind]func(*checking, formula.Property, *plan){
	formula.DeadlockFree:     (*checking).planDeadlockFree,
	formula.Reachable:        (*checking).planReachable,
	formula.Invariant:        (*checking).planInvariant,
	formula.Safe:             (*checking).planSafe,
	formula.StableMarking:    (*checking).planStableMarking,
	formula.Bounded:          (*checking).planBounded,
	formula.Bound:            (*checking).planBound,
	formula.Home:             (*checking).planHome,
	formula.QuasiLive:        (*checking).planQuasiLive,
	formula.Live:             (*checking).planLive,
	formula.Liveness:         (*checking).planLiveness,
	formula.Persistent:       (*checking).planPersistent,
	formula.Siphon:           (*checking).planRegion,
	formula.Trap:             (*checking).planRegion,
	formula.CausalConsistent: (*checking).planCausalConsistent,
	formula.Satisfiable:      (*checking).planSatisfiable,
	formula.NoDeadActivity:   (*checking).planNoDeadActivity,
	formula.NoDeadEnd:        (*checking).planNoDeadEnd,
	formula.CTL:              (*checking).planCTL,
	formula.LTL:              (*checking).planLTL,
	formula.Possible:         (*checking).planPossible,
}

// Verify returns a result for each property, in order. A context that ends makes the
// open verdicts unknown; it is not an error.
func Verify(ctx context.Context, net *petri.Net, properties []formula.Property, opts Options) ([]Result, error) {
	c, err := newChecking(net, opts)
	if err != nil {
		return nil, err
	}
	if opts.Fastest && !HasTime(c.sys) {
		return nil, fmt.Errorf("only runs of timed-arc nets take time, and %s is not one; --no-reduce gives shortest traces", net.Name)
	}
	results, err := c.verify(ctx, properties)
	return results, play.SpellError(net, err)
}

func (c *checking) verify(ctx context.Context, properties []formula.Property) ([]Result, error) {
	results, plans := make([]Result, len(properties)), make([]*plan, len(properties))
	for i, property := range properties {
		results[i].Property = property.Name
		plans[i] = &plan{result: &results[i]}
		if property.Kind == formula.Sound {
			// It is made of other properties, so the table cannot list it without a cycle.
			c.planSound(property, plans[i])
		} else if planner := planners[property.Kind]; planner != nil {
			planner(c, property, plans[i])
		} else {
			return nil, fmt.Errorf("property %s is of no known kind", property.Name)
		}
	}
	if err := c.carryOut(ctx, plans); err != nil {
		return nil, err
	}
	for i, property := range properties {
		if property.Kind == formula.Possible {
			concludePossible(&results[i])
		}
	}
	return results, nil
}

func (c *checking) carryOut(ctx context.Context, plans []*plan) error {
	if err := c.doStudies(ctx, plans); err != nil {
		return err
	}
	var quarries []*quarry
	for _, p := range plans {
		for _, q := range p.quarries {
			if p.result.Verdict == formula.Unknown && q.open() {
				quarries = append(quarries, q)
			}
		}
	}
	if err := c.huntAll(ctx, quarries); err != nil {
		return err
	}
	for _, p := range plans {
		if p.result.Verdict != formula.Unknown || p.conclude == nil {
			continue
		}
		for _, q := range p.quarries {
			p.result.States = max(p.result.States, q.states)
			for _, method := range q.methods {
				if !slices.Contains(p.result.Reductions, string(method)) {
					p.result.Reductions = append(p.result.Reductions, string(method))
				}
			}
		}
		if err := p.conclude(ctx); err != nil {
			return err
		}
	}
	return nil
}

func (r *Result) settle(verdict formula.Verdict, trace *Trace, reason string) {
	r.Verdict, r.Trace, r.Reason = verdict, trace, reason
}

func verdictOf(holds bool) formula.Verdict {
	if holds {
		return formula.Holds
	}
	return formula.Fails
}

// because adds a reason, if there is one, to a statement.
func because(statement, why string) string {
	if why == "" {
		return statement
	}
	return statement + "; " + why
}
