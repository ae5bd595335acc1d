package checker

import (
	"context"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/opaque"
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
	// Got is the verdict, count or value that was found.
	Got    string
	Reason string
	Trace  *Trace
	// Violation is the part of an invariant that is false at the end of Trace, or nil.
	Violation *Violation
}

// Test returns an outcome for each expect line, in order. Each has its own strategy and constants,
// and those that have the same share their searches. A line's fairness replaces that of the options.
func Test(ctx context.Context, net *lang.Net, expectations []props.Expectation, opts Options) ([]Outcome, error) {
	if opts.Store != nil {
		return nil, search.ErrOneStrategy
	}
	lines, err := open(net, expectations)
	if err != nil {
		return nil, err
	}
	type system struct {
		net      *petri.Net
		strategy petri.Strategy
	}
	var b batch
	subjects, counts, resultOf := map[system]*subject{}, map[*petri.Net]counter{}, map[int]int{}
	for i, e := range lines {
		key := system{e.Net, e.Strategy}
		if opts.Strategy = e.Strategy; subjects[key] == nil {
			if subjects[key], err = newSubject(ctx, e.Net, opts); err != nil {
				return nil, err
			}
			counts[e.Net] = newCounter(new(lang.Net(opaque.Hide(e.Net))))
		}
		if e.Subject == formula.PropertyVerdict || e.Subject == formula.PropertyValue {
			resultOf[i] = b.add(subjects[key].assuming(e.Fair), e.Property)
		}
	}
	results, err := b.run(ctx, methods, opts)
	if err != nil {
		return nil, err
	}
	outcomes := make([]Outcome, len(lines))
	for i, e := range lines {
		switch e.Subject {
		case formula.PropertyVerdict:
			outcomes[i] = judgeVerdict(e, results[resultOf[i]], ctx.Err() != nil)
		case formula.PropertyValue:
			outcomes[i] = judgeValue(e, results[resultOf[i]])
		default:
			summary, err := counts[e.Net].expected(ctx, subjects[system{e.Net, e.Strategy}], e.Subject)
			if err != nil {
				return nil, err
			}
			outcomes[i] = judgeCount(e, summary)
		}
		outcomes[i].Expectation = expectations[i]
	}
	return outcomes, nil
}

// assuming returns the subject with the fairness of a line, if that names any, in place of that of the options.
func (s *subject) assuming(fair petri.Fairness) *subject {
	if fair == (petri.Fairness{}) {
		return s
	}
	changed := *s
	changed.opts.Fair, changed.opts.FairForward = Unfair, fair.Forward
	if fair.Strong {
		changed.opts.Fair = StronglyFair
	} else if fair.Weak {
		changed.opts.Fair = WeaklyFair
	}
	return &changed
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
	o := Outcome{Got: result.Verdict.String(), Reason: result.Reason, Trace: result.Trace, Violation: result.Violation}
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

func judgeValue(e formula.Expectation, result Result) Outcome {
	o := Outcome{Got: result.Verdict.String(), Reason: result.Reason, Trace: result.Trace}
	switch {
	case result.Verdict == formula.Fails:
		o.Got, o.Met = "unbounded", formula.Fails
	case result.Value != nil:
		if o.Got, o.Met = strconv.FormatInt(*result.Value, 10), formula.Fails; *result.Value == e.Count {
			o.Met = formula.Holds
		}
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
