package stubborn

import (
	"sync/atomic"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A chooser compiles, for a system, the choice of a stubborn set in a state that is loaded
// into the closure. It reports false if all steps are to be followed.
type chooser func(system.System) func(s system.State, next *system.Successors, set system.Closure) bool

// A reduced system follows only some steps, and may merge states that are alike.
type reduced struct {
	inner  system.Separated
	choose chooser
	// symmetric says that it merges states.
	symmetric bool
	steps     *stepCounts
}

type stepCounts struct{ followed, spared atomic.Int64 }

// reduce returns sys with the stubborn sets of choose, unless that is nil, and with symmetric
// set with states merged that differ only in tokens which are alike and not named. It
// returns nil if sys cannot be reduced so.
func reduce(sys system.System, choose chooser, symmetric bool, named []int) *reduced {
	separable, ok := sys.(system.Reducible)
	if !ok {
		return nil
	}
	inner, merges := separable.Separated(symmetric, named)
	if inner == nil {
		return nil
	}
	return &reduced{inner, choose, merges, &stepCounts{}}
}

// spared returns the share of enabled steps that searches of r have not had to follow.
func (r *reduced) spared() float64 {
	spared := r.steps.spared.Load()
	return float64(spared) / float64(max(spared+r.steps.followed.Load(), 1))
}

// System returns r for searching.
func (r *reduced) System() system.System {
	if _, ok := r.inner.(system.Bounder); ok {
		return boundedSystem{reducedSystem{r}}
	}
	return reducedSystem{r}
}

func (r *reduced) over(inner system.System) system.System {
	other := *r
	other.inner = inner.(system.Separated)
	return other.System()
}

type reducedSystem struct{ *reduced }

func (s reducedSystem) Initial() system.State               { return s.inner.Initial() }
func (s reducedSystem) Probe(q petri.Quantity) system.Probe { return s.inner.Probe(q) }

func (s reducedSystem) Widen(full system.State, everywhere bool) (system.System, error) {
	wider, err := s.inner.(system.Widener).Widen(full, everywhere)
	if err != nil {
		return nil, err
	}
	return s.over(wider), nil
}

func (s reducedSystem) FindPump(start system.State, run []system.Step) *system.Pump {
	if grower, ok := s.inner.(system.Growing); ok {
		return grower.FindPump(start, run)
	}
	return nil
}

type boundedSystem struct{ reducedSystem }

func (s boundedSystem) FirstBound() int { return s.inner.(system.Bounder).FirstBound() }
func (s boundedSystem) Bounded(maxFires int) system.System {
	return s.over(s.inner.(system.Bounder).Bounded(maxFires))
}

func (s reducedSystem) NewExpander() system.Expander {
	if s.choose == nil {
		return s.inner.NewExpander()
	}
	return &expander{s.inner.NewExpander(), s.inner.NewClosure(), s.choose(s.inner), s.steps}
}

type expander struct {
	all    system.Expander
	set    system.Closure
	choose func(system.State, *system.Successors, system.Closure) bool
	steps  *stepCounts
}

func (e *expander) Expand(s system.State, out *system.Successors) error {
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
