package similarity

import (
	"cmp"
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/internal/bisim"
	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
)

// A Similarity compares two timed-arc nets.
type Similarity struct {
	Measures
	// Limit, unless empty, says why the measures were not worked out.
	Limit     string
	Bisimilar bisim.Equivalence
}

const defaultSimilarityBudget = 1_000_000_000

// Compare measures two bounded nets on the sequences that meet no state more than loops
// times, within a budget of steps, which may be 0 for the default. It lists up to so many that differ.
func Compare(ctx context.Context, nets [2]*petri.Net, loops, listed int, budget int64, opts search.Options) (Similarity, error) {
	var alphabet labelled.Alphabet
	var both [2]Net
	for i, net := range nets {
		for _, g := range []*labelled.Graph{&both[i].Whole, &both[i].Reduced} {
			sys, err := rules.NewTimed(net, g == &both[i].Reduced)
			if err == nil {
				*g, err = alphabet.Observe(ctx, net, sys, opts)
			}
			if limit, ok := errors.AsType[labelled.Limit](err); ok {
				return Similarity{Limit: limit.Error(), Bisimilar: bisim.Equivalence{Reason: limit.Error()}}, nil
			} else if err != nil {
				return Similarity{}, err
			}
		}
	}
	equivalence, err := bisim.Compare(ctx, [2]labelled.Graph{both[0].Whole, both[1].Whole}, alphabet.Names)
	if err != nil {
		return Similarity{}, err
	}
	s := Similarity{Bisimilar: equivalence}
	if m, limit := Measure(ctx, both, max(loops, 1), listed, cmp.Or(budget, defaultSimilarityBudget)); limit != nil {
		s.Limit = limit.Error()
	} else {
		s.Measures = m
	}
	for i := range s.Differing {
		s.Differing[i].spell(alphabet.Names)
	}
	return s, nil
}
