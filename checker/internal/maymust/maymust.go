// Package maymust decides questions about a net whose histories have no end, on a finite graph that forgets the old ones.
//
// An abstract state is a marking and the recent part of a history. A step of it must exist, or only may, and an undo
// that reaches into the forgotten part has several possible targets. Formulas are read in three values, as on the modal
// transition systems of Larsen and Thomsen, with the hyper-transitions of Shoham and Grumberg. If that leaves a question
// open, more is remembered. Each strategy has its own way to forget, in a file of its own, and sums of firings have
// another. docs/endless.md gives the arguments.
package maymust

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/play"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// Method tries ever finer abstractions.
type Method struct {
	// Depths are how much each remembers, from 0 on. Nil stands for a default.
	Depths []int
}

var defaultDepths = []int{0, 1, 2, 3, 4, 6, 9, 13}

// All the graphs together may take some seconds, counted in edges. One may have so many states, of about so many bytes.
const work, mostNodes, nodeBytes = 4_000_000, 500_000, 1000

// Offer implements schedule.Method.
func (Method) Offer(q question.Question) (schedule.Offer, bool) {
	o := schedule.Offer{Kind: question.Exact, Stage: schedule.Main, Weight: 3, Group: 1, Stores: true}
	model, f := q.State().Model, question.FormulaOf(q)
	switch q.(type) {
	case *question.Reach, *question.Bound, *question.CTL, *question.LTL, *question.Live, *question.Level, *question.Census:
	default:
		return o, false
	}
	if net := model.Net; net.Class == petri.TokenHistory || net.History != nil && net.History.NeedsWhole() {
		return o, false
	}
	if f != nil && len(formula.NeedsOf(f).Firings) > 0 {
		// Its counters would be a burden to the others.
		if o.Group = 0; formula.NeedsOf(f).Counts() {
			return o, true
		}
	}
	return o, model.Limits.Strategy != petri.Forward && !model.ForwardSuffices || model.Net.History != nil && newCounters(model.Net).endless()
}

// Run implements schedule.Method. An error may belong to a state that the net never reaches, so it only ends the method.
func (m Method) Run(ctx context.Context, job *schedule.Job) error {
	model, formulas := job.Model, map[question.Question]*formula.Formula{}
	r := newRefinement(ctx, model, job.Questions)
	for _, q := range job.Questions {
		if f := question.FormulaOf(q); f != nil {
			if formulas[q] = r.counters.overCounters(f, len(model.Net.Transitions)); formulas[q] == nil {
				q.State().Note("A summary of the histories can follow sums and differences of fired( ), but not what this property does with them")
				return nil
			}
		}
	}
	if m.Depths == nil {
		m.Depths = defaultDepths
	} else if m.Depths[0] != 0 {
		// The others build on what that one learns.
		m.Depths = append([]int{0}, m.Depths...)
	}
	tried := -1
	for _, depth := range m.Depths {
		g, err := r.graph(depth)
		if err != nil {
			break
		} else if g.complete() {
			tried = depth
		}
		evidence := question.Evidence{States: int64(g.size()), Reason: r.describe(depth)}
		for _, q := range question.Open(job.Questions) {
			e := evaluation{graph: g, model: model, known: map[*formula.Formula]truth{}}
			if e.answer(q, formulas[q], evidence); errors.Is(e.err, play.ErrBadTrace) {
				return e.err
			}
		}
		if !g.complete() || g.exact || len(question.Open(job.Questions)) == 0 {
			break
		}
	}
	for _, q := range job.Questions {
		q.State().Note(r.regret(tried))
	}
	return nil
}

// A refinement makes the graphs of one model, coarsest first.
type refinement struct {
	net      *petri.Net
	strategy petri.Strategy
	budget   *budget
	counters *counters
	markings *reversing.Markings
	// The rest is what one depth learns for the next.
	plain       *forward
	occurrences *occurrences
	together    map[[2]int32]bool
	coarser     *graph
}

func newRefinement(ctx context.Context, model *question.Model, questions []question.Question) *refinement {
	nodes := model.Within(min(mostNodes, max(timeslice.Memory(ctx, model.Memory())/nodeBytes, 1<<15))).MaxStates
	r := &refinement{net: model.Net, strategy: model.Limits.Strategy, counters: newCounters(model.Net), together: map[[2]int32]bool{},
		budget: &budget{ctx: ctx, left: work, nextPoll: work, nodes: int(nodes)}}
	if len(question.OfKind[*question.Census](questions)) == len(questions) {
		// No verdict waits for the list of markings.
		r.budget.left = work / 8
	}
	if model.ForwardSuffices && !slices.ContainsFunc(questions, func(q question.Question) bool { return formula.NeedsOf(question.FormulaOf(q)).Undos }) {
		r.strategy = petri.Forward
	}
	return r
}

func (r *refinement) graph(depth int) (g *graph, err error) {
	if r.strategy == petri.Forward {
		return r.forwardGraph(depth)
	}
	if r.markings == nil {
		r.markings = reversing.NewMarkings(r.net, r.strategy)
		r.occurrences = newOccurrences(r.markings, r.strategy == petri.Backtrack)
	}
	var a abstraction
	switch {
	case r.strategy == petri.Collective && depth == 0:
		a = &counts{markings: r.markings, words: newWords()}
	case r.strategy == petri.Collective:
		a = &counts{markings: r.markings, words: newWords(), depth: int32(depth), laws: findLaws(r.budget, r.coarser, r.net)}
	case r.strategy == petri.OutOfCausal && depth == 0:
		a = newUnordered(r.markings)
	case r.strategy == petri.OutOfCausal:
		a = newLatest(r.budget, r.markings, depth, r.together)
	default:
		if a, err = newWindow(r.budget, r.occurrences, depth); err != nil {
			return nil, err
		}
	}
	if r.coarser, err = build(r.budget, a, r.markings, r.counters, int64(depth)); err != nil {
		return nil, err
	}
	r.coarser.parabolic = r.strategy == petri.Backtrack || r.strategy == petri.Causal && !r.markings.ReadsAfar() && !undosReadAfar(r.net)
	return r.coarser, nil
}

func undosReadAfar(net *petri.Net) bool {
	return slices.ContainsFunc(net.Transitions, func(t petri.Transition) bool {
		return t.Reversing.UndoWhen != nil && len(t.Reversing.UndoWhen.Reads()) > 0
	})
}

// forwardGraph abstracts nothing but the counters, which also take the place of the guards.
func (r *refinement) forwardGraph(depth int) (*graph, error) {
	if r.plain == nil {
		unguarded := *r.net
		unguarded.History = nil
		sys, err := rules.NewNarrator(&unguarded, petri.Forward)
		if err != nil {
			return nil, err
		}
		r.plain = newForward(sys)
		// Such a state takes a word for each place.
		r.budget.nodes = min(r.budget.nodes, max(mostNodes*nodeBytes/8/8/len(sys.Initial()), 1))
	}
	return build(r.budget, r.plain, r.plain, r.counters, int64(depth*depth))
}

func (r *refinement) describe(depth int) string {
	switch {
	case r.strategy == petri.Forward:
		return "that is so however far the sums of firings move from the numbers that they are compared with"
	case depth == 0:
		return "that is so whatever the history is"
	case r.strategy == petri.Collective:
		return fmt.Sprintf("that is so however far the counts of firings grow beyond %d", depth)
	}
	return "that is so whatever lies further back in the history"
}

// regret says how far the abstractions got.
func (r *refinement) regret(depth int) string {
	switch {
	case r.strategy == petri.Forward:
		return ""
	case depth < 0:
		return "The markings are too many, within the limits, for a summary of the histories"
	case depth == 0:
		return "The markings alone leave it open, and a summary of the histories is too large"
	}
	return fmt.Sprintf("A summary of the histories that remembers %d deep leaves it open", depth)
}
