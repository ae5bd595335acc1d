package checker

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"sync"

	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// Verify returns a result for each property, in order. A context that ends makes the
// open verdicts unknown; it is not an error.
func Verify(ctx context.Context, net *lang.Net, properties []props.Property, opts Options) ([]Result, error) {
	opened, err := open(net, properties)
	if err != nil {
		return nil, err
	}
	return verify(ctx, methods, openNet(net), opened, opts)
}

func verify(ctx context.Context, methods []schedule.Method, net *petri.Net, properties []formula.Property, opts Options) ([]Result, error) {
	s, err := newSubject(ctx, net, opts)
	if err != nil {
		return nil, err
	}
	if opts.Fastest && !rules.Waits(net) {
		return nil, fmt.Errorf("only runs of timed-arc nets take time, and %s is not one; --no-reduce gives shortest traces", net.Name)
	}
	b := batch{decided: opts.Decided}
	for _, property := range properties {
		b.add(s, property)
	}
	return b.run(ctx, methods, opts)
}

// A batch is checks that run side by side under one scheduler.
type batch struct {
	decided func(int, Result)
	plans   []schedule.Plan
	// ownLimits is passed by the properties that their own limits on tokens leave open.
	ownLimits schedule.Barrier

	mu      sync.Mutex
	results []Result
	known   []bool
}

// add plans the check of a property, and returns the index of its result.
func (b *batch) add(s *subject, property formula.Property) int {
	if s.triesOwnLimit(property) {
		b.ownLimits.Add()
	}
	return b.addPlan(s, property.Name, func(c *check) (Result, error) { return c.decideWithWitnesses(property, &b.ownLimits) })
}

func (b *batch) addPlan(s *subject, name string, plan func(*check) (Result, error)) int {
	index := len(b.results)
	b.results, b.known = append(b.results, Result{Property: name}), append(b.known, false)
	b.plans = append(b.plans, func(ctx context.Context, client *schedule.Client) error {
		result, err := plan(&check{subject: s, ctx: ctx, Client: client, name: name})
		switch cause := context.Cause(ctx); {
		case errors.Is(cause, schedule.ErrAborted):
			return nil
		case cause != nil && errors.Is(err, cause):
			result = Result{Reason: cause.Error() + " while the trace was replayed"}
		case err != nil:
			return play.SpellError(s.net, err)
		}
		b.record(index, result)
		return nil
	})
	return index
}

// record keeps the first result for an index.
func (b *batch) record(index int, result Result) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.known[index] {
		return
	}
	result.Property = b.results[index].Property
	if b.results[index], b.known[index] = result, true; b.decided != nil {
		b.decided(index, result)
	}
}

func (b *batch) run(ctx context.Context, methods []schedule.Method, opts Options) ([]Result, error) {
	resources := schedule.Resources{Workers: opts.Workers, Memory: search.GrantedMemory(opts.Memory), Store: opts.Store != nil, Cluster: search.ClusterOf(ctx) != nil}
	if resources.Workers <= 0 {
		resources.Workers = runtime.GOMAXPROCS(0)
	}
	if err := schedule.Run(ctx, methods, resources, b.plans); err != nil {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.decided = nil
		return nil, err
	}
	// A plan that the time limit caught within one long step has left no result.
	for index := 0; index < len(b.results) && ctx.Err() != nil; index++ {
		b.record(index, Result{Reason: context.Cause(ctx).Error()})
	}
	return b.results, nil
}
