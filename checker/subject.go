package checker

import (
	"context"
	"sync"
	"time"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A subject is a net under one strategy, with the model of it that questions share.
type subject struct {
	net  *petri.Net
	opts Options
	// whole is the system itself. It is built on first use, which for a large net takes time.
	whole func() *question.Model
	// listed is the question of census, once it has been asked.
	listed *question.Census
	// variants has the models of variant.
	variants *sync.Map
}

func newSubject(ctx context.Context, net *petri.Net, opts Options) (*subject, error) {
	var err error
	if opts.Strategy, err = rules.Resolve(net, opts.Strategy); err != nil {
		return nil, err
	}
	if net.Class == petri.Reversing || opts.MaxTokens < 0 {
		opts.MaxTokens = 0
	}
	if opts.Progress != nil {
		opts.Progress = ofLargestSearch(opts.Progress)
	}
	return &subject{net: net, opts: opts, variants: new(sync.Map), whole: sync.OnceValue(func() *question.Model {
		sys, _ := rules.New(net, opts.Strategy) // Resolve has made the same checks.
		m := &question.Model{Net: net, System: sys, Limits: opts.Options, Space: search.WholeSpace, Allows: question.Reduction}
		if m.Recipe = search.ClusterOf(ctx).RecipeFor(net, opts.Strategy, search.WholeSpace); opts.NoReduce {
			m.Allows = question.Exact
		}
		return m
	})}, nil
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

// markings is the smallest known model with all the markings.
func (s *subject) markings() *question.Model { return s.whole().Quotient(false) }

// forwardStepsSuffice reports whether every reachable state is known to be reached by forward steps alone.
func (s *subject) forwardStepsSuffice() bool {
	reversible, ok := s.whole().System.(system.Reversible)
	if !ok {
		return false
	}
	quotient, _ := reversible.Quotient(false)
	return quotient != nil
}
