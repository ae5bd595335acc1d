package checker

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/reduce"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A quarry is a kind of state to look for on the fly.
type quarry struct {
	goal system.Goal
	// target is the goal as a formula, if it is one. Otherwise the goal reads the whole
	// system, or with onMarkings only markings and forward steps.
	target     *formula.Formula
	onMarkings bool
	// untraced says that the witness will not be shown, so it need not be short.
	untraced bool
	// watches says that the goal wants to see every marking and no step, so part of an endless space is no use to it.
	watches bool
	// moot, unless nil, ends when the answer is no longer wanted.
	moot context.Context
	finding
}

func (q *quarry) readsSteps() bool {
	if q.target == nil {
		return !q.watches
	}
	return formula.ReadsSteps(q.target)
}

// A finding is found, perhaps with a witness; or absent, perhaps with a reason; or only a reason.
type finding struct {
	found, absent bool
	witness       *search.Witness
	reason        string
	states        int64
	methods       []reduce.Method
	search        search.Outcome
}

func (f *finding) open() bool { return !f.found && !f.absent }

// sought is the goal, which any state meets once the quarry is moot.
func (q *quarry) sought(sys system.System) system.Predicate {
	predicate := q.goal(sys)
	if q.moot == nil {
		return predicate
	}
	moot := &atomic.Bool{}
	context.AfterFunc(q.moot, func() { moot.Store(true) })
	return func(s system.State, next *system.Successors) (bool, error) {
		if moot.Load() {
			return true, nil
		}
		return predicate(s, next)
	}
}

// seek adds a quarry for a formula to the plan.
func (p *plan) seek(target *formula.Formula) *quarry {
	q := &quarry{goal: p.goal(target), target: target}
	p.quarries = append(p.quarries, q)
	return q
}

func (p *plan) goal(f *formula.Formula) system.Goal {
	return func(sys system.System) system.Predicate { return eval.Predicate(sys, f, p.result.Property) }
}

// A view is the smallest known system that answers some quarries exactly.
type view struct {
	sys system.System
	// why says what makes it exact, unless it is the system itself.
	why string
	// space names it in a store.
	space string
	// counting views are made for one formula.
	counting bool
	quarries []*quarry
}

func (c *checking) viewOf(q *quarry) *view {
	switch {
	case q.target != nil:
		return c.viewFor(formula.NeedsOf(q.target))
	case q.onMarkings:
		return c.viewFor(formula.Needs{})
	}
	return &view{sys: c.sys, space: search.WholeSpace}
}

func (c *checking) viewFor(needs formula.Needs) *view {
	v := &view{space: map[bool]string{false: "markings", true: "undoable"}[needs.Undos]}
	if v.sys, v.why = Fold(c.sys, needs.Undos); v.sys == nil || search.HasWholeSpace(c.opts.Store) {
		v = &view{sys: c.sys, space: search.WholeSpace}
	}
	if v.sys, v.counting = withFirings(v.sys, needs); v.counting {
		v.space = ""
	}
	return v
}

// withFirings makes sure that sys can measure fired(t), and reports whether it had to change.
func withFirings(sys system.System, needs formula.Needs) (system.System, bool) {
	if len(needs.Firings) == 0 || sys.Probe(petri.Quantity{Kind: petri.Fired}) != nil {
		return sys, false
	}
	return system.CountFirings(sys, needs.Firings), true
}

// in returns c for searches that a store is to keep under this name, or with none not at all.
func (c *checking) in(space string) *checking {
	named := *c
	named.space = space
	return &named
}

// huntAll runs one hunt for all the quarries that share a view.
func (c *checking) huntAll(ctx context.Context, quarries []*quarry) error {
	var views []*view
	for _, q := range quarries {
		v := c.viewOf(q)
		i := slices.IndexFunc(views, func(other *view) bool { return !v.counting && !other.counting && other.why == v.why })
		if i < 0 {
			i, views = len(views), append(views, v)
		}
		views[i].quarries = append(views[i].quarries, q)
	}
	for _, v := range views {
		if err := c.in(v.space).hunt(ctx, v.sys, v.quarries); err != nil {
			return err
		}
		for _, q := range v.quarries {
			if q.absent {
				q.reason = cmp.Or(q.reason, v.why)
			}
		}
	}
	return nil
}
