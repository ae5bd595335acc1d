package checker

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/internal/bisim"
	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/lang"
)

// A System is a net under a strategy, which may be the default.
type System struct {
	Net      *lang.Net
	Strategy lang.Strategy
}

// An Equivalence has the Verdict on whether two systems are bisimilar, and its Reason. If they are not, the
// Hennessy-Milner Formula holds of the first only, and Run, unless nil, is labels that only system RunOf can follow.
type Equivalence = bisim.Equivalence

// Equiv decides whether two finite systems are strongly bisimilar over their labels. Beside a timed-arc
// net, a place/transition net is read as one. A limit, or a context that ends, makes the verdict unknown.
func Equiv(ctx context.Context, a, b System, opts Options) (Equivalence, error) {
	var alphabet labelled.Alphabet
	var observed [2]labelled.Graph
	both := [2]System{a, b}
	for i, one := range both {
		net := openNet(one.Net)
		sys, err := rules.New(net, one.Strategy)
		if err == nil && openNet(both[1-i].Net).Class == petri.Timed {
			sys, err = rules.NewTimed(net, false)
		}
		if err == nil {
			observed[i], err = alphabet.Observe(ctx, net, sys, opts.Options)
		}
		if limit, ok := errors.AsType[labelled.Limit](err); ok {
			return Equivalence{Reason: limit.Error()}, nil
		} else if err != nil {
			return Equivalence{}, err
		}
	}
	return bisim.Compare(ctx, observed, alphabet.Names)
}
