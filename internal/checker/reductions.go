package checker

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/algebra"
	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/reduce"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/structural"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A reduction is a smaller system in which a target is reachable just if a quarry is.
type reduction struct {
	*reduce.Reduced
	target *formula.Formula
	// shrunk is nil if the net is the user's own.
	shrunk *structural.Net
	// unguided is the system before stubborn sets and symmetry.
	unguided system.System
}

func reduceFor(ctx context.Context, sys system.System, q *quarry) *reduction {
	r := &reduction{target: q.target, unguided: sys}
	if vectors, ok := VectorsOf(sys); ok && reduce.Allows(ctx, reduce.Structural) {
		if shrunk := structural.Reduce(vectors, q.target); shrunk != nil {
			if smaller, err := rules.New(shrunk.Net, petri.Forward); err == nil {
				r.target, r.shrunk, r.unguided = shrunk.Target, shrunk, smaller
			}
		}
	}
	var guide reduce.Chooser
	if reduce.Allows(ctx, reduce.Stubborn) {
		guide = reduce.Guide(r.target)
	}
	named, symmetric := reduce.Named(r.target)
	if r.Reduced = reduce.Reduce(r.unguided, guide, symmetric && reduce.Allows(ctx, reduce.Symmetry), named); r.Reduced == nil {
		return nil
	}
	return r
}

func (r *reduction) goal(sys system.System) system.Predicate {
	return eval.Predicate(sys, r.target, "")
}

func (r *reduction) lift(run []system.Step) []system.Step {
	if run = r.Lift(run); r.shrunk != nil {
		return r.shrunk.Lift(run)
	}
	return run
}

// methods lists those that have had an effect.
func (r *reduction) methods() (used []reduce.Method) {
	if r.shrunk != nil {
		used = append(used, reduce.Structural)
	}
	if r.Spared() > 0 {
		used = append(used, reduce.Stubborn)
	}
	if r.Symmetric {
		used = append(used, reduce.Symmetry)
	}
	return used
}

// A reduced search is tried up to trialStates, and goes on only if it spares enough steps to make up for its cost.
const trialStates, leastSpared = 50_000, 0.25

func (r *race) searchReduced(opts search.Options) {
	// With none of these it would be a plain search, and would hide from a test what the other methods can do alone.
	if !reduce.Allows(r.ctx, reduce.Stubborn) && !reduce.Allows(r.ctx, reduce.Structural) && !reduce.Allows(r.ctx, reduce.Symmetry) {
		return
	}
	trial := opts
	trial.MaxStates = r.within(trialStates).MaxStates
	var promising []*entrant
	for _, e := range r.entrants {
		if e.ctx.Err() == nil && r.searchReducedFor(e, trial) {
			promising = append(promising, e)
		}
	}
	for _, e := range promising {
		r.searchReducedFor(e, opts)
	}
}

// searchReducedFor reports whether a longer search looks worth it. It leaves errors to the plain search, which can spell their runs.
func (r *race) searchReducedFor(e *entrant, opts search.Options) (promising bool) {
	if e.reduced() == nil {
		return false
	}
	// Walks share the reduction, and must not sway what it has spared.
	reduced := *e.reduced()
	reduced.Reduced = reduced.Fresh()
	out, err := search.SearchWithin(e.ctx, reduced.System(), search.Query{Goals: []system.Goal{reduced.goal}}, opts)
	switch {
	case err != nil:
		return false
	case out.Witnesses[0] != nil:
		r.answer(e, answer{run: reduced.lift(out.Witnesses[0].Steps), states: out.States, methods: reduced.methods()})
	case out.Complete:
		r.answer(e, answer{absent: true, states: out.States, methods: reduced.methods()})
	}
	return out.States == opts.MaxStates && opts.MaxStates != r.opts.MaxStates && (reduced.Symmetric || reduced.Spared() >= leastSpared)
}

// approximationStates limits the search of an over-approximation.
const approximationStates = 1_000_000

// prove tries to rule the quarries out without searching the system itself.
func (r *race) prove() {
	vectors, vectorial := VectorsOf(r.sys)
	relaxed := false
	if !vectorial {
		vectors, relaxed = RelaxedVectors(r.sys)
	}
	for i := 0; reduce.Allows(r.ctx, reduce.Algebra) && i < min(len(r.entrants), mostReduced); i++ {
		if e := r.entrants[i]; e.ctx.Err() == nil && (vectorial || relaxed && formula.ReadsOnlyCounts(e.target)) {
			r.proveByAlgebra(e, vectors)
		}
	}
	if !reduce.Allows(r.ctx, reduce.Approximation) {
		return
	}
	entrants := slices.DeleteFunc(slices.Clone(r.entrants), func(e *entrant) bool { return formula.ReadsSteps(e.target) })
	coarse := Approximate(r.sys)
	if coarse == nil || len(entrants) == 0 {
		return
	}
	var query search.Query
	for _, e := range entrants {
		query.Goals = append(query.Goals, e.goal)
	}
	opts := search.Options{MaxStates: r.within(approximationStates).MaxStates, Workers: 1, Memory: r.memory() / 4}
	out, err := search.Search(r.ctx, coarse, query, opts)
	for i := 0; i < len(entrants) && err == nil && out.Complete; i++ {
		if out.Witnesses[i] == nil {
			const reason = "not even if most of the history is forgotten"
			r.answer(entrants[i], answer{absent: true, reason: reason, states: out.States, methods: []reduce.Method{reduce.Approximation}})
		}
	}
}

func (r *race) proveByAlgebra(e *entrant, vectors system.Vectors) {
	methods := []reduce.Method{reduce.Algebra}
	target := e.target
	if reduced := e.reduced(); reduced != nil && reduced.shrunk != nil {
		vectors, _ = VectorsOf(reduced.unguided)
		target, methods = reduced.target, []reduce.Method{reduce.Structural, reduce.Algebra}
	}
	if method, proved := algebra.Unreachable(e.ctx, vectors, target); proved {
		r.answer(e, answer{absent: true, reason: "that follows from " + method, methods: methods})
	}
}
