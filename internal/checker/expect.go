package checker

import (
	"context"
	"strconv"
	"sync"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
)

// An Outcome says whether an expect line is met.
type Outcome struct {
	Expectation formula.Expectation
	// Met is Unknown if a limit kept the answer from being found.
	Met formula.Verdict
	// Got is the verdict or count that was found.
	Got    string
	Reason string
	Trace  *Trace
}

// Test returns an outcome for each expectation, in order. Each names its own strategy,
// and those that name the same one share their searches.
func Test(ctx context.Context, net *petri.Net, expectations []formula.Expectation, opts Options) ([]Outcome, error) {
	if opts.Store != nil {
		return nil, errOneStrategy
	}
	outcomes := make([]Outcome, len(expectations))
	var strategies []petri.Strategy
	groups := map[petri.Strategy][]*Outcome{}
	for i, e := range expectations {
		outcomes[i].Expectation = e
		if groups[e.Strategy] == nil {
			strategies = append(strategies, e.Strategy)
		}
		groups[e.Strategy] = append(groups[e.Strategy], &outcomes[i])
	}
	for _, opts.Strategy = range strategies {
		var verdicts, counts []*Outcome
		for _, o := range groups[opts.Strategy] {
			if o.Expectation.Subject == formula.PropertyVerdict {
				verdicts = append(verdicts, o)
			} else {
				counts = append(counts, o)
			}
		}
		if err := testVerdicts(ctx, net, verdicts, opts); err != nil {
			return nil, err
		}
		if err := testCounts(ctx, net, counts, opts); err != nil {
			return nil, err
		}
	}
	return outcomes, nil
}

func testVerdicts(ctx context.Context, net *petri.Net, outcomes []*Outcome, opts Options) error {
	properties := make([]formula.Property, len(outcomes))
	for i, o := range outcomes {
		properties[i] = o.Expectation.Property
	}
	results, err := Verify(ctx, net, properties, opts)
	for i, result := range results {
		o := outcomes[i]
		o.Got, o.Reason, o.Trace = result.Verdict.String(), result.Reason, result.Trace
		switch {
		case result.Verdict == formula.Unknown && ctx.Err() != nil:
			// Being stopped does not show that the answer is out of reach.
		case result.Verdict == o.Expectation.Verdict:
			o.Met = formula.Holds
		case result.Verdict != formula.Unknown:
			o.Met = formula.Fails
		}
	}
	return err
}

func testCounts(ctx context.Context, net *petri.Net, outcomes []*Outcome, opts Options) error {
	c, err := newChecking(net, opts)
	if err != nil {
		return err
	}
	explore := func(opts search.Options) func() (search.Summary, error) {
		return sync.OnceValues(func() (search.Summary, error) { return search.Explore(ctx, net, opts) })
	}
	whole := explore(opts.Options)
	markings := whole
	if folded, _ := Fold(c.sys, false); folded != nil {
		// The markings are those of forward steps, which can be counted even where histories are endless.
		opts.Strategy = petri.Forward
		markings = explore(opts.Options)
	} else if uncounted := Uncounted(c.sys); uncounted != nil {
		markings = sync.OnceValues(func() (search.Summary, error) {
			if cover := c.coverMarkings(ctx, uncounted, nil); cover.complete {
				return search.Summary{Markings: cover.markings, Complete: true}, nil
			}
			return whole()
		})
	}
	for _, o := range outcomes {
		source := whole
		if o.Expectation.Subject == formula.MarkingCount {
			source = markings
		}
		summary, err := source()
		if err != nil {
			return err
		}
		o.judgeCount(summary)
	}
	return nil
}

func (o *Outcome) judgeCount(summary search.Summary) {
	count := map[formula.Subject]int64{
		formula.StateCount: summary.States, formula.EdgeCount: summary.Edges, formula.MarkingCount: summary.Markings,
	}[o.Expectation.Subject]
	if o.Got = strconv.FormatInt(count, 10); !summary.Complete {
		o.Got, o.Reason = "at least "+o.Got, summary.Reason
	}
	switch {
	case summary.Complete && count == o.Expectation.Count:
		o.Met = formula.Holds
	case summary.Complete || count > o.Expectation.Count:
		o.Met = formula.Fails
	}
}
