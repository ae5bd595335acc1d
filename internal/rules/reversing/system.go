package reversing

import (
	"slices"
	"sync"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A System is a reversing net under one strategy.
type System struct {
	system.Irreducible
	analysis *analysis
	memory   memory
	// product is built on first use: most systems only serve to derive another.
	product func() *product
	// markings fixes the form of AppendMarking.
	markings func() *machine
}

var memories = map[petri.Strategy]memory{
	petri.Forward: nothing, petri.Backtrack: sequence, petri.Causal: partialOrder, petri.OutOfCausal: mergedSequence,
	petri.Collective: counts,
}

// New returns the whole, unbounded system.
func New(net *petri.Net, strategy petri.Strategy) *System {
	a := analyse(net)
	markings := sync.OnceValue(func() *machine { return newMachine(a, a.whole(), nothing, 0, bitfield.Layout{}) })
	return (&System{analysis: a, markings: markings}).derive(memories[strategy], 0)
}

func (s *System) derive(keep memory, maxFires int) *System {
	return &System{analysis: s.analysis, memory: keep, markings: s.markings,
		product: sync.OnceValue(func() *product { return newProduct(s.analysis, keep, maxFires) })}
}

// Initial implements system.System. State 0 of every table is its initial one.
func (s *System) Initial() system.State { return s.product().rest.initial() }

// NewExpander implements system.System.
func (s *System) NewExpander() system.Expander { return s.product().newExpander() }

// Probe implements system.System.
func (s *System) Probe(q petri.Quantity) system.Probe {
	if q.Kind == petri.Fired && !s.memory.grows() {
		return nil
	}
	return s.product().probe(q)
}

// Bounded implements system.Bounder.
func (s *System) Bounded(maxFires int) system.System {
	if !s.memory.grows() {
		return s
	}
	return s.derive(s.memory, maxFires)
}

// FirstBound implements system.Bounder. The collective strategy counts all the bindings
// of a transition together, so even without a cycle each token may fire it once.
func (s *System) FirstBound() int {
	if s.memory == counts && s.analysis.hasVariables && s.analysis.acyclic() {
		return len(s.analysis.net.Reversing.Tokens)
	}
	return 1
}

// Uncounted implements system.Reversible.
func (s *System) Uncounted() system.System {
	if s.memory != counts {
		return nil
	}
	return s.derive(uncounted, 0)
}

// Quotient implements system.Reversible by Corollary 2: every state is reached by forward
// steps alone. In causal order that needs steps that read only the tokens they move.
func (s *System) Quotient(undos bool) (system.System, string) {
	next := lastOccurrence
	switch {
	case s.memory == sequence:
	case s.memory == partialOrder && !s.analysis.readsAfar:
		next = maximalOccurrences
	default:
		return nil, ""
	}
	if undos {
		return s.derive(next, 0), "a state was taken as its marking and what can be undone next, which is exact here"
	}
	return s.derive(nothing, 0), "undoing reaches no new marking here, so forward steps decide it"
}

// AlwaysUndoable implements system.Reversible: the latest occurrence can be undone.
func (s *System) AlwaysUndoable() bool {
	return s.memory.grows() && s.memory != counts && !s.analysis.restrictsUndo && (s.memory != mergedSequence || !s.analysis.breaksBonds)
}

// AppendMarking implements system.Marker.
func (s *System) AppendMarking(dst, state system.State) system.State {
	return s.product().appendMarking(dst, state, s.markings())
}

// MarkingBits implements system.PrefixMarker.
func (s *System) MarkingBits() int {
	if p := s.product(); len(p.tables) == 0 {
		return p.rest.historyAt
	}
	return 0
}

// MarkingIsState implements system.Marker.
func (s *System) MarkingIsState() bool {
	p := s.product()
	return s.memory == nothing || s.memory == uncounted ||
		len(p.rest.patterns) == 0 && !slices.ContainsFunc(p.tables, func(t *table) bool { return !t.markingIsState() })
}

// TokenCount implements system.Reversible.
func (s *System) TokenCount() int { return len(s.analysis.net.Reversing.Tokens) }
