package checker

import (
	"sync"
	"time"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A subject is a net under one strategy, with the models of it that questions can share.
type subject struct {
	net  *petri.Net
	opts Options
	// whole is the system itself. These are built on first use, which for a large net takes time.
	whole func() *question.Model
	// quotients are finite, if they exist: one for markings, and one that also knows what can be undone.
	markings, undoable func() view
}

// A view is the smallest known model that answers some questions exactly.
type view struct {
	*question.Model
	// why says what makes it exact, unless it is the system itself.
	why string
}

func newSubject(net *petri.Net, opts Options) (*subject, error) {
	var err error
	if opts.Strategy, err = rules.Resolve(net, opts.Strategy); err != nil {
		return nil, err
	}
	if opts.Progress != nil {
		opts.Progress = ofLargestSearch(opts.Progress)
	}
	s := &subject{net: net, opts: opts}
	s.whole = sync.OnceValue(func() *question.Model {
		sys, _ := rules.New(net, opts.Strategy) // Resolve has made the same checks.
		return s.model(sys, search.WholeSpace)
	})
	s.markings = sync.OnceValue(func() view { return s.quotient(false, "markings") })
	s.undoable = sync.OnceValue(func() view { return s.quotient(true, "undoable") })
	return s, nil
}

// ofLargestSearch passes on the progress of one search at a time, though several may run at once.
func ofLargestSearch(report func(search.Progress)) func(search.Progress) {
	var mu sync.Mutex
	var states int64
	var last time.Time
	return func(p search.Progress) {
		mu.Lock()
		defer mu.Unlock()
		if p.States >= states || time.Since(last) > time.Second {
			states, last = p.States, time.Now()
			report(p)
		}
	}
}

func (s *subject) model(sys system.System, space string) *question.Model {
	m := &question.Model{Net: s.net, System: sys, Limits: s.opts.Options, Space: space, Allows: question.Reduction}
	if s.opts.NoReduce {
		m.Allows = question.Exact
	}
	return m
}

// quotient falls back on the whole system, which is also the better one if a store has all of it.
func (s *subject) quotient(undos bool, space string) view {
	if reversible, ok := s.whole().System.(system.Reversible); ok && !search.HasWholeSpace(s.opts.Store) {
		if sys, why := reversible.Quotient(undos); sys != nil {
			return view{s.model(sys, space), why}
		}
	}
	return view{Model: s.whole()}
}

// forwardStepsSuffice reports whether every reachable state is known to be reached by forward steps alone.
func (s *subject) forwardStepsSuffice() bool {
	reversible, ok := s.whole().System.(system.Reversible)
	if !ok {
		return false
	}
	quotient, _ := reversible.Quotient(false)
	return quotient != nil
}

// alwaysUndoable reports whether every run is known to be undoable to the start.
func (s *subject) alwaysUndoable() bool {
	reversible, ok := s.whole().System.(system.Reversible)
	return ok && reversible.AlwaysUndoable()
}

// viewFor returns the model in which to look for the states that satisfy a formula.
func (s *subject) viewFor(f *formula.Formula) view {
	v := s.markings()
	if formula.NeedsOf(f).Undos {
		v = s.undoable()
	}
	v.Model = s.counting(v.Model, f)
	return v
}

// counting returns a model that can measure the fired(t) of a formula. If that is a new one, it is of no use to others.
func (s *subject) counting(m *question.Model, f *formula.Formula) *question.Model {
	firings := formula.NeedsOf(f).Firings
	if len(firings) == 0 || m.System.Probe(petri.Quantity{Kind: petri.Fired}) != nil {
		return m
	}
	return s.model(system.CountFirings(m.System, firings), "")
}

// sample returns a model for a search that is only worth a moment, with nothing else beside it.
func sample(m *question.Model, states int64) *question.Model {
	const work = 50_000_000
	limits := m.Within(m.Affordable(work, states))
	limits.Store = nil
	return &question.Model{Net: m.Net, System: m.System, Limits: limits, Allows: question.Search}
}
