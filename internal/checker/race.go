package checker

import (
	"context"
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/reduce"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// glanceStates is how far a plain search goes before the reductions are worth setting up.
const glanceStates = 4000

// hunt looks for all the quarries in sys.
func (c *checking) hunt(ctx context.Context, sys system.System, quarries []*quarry) error {
	if c.opts.NoReduce || slices.ContainsFunc(quarries, func(q *quarry) bool { return q.target == nil }) {
		return c.huntPlainly(ctx, sys, quarries)
	}
	if c.opts.Store != nil {
		// The plain search is what is to be kept, so the others get only what it leaves.
		if err := c.huntPlainly(ctx, sys, quarries); err != nil || ctx.Err() != nil {
			return err
		}
	} else if !reduce.Restricted(ctx) {
		if _, err := c.chase(ctx, sys, quarries, search.Query{}, c.within(glanceStates)); err != nil || ctx.Err() != nil {
			return err
		}
	}
	if quarries = stillOpen(quarries); len(quarries) == 0 {
		return nil
	}
	return c.newRace(ctx, sys, quarries).run()
}

// within returns the options with at most so many states.
func (c *checking) within(states int64) search.Options {
	opts := c.opts.Options
	if opts.MaxStates == 0 || opts.MaxStates > states {
		opts.MaxStates = states
	}
	return opts
}

// A race runs several methods side by side. Each gives only answers that are certain, and
// the first stands. All but the searches have a fixed budget, and the race is over only when
// every method is, so whether there is an answer never depends on their speed.
type race struct {
	*checking
	sys      system.System
	ctx      context.Context
	finish   context.CancelFunc
	entrants []*entrant
	mu       sync.Mutex
}

// An entrant is a quarry in a race. Its context ends once it is settled.
type entrant struct {
	*quarry
	ctx    context.Context
	cancel context.CancelFunc
	// reduced returns the smallest system that has the quarry's answer, or nil.
	reduced func() *reduction
}

// An answer says that a quarry is absent, or else gives a run to it.
type answer struct {
	absent  bool
	run     []system.Step
	reason  string
	states  int64
	methods []reduce.Method
}

func (c *checking) newRace(ctx context.Context, sys system.System, quarries []*quarry) *race {
	r := &race{checking: c, sys: sys}
	r.ctx, r.finish = context.WithCancel(ctx)
	for _, q := range quarries {
		e := &entrant{quarry: q, reduced: sync.OnceValue(func() *reduction { return reduceFor(ctx, sys, q) })}
		e.ctx, e.cancel = context.WithCancel(r.ctx)
		r.entrants = append(r.entrants, e)
	}
	return r
}

// settle records what set does to a quarry, unless it has its answer.
func (r *race) settle(e *entrant, set func()) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if e.open() {
		set()
	}
	if !e.open() {
		e.cancel()
	}
	if !slices.ContainsFunc(r.entrants, (*entrant).open) {
		r.finish()
	}
}

func (r *race) answer(e *entrant, a answer) {
	r.settle(e, func() {
		e.found, e.absent, e.reason, e.states, e.methods = !a.absent, a.absent, a.reason, a.states, a.methods
		if e.found {
			e.witness = &search.Witness{Steps: a.run}
		}
	})
}

// mostReduced is the number of quarries past which they are not reduced one by one.
const mostReduced = 64

func (r *race) run() error {
	defer r.finish()
	var sides sync.WaitGroup
	sides.Go(r.walk)
	sides.Go(r.prove)
	plain := *r.checking
	// A lone quarry gets the processors for its reduced search first; several share a plain search at once.
	if len(r.entrants) == 1 {
		r.searchReduced(r.opts.Options)
	} else if len(r.entrants) <= mostReduced {
		aside := r.opts.Options
		aside.Workers, aside.Progress, aside.Memory = 1, nil, r.memory()/4
		plain.opts.Memory = r.memory() - aside.Memory
		sides.Go(func() { r.searchReduced(aside) })
	}
	err := r.searchPlainly(plain)
	sides.Wait()
	if !slices.ContainsFunc(r.entrants, (*entrant).open) {
		err = nil
	}
	for _, e := range r.entrants {
		if err == nil && e.witness != nil && !e.untraced && slices.Contains(e.methods, reduce.Walks) {
			e.witness.Steps, err = r.shorten(e.witness.Steps, e.goal)
		}
	}
	return err
}

func (c *checking) memory() int64 {
	if c.opts.Memory > 0 {
		return c.opts.Memory
	}
	return search.DefaultMemory()
}

// searchPlainly hunts stand-ins, which count as found once their quarry is settled.
func (r *race) searchPlainly(plain checking) error {
	if reduce.Restricted(r.ctx) || r.opts.Store != nil {
		return nil
	}
	standIns := make([]*quarry, len(r.entrants))
	for i, e := range r.entrants {
		standIns[i] = &quarry{goal: e.goal, target: e.target, untraced: e.untraced, moot: e.ctx}
	}
	err := plain.huntPlainly(r.ctx, r.sys, standIns)
	for i, e := range r.entrants {
		if e.ctx.Err() == nil || standIns[i].open() {
			r.settle(e, func() { e.finding = standIns[i].finding })
		}
	}
	return err
}
