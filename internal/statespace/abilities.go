package statespace

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules/pt"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Fold returns a finite system that follows forward steps only, yet reaches the
// markings of sys by runs as short, and says why. With undos set, its states also list
// the undos enabled in those they stand for. It returns nil if sys has no such quotient.
func Fold(sys System, undos bool) (folded System, why string) {
	if folder, ok := sys.(system.Folder); ok {
		return folder.Fold(undos)
	}
	return nil, ""
}

// AlwaysRetreats reports whether every state but the initial one is known to have an undo.
func AlwaysRetreats(sys System) bool {
	retreater, ok := sys.(system.Retreater)
	return ok && retreater.AlwaysRetreats()
}

// Uncounted returns, if the states of sys are a marking and a count per transition, the
// finite system that undoes as if every count were positive. Otherwise it returns nil.
func Uncounted(sys System) System {
	if counter, ok := sys.(system.Counter); ok {
		return counter.Uncounted()
	}
	return nil
}

// ConservedTokens returns the number of tokens, if sys neither makes nor destroys any.
func ConservedTokens(sys System) (tokens int, conserved bool) {
	if conserver, ok := sys.(system.Conserver); ok {
		return conserver.TokenCount(), true
	}
	return 0, false
}

type (
	// Vectors are the rules of a system whose states are nothing but a count per place.
	Vectors = system.Vectors
	// A Rule is what one transition of Vectors needs and does.
	Rule = system.Rule
	// A Need is the range of counts in one place that a Rule accepts.
	Need = system.Need
	// An Effect is what a Rule does to one place.
	Effect = system.Effect
)

// Unlimited is the Most of a Need with no upper limit.
const Unlimited = system.Unlimited

// VectorsOf returns the rules of sys as arithmetic, if they are no more than that.
func VectorsOf(sys System) (Vectors, bool) {
	if vectorial, ok := sys.(system.Vectorial); ok {
		return vectorial.Vectors(), true
	}
	return Vectors{}, false
}

// RelaxedVectors returns rules that reach at least the counts of sys, if it has such. Their steps need not be those of sys.
func RelaxedVectors(sys System) (Vectors, bool) {
	if relaxer, ok := sys.(system.Relaxer); ok {
		return pt.New(relaxer.Relaxed()).Vectors(), true
	}
	return Vectors{}, false
}

// ReadCell returns one of the numbers that the system of a net with guards keeps of the history.
func ReadCell(sys System, s State, cell int) int64 { return sys.(system.Monitored).ReadCell(s, cell) }

// HasTime reports whether time passes in sys.
func HasTime(sys System) bool { return sys.Probe(petri.Quantity{Kind: petri.Dead}) != nil }

// Audited returns a system that has the runs of sys up to the first breach of causal
// consistency, or nil if sys has no undos.
func Audited(sys System) System {
	if auditor, ok := sys.(system.Auditor); ok {
		return auditor.Audited()
	}
	return nil
}

// NewInspection returns, for one goroutine, a function that finds in a state of an
// Audited system an undo that cannot be redone, two that do not commute, or nil.
func NewInspection(audited System) func(State) []Step {
	return audited.(system.Inspector).NewInspection()
}

// ProbeSum returns a quick probe for the tokens in some places together, or nil if sys has none.
func ProbeSum(sys System, places []int) Probe {
	if summer, ok := sys.(system.Summer); ok {
		return summer.ProbeSum(places)
	}
	return nil
}

// Approximate returns a finite system that reaches at least the markings of sys, or nil.
// Its steps need not be those of sys.
func Approximate(sys System) System {
	if approximable, ok := sys.(system.Approximable); ok {
		return approximable.Approximated()
	}
	return nil
}
