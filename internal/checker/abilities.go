package checker

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Fold returns a finite system that follows forward steps only, yet reaches the
// markings of sys by runs as short, and says why. With undos set, its states also list
// the undos enabled in those they stand for. It returns nil if sys has no such quotient.
func Fold(sys system.System, undos bool) (folded system.System, why string) {
	if folder, ok := sys.(system.Reversible); ok {
		return folder.Quotient(undos)
	}
	return nil, ""
}

// AlwaysRetreats reports whether every state but the initial one is known to have an undo.
func AlwaysRetreats(sys system.System) bool {
	retreater, ok := sys.(system.Reversible)
	return ok && retreater.AlwaysUndoable()
}

// Uncounted returns, if the states of sys are a marking and a count per transition, the
// finite system that undoes as if every count were positive. Otherwise it returns nil.
func Uncounted(sys system.System) system.System {
	if counter, ok := sys.(system.Reversible); ok {
		return counter.Uncounted()
	}
	return nil
}

// ConservedTokens returns the number of tokens, if sys neither makes nor destroys any.
func ConservedTokens(sys system.System) (tokens int, conserved bool) {
	if conserver, ok := sys.(system.Reversible); ok {
		return conserver.TokenCount(), true
	}
	return 0, false
}

// VectorsOf returns the rules of sys as arithmetic, if they are no more than that.
func VectorsOf(sys system.System) (system.Vectors, bool) {
	if vectorial, ok := sys.(system.Vectorial); ok {
		return vectorial.Vectors(), true
	}
	return system.Vectors{}, false
}

// RelaxedVectors returns rules that reach at least the counts of sys, if it has such. Their steps need not be those of sys.
func RelaxedVectors(sys system.System) (system.Vectors, bool) {
	if relaxer, ok := sys.(system.Reducible); ok && relaxer.Relaxed() != nil {
		return *relaxer.Relaxed(), true
	}
	return system.Vectors{}, false
}

// HasTime reports whether time passes in sys.
func HasTime(sys system.System) bool { return sys.Probe(petri.Quantity{Kind: petri.Dead}) != nil }

// Audited returns a system that has the runs of sys up to the first breach of causal
// consistency, or nil if sys has no undos.
func Audited(sys system.System) system.System {
	if auditor, ok := sys.(system.Reversible); ok {
		return auditor.Audited()
	}
	return nil
}

// NewInspection returns, for one goroutine, a function that finds in a state of an
// Audited system an undo that cannot be redone, two that do not commute, or nil.
func NewInspection(audited system.System) func(system.State) []system.Step {
	return audited.(system.Audited).NewInspection()
}

// Approximate returns a finite system that reaches at least the markings of sys, or nil.
// Its steps need not be those of sys.
func Approximate(sys system.System) system.System {
	if approximable, ok := sys.(system.Reducible); ok {
		return approximable.Approximated()
	}
	return nil
}
