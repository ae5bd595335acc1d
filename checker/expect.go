package checker

import (
	"context"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
	"github.com/rpncheck/rpncheck/statespace"
)

// An Outcome says whether an expect line is met.
type Outcome struct {
	Expectation props.Expectation
	// Met is Unknown if a limit kept the answer from being found.
	Met props.Verdict
	// Got is the verdict or count that was found.
	Got    string
	Reason string
	Trace  *Trace
}

// Test returns an outcome for each expect line, in order. Each names its own strategy, and
// those that name the same one share their searches.
func Test(ctx context.Context, net *lang.Net, expectations []props.Expectation, opts Options) ([]Outcome, error) {
	if opts.Store != nil {
		return nil, search.ErrOneStrategy
	}
	lines, err := open(net, expectations)
	if err != nil {
		return nil, err
	}
	var b batch
	subjects, resultOf := map[petri.Strategy]*subject{}, map[int]int{}
	for i, e := range lines {
		if opts.Strategy = e.Strategy; subjects[e.Strategy] == nil {
			if subjects[e.Strategy], err = newSubject(openNet(net), opts); err != nil {
				return nil, err
			}
		}
		if e.Subject == formula.PropertyVerdict {
			resultOf[i] = b.add(subjects[e.Strategy], e.Property)
		}
	}
	results, err := b.run(ctx, methods, opts)
	if err != nil {
		return nil, err
	}
	outcomes, counts := make([]Outcome, len(lines)), newCounter(net)
	for i, e := range lines {
		if e.Subject == formula.PropertyVerdict {
			outcomes[i] = judgeVerdict(e, results[resultOf[i]], ctx.Err() != nil)
		} else if summary, err := counts.expected(ctx, subjects[e.Strategy], e.Subject); err != nil {
			return nil, err
		} else {
			outcomes[i] = judgeCount(e, summary)
		}
		outcomes[i].Expectation = expectations[i]
	}
	return outcomes, nil
}

// expected returns a summary in which at least the wanted count is as good as can be had.
func (c counter) expected(ctx context.Context, s *subject, what formula.Subject) (statespace.Summary, error) {
	if what == formula.MarkingCount {
		if markings, exact, err := c.markings(ctx, s); exact || err != nil {
			return statespace.Summary{Markings: markings, Complete: exact}, err
		}
	}
	return c.explore(ctx, s.opts.Options)
}

func judgeVerdict(e formula.Expectation, result Result, stopped bool) Outcome {
	o := Outcome{Got: result.Verdict.String(), Reason: result.Reason, Trace: result.Trace}
	switch {
	case result.Verdict == formula.Unknown && stopped:
		// Being stopped does not show that the answer is out of reach.
	case result.Verdict == e.Verdict:
		o.Met = formula.Holds
	case result.Verdict != formula.Unknown:
		o.Met = formula.Fails
	}
	return o
}

func judgeCount(e formula.Expectation, summary statespace.Summary) (o Outcome) {
	count := map[formula.Subject]int64{
		formula.StateCount: summary.States, formula.EdgeCount: summary.Edges, formula.MarkingCount: summary.Markings,
	}[e.Subject]
	if o.Got = strconv.FormatInt(count, 10); !summary.Complete {
		o.Got, o.Reason = "at least "+o.Got, summary.Reason
	}
	switch {
	case summary.Complete && count == e.Count:
		o.Met = formula.Holds
	case summary.Complete || count > e.Count:
		o.Met = formula.Fails
	}
	return o
}
