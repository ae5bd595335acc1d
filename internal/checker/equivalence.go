package checker

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/internal/bisim"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/graphs"
	"github.com/rpncheck/rpncheck/internal/labelled"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Subject is a net under a strategy, which may be the default.
type Subject struct {
	Net      *petri.Net
	Strategy petri.Strategy
}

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

// Equivalent compares two finite systems. Beside a timed-arc net, a place/transition net is read as one.
// A limit, or a context that ends, makes the verdict unknown.
func Equivalent(ctx context.Context, subjects [2]Subject, opts Options) (Equivalence, error) {
	var alphabet labelled.Alphabet
	var observed [2]labelled.Graph
	for i, subject := range subjects {
		sys, err := rules.New(subject.Net, subject.Strategy)
		if err == nil && subjects[1-i].Net.Class == petri.Timed {
			sys, err = rules.NewTimed(subject.Net, false)
		}
		if err == nil {
			observed[i], err = observe(ctx, subject.Net, sys, &alphabet, opts)
		}
		if limit, ok := errors.AsType[limitReached](err); ok {
			return Equivalence{Reason: limit.Error()}, nil
		} else if err != nil {
			return Equivalence{}, err
		}
	}
	return bisimilar(ctx, observed, alphabet.Names)
}

// limitReached says why a graph is not complete.
type limitReached string

func (l limitReached) Error() string { return string(l) }

// Comparing holds both graphs in memory, both ways round, at about this many bytes for a state and its edges.
const comparedBytes = 512

func observe(ctx context.Context, net *petri.Net, sys system.System, alphabet *labelled.Alphabet, opts Options) (copied labelled.Graph, err error) {
	if opts.Store != nil {
		return nil, errOneStrategy
	}
	room := max((&checking{opts: opts}).memory()/comparedBytes, 1<<16)
	out, err := search.WithGraphs(ctx, sys, search.GraphQuery{Labels: true}, opts.Options, func(g *search.Graph) (bool, error) {
		if graphs.Complete(g) && int64(g.Len()) > room {
			return true, limitReached(fmt.Sprintf("%s: comparing its %d states needs --memory %dMB", net.Name, g.Len(), int64(g.Len())*comparedBytes>>20+1))
		} else if graphs.Complete(g) {
			copied = alphabet.Copy(net, g)
		}
		return copied != nil, nil
	})
	if err == nil && copied == nil {
		err = limitReached(net.Name + ": " + out.Limit)
	}
	return copied, play.SpellError(net, err)
}

const longestFormula = 4000

func bisimilar(ctx context.Context, g [2]labelled.Graph, names []string) (Equivalence, error) {
	partition := bisim.Refine(ctx, g[0], g[1])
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
		return Equivalence{}, errBadTrace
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
