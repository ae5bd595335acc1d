package props

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// fillBound resolves the bound of some places, or that of a sum of firings, which is a synchronic distance.
func (r *resolver) fillBound(term *petri.Term, p *formula.Property) {
	const hint = "the form is: bound(fired(a) + fired(b) - 2 * fired(c)), with numbers up to 10^9"
	switch {
	case !slices.ContainsFunc(term.Args, countsFirings):
		r.fillPlaces(term, p)
	case len(term.Args) > 1:
		r.fail(term, "bound takes places, or one sum of firings", hint)
	case r.reversing():
		r.fail(term, "the synchronic distance is for nets whose steps cannot be undone, and this is a reversing net", "ask about one bound, as in invariant(fired(a) <= fired(b) + 1)")
	default:
		before := len(r.errors)
		r.logic = formula.Reachable
		if p.Kind, p.Formula = formula.Distance, r.formula(term.Args[0], number); len(r.errors) > before || p.Formula == nil {
			return
		}
		if _, ok := formula.FiringSumOf(p.Formula); !ok {
			r.fail(term, "this is not a weighted sum of firings", hint)
		}
	}
}

func countsFirings(term *petri.Term) bool {
	return term.Kind == petri.CallTerm && term.Text == "fired" || slices.ContainsFunc(term.Args, countsFirings)
}
