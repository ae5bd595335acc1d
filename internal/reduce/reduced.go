package reduce

import (
	"context"
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Chooser compiles, for a system, the choice of a stubborn set in a state that is loaded
// into the closure. It reports false if all steps are to be followed.
type Chooser func(system.System) func(s system.State, next *system.Successors, set system.Closure) bool

// A Reduced system follows only some steps, and may merge states that are alike.
type Reduced struct {
	inner system.Separated
	guide Chooser
	// Symmetric says that it merges states.
	Symmetric bool
	steps     *stepCounts
}

type stepCounts struct{ followed, spared atomic.Int64 }

// Reduce returns sys with the stubborn sets of guide, unless that is nil, and with symmetric
// set with states merged that differ only in tokens which are alike and not named. It
// returns nil if sys cannot be reduced so.
func Reduce(sys system.System, guide Chooser, symmetric bool, named []int) *Reduced {
	separable, ok := sys.(system.Reducible)
	if !ok {
		return nil
	}
	inner, merges := separable.Separated(symmetric, named)
	if inner == nil {
		return nil
	}
	return &Reduced{inner, guide, merges, &stepCounts{}}
}

// Fresh returns r with no searches counted.
func (r *Reduced) Fresh() *Reduced { return &Reduced{r.inner, r.guide, r.Symmetric, &stepCounts{}} }

// Spared returns the share of enabled steps that searches of r have not had to follow.
func (r *Reduced) Spared() float64 {
	spared := r.steps.spared.Load()
	return float64(spared) / float64(max(spared+r.steps.followed.Load(), 1))
}

// Lift turns a run of r into one of the system that it reduces.
func (r *Reduced) Lift(run []system.Step) []system.Step {
	run, _ = r.inner.Lift(context.Background(), run)
	return run
}

// System returns r for searching.
func (r *Reduced) System() system.System {
	if _, ok := r.inner.(system.Bounder); ok {
		return boundedStubborn{stubborn{r}}
	}
	return stubborn{r}
}

func (r *Reduced) over(inner system.System) system.System {
	other := *r
	other.inner = inner.(system.Separated)
	return other.System()
}

type stubborn struct{ *Reduced }

func (s stubborn) Initial() system.State               { return s.inner.Initial() }
func (s stubborn) Probe(q petri.Quantity) system.Probe { return s.inner.Probe(q) }

func (s stubborn) Widen(full system.State, searched int64) (system.System, error) {
	wider, err := s.inner.(system.Growing).Widen(full, searched)
	if err != nil {
		return nil, err
	}
	return s.over(wider), nil
}

func (s stubborn) FindPump(start system.State, run []system.Step) *system.Pump {
	if grower, ok := s.inner.(system.Growing); ok {
		return grower.FindPump(start, run)
	}
	return nil
}

type boundedStubborn struct{ stubborn }

func (s boundedStubborn) FirstBound() int { return s.inner.(system.Bounder).FirstBound() }
func (s boundedStubborn) Bounded(maxFires int) system.System {
	return s.over(s.inner.(system.Bounder).Bounded(maxFires))
}

func (s stubborn) NewExpander() system.Expander {
	if s.guide == nil {
		return s.inner.NewExpander()
	}
	return &stubbornExpander{s.inner.NewExpander(), s.inner.NewClosure(), s.guide(s.inner), s.steps}
}

type stubbornExpander struct {
	all    system.Expander
	set    system.Closure
	choose func(system.State, *system.Successors, system.Closure) bool
	steps  *stepCounts
}

func (e *stubbornExpander) Expand(s system.State, out *system.Successors) error {
	if err := e.all.Expand(s, out); err != nil {
		return err
	}
	enabled := len(out.Steps)
	if e.set.Load(s, out); e.choose(s, out, e.set) {
		out.FollowOnly(e.set.Has)
	}
	e.steps.followed.Add(int64(len(out.Steps)))
	e.steps.spared.Add(int64(enabled - len(out.Steps)))
	out.Effort += 4 * enabled
	return nil
}
