package question

import (
	"errors"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// For returns the smallest known model in which to look for the states that satisfy a formula.
func (m *Model) For(target *formula.Formula) *Model {
	return m.Quotient(formula.NeedsOf(target).Undos).Counting(target)
}

// Quotient returns a finite model with the markings of m, and with undos set also with what can be undone
// in its states. If there is none, or a store has all of m, it returns m.
func (m *Model) Quotient(undos bool) *Model {
	known := &m.quotients[system.Truth(undos)]
	known.Do(func() {
		known.Model = m
		reversible, ok := m.System.(system.Reversible)
		if !ok || search.HasWholeSpace(m.Limits.Store) {
			return
		}
		if sys, why := reversible.Quotient(undos); sys != nil {
			known.Model = m.over(sys)
			known.ForwardSuffices, known.Exact = true, why
			space := map[bool]string{false: search.MarkingsSpace, true: search.UndoableSpace}[undos]
			if m.Space != "" {
				known.Space = space
			}
			if m.Recipe != nil {
				known.Recipe = &search.Recipe{Strategy: m.Recipe.Strategy, Space: space}
			}
		}
	})
	return known.Model
}

// Counting returns a model that can measure what a formula asks of the run and of single steps.
// If that is a new one, it is of no use to others.
func (m *Model) Counting(f *formula.Formula) *Model {
	needs := formula.NeedsOf(f)
	var sys system.System
	if len(needs.Firings) > 0 {
		sys = system.CountFirings(m.System, needs.Firings)
	}
	// A kept graph has no bindings.
	if sys == nil && !needs.Bindings {
		return m
	}
	counting := m.over(m.System)
	if sys != nil {
		counting.System = sys
	}
	if counting.Recipe = m.Recipe; m.Recipe != nil && sys != nil {
		if len(m.Recipe.Counted) > 0 {
			counting.Recipe = nil
			return counting
		}
		counting.Recipe = new(*m.Recipe)
		for quantity, ceiling := range needs.Firings {
			counting.Recipe.Counted = append(counting.Recipe.Counted, search.Counted{Quantity: quantity, Ceiling: ceiling})
		}
	}
	return counting
}

// Sample returns a model for a search that is only worth a moment, with no other method beside it.
func (m *Model) Sample(states int64) *Model {
	const work = 8_000_000
	sample := m.over(m.System)
	sample.Limits, sample.Allows = m.Within(m.Affordable(work, states)), Search
	sample.Limits.Store, sample.Brief = nil, true
	return sample
}

// WithinTokens returns a model for a search under a limit on tokens, of about so much work and at most so many
// states, with no other method beside it.
func (m *Model) WithinTokens(maxTokens, work, states int64) *Model {
	within := m.over(m.System)
	within.Limits, within.Allows = m.Within(m.Affordable(work, states)), Search
	within.Limits.Store, within.Limits.MaxTokens = nil, maxTokens
	return within
}

// BriefIfUnbounded returns the model for the runs beyond a limit on tokens that has been covered.
func (m *Model) BriefIfUnbounded() *Model {
	beyond := m.over(m.System)
	beyond.Runaway = true
	return beyond
}

// over returns m with another system of the same net, whose searches are not kept.
func (m *Model) over(sys system.System) *Model {
	return &Model{Net: m.Net, System: sys, Limits: m.Limits, Allows: m.Allows, Derived: m.Derived, Shrunk: m.Shrunk, ForwardSuffices: m.ForwardSuffices, Exact: m.Exact,
		Runaway: m.Runaway}
}

// AlwaysUndoable reports whether every run is known to be undoable to the start.
func (m *Model) AlwaysUndoable() bool {
	reversible, ok := m.System.(system.Reversible)
	return ok && reversible.AlwaysUndoable()
}

// HoldsAtFirst reads a state formula in the initial state.
func (m *Model) HoldsAtFirst(f *formula.Formula, property string) (bool, error) {
	var next system.Successors
	initial := m.System.Initial()
	if err := m.System.NewExpander().Expand(initial, &next); err != nil && !errors.Is(err, system.ErrOutgrown) {
		return false, err
	}
	return eval.Predicate(m.System, f, property)(initial, &next)
}

// Vectors returns arithmetic that has every run of the model, as far as a formula can tell, or nil.
func (m *Model) Vectors(f *formula.Formula) *system.Vectors {
	if vectorial, ok := m.System.(system.Vectorial); ok {
		return new(vectorial.Vectors())
	} else if reducible, ok := m.System.(system.Reducible); ok && formula.ReadsOnlyCounts(f) {
		return reducible.Relaxed()
	}
	return nil
}
