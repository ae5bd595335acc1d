package bisim

import (
	"context"
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/play"
)

// An Equivalence says whether two systems are strongly bisimilar over their labels.
type Equivalence struct {
	Verdict formula.Verdict
	Reason  string
	// Formula, in Hennessy-Milner logic, holds of the first system only. It is empty if it would be too long.
	Formula string
	// Run, unless nil, is labels that only one system can follow; RunOf is its index.
	Run   []string
	RunOf int
}

const longestFormula = 4000

// Compare decides whether the initial states of two graphs are bisimilar. names are those of their labels.
func Compare(ctx context.Context, g [2]labelled.Graph, names []string) (Equivalence, error) {
	partition := Refine(ctx, g[0], g[1])
	if partition == nil {
		return Equivalence{Reason: context.Cause(ctx).Error()}, nil
	}
	if partition.Bisimilar() {
		return Equivalence{Verdict: formula.Holds, Reason: fmt.Sprintf("each can match every step of the other, in all their %d and %d states", len(g[0]), len(g[1]))}, nil
	}
	e := Equivalence{Verdict: formula.Fails, Reason: fmt.Sprintf("they can be told apart at step %d", partition.Depth())}
	formula := partition.Distinguish()
	if formula == nil {
		return e, nil
	}
	if !formula.HoldsAt(g[0], 0) || formula.HoldsAt(g[1], 0) {
		return Equivalence{}, play.ErrBadTrace
	}
	var text strings.Builder
	if formula.Spell(&text, names); text.Len() <= longestFormula {
		e.Formula = text.String()
	}
	if e.Run = formula.Run(names); formula.Negated {
		e.RunOf = 1
	}
	return e, nil
}
