package checker_test

import (
	"fmt"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
)

// Thousands of tiny checks leave so small a heap that it would be collected all the time.
func init() { debug.SetGCPercent(800) }

// A subjectMethod is a method under test.
type subjectMethod struct {
	name string
	schedule.Method
	// helpers answer the questions that it asks.
	helpers []schedule.Method
	// states, unless 0, cuts its graphs short.
	states int64
}

// An agreement collects the verdicts on some properties of one system, and fails the test if two differ.
type agreement struct {
	t          *testing.T
	net        *petri.Net
	opts       checker.Options
	kinds      []string
	properties []formula.Property
	// verdicts has the first for each property, with any value, and sources says where it came from.
	verdicts, sources []string
}

// limitsFor keeps each net cheap. With a bound on firings a run is replayed as its method gave it, and not shortened.
func limitsFor(strategy petri.Strategy) checker.Options {
	return checker.Options{Options: search.Options{Strategy: strategy, MaxFires: 3, MaxStates: 400, Workers: 1}}
}

// newAgreement takes its fairness from the seed.
func newAgreement(t *testing.T, seed uint64, net *petri.Net, strategy petri.Strategy, questions []randomnet.Question) *agreement {
	a := &agreement{t: t, net: net, opts: limitsFor(strategy)}
	a.opts.Fair, a.opts.FairForward = []checker.Fairness{checker.Unfair, checker.WeaklyFair, checker.Unfair, checker.StronglyFair}[seed/5%4], seed/20%3 == 2
	for _, q := range questions {
		a.add(q.Kind, trial.Properties(net, q.Text)[0])
	}
	return a
}

func (a *agreement) add(kind string, property formula.Property) (index int) {
	a.kinds, a.properties = append(a.kinds, kind), append(a.properties, property)
	a.verdicts, a.sources = append(a.verdicts, ""), append(a.sources, "")
	return len(a.kinds) - 1
}

func (a *agreement) note(source string, index int, result checker.Result) {
	verdict := result.Verdict.String()
	if result.Value != nil {
		verdict = fmt.Sprint(*result.Value)
	}
	switch {
	case result.Verdict == formula.Unknown:
	case a.verdicts[index] == "":
		a.verdicts[index], a.sources[index] = verdict, source
	case a.verdicts[index] != verdict:
		a.t.Errorf("%v, fairness %v and %v: %s: %s by %s (%s), but %s by %s", a.opts.Strategy, a.opts.Fair, a.opts.FairForward,
			a.properties[index].Name, verdict, source, result.Reason, a.verdicts[index], a.sources[index])
	}
}

// verify also fails the test if a trace does not replay.
func (a *agreement) verify(source string, opts checker.Options, methods ...schedule.Method) []checker.Result {
	results, err := checker.VerifyBy(a.t.Context(), methods, a.net, a.properties, opts)
	if err != nil {
		a.t.Fatalf("%v: %s: %v", opts.Strategy, source, err)
	}
	for i, result := range results {
		a.note(source, i, result)
	}
	return results
}

// askReference uses the literal rules under the bounds 1, 2 and 3, as far as those fit.
func (a *agreement) askReference() {
	const mostStates = 100
	rules := reference.Rules{Net: a.net, Strategy: a.opts.Strategy}
	for bound := 1; bound <= 3; bound++ {
		space, fits := rules.Explore(bound, mostStates)
		if !fits {
			return
		}
		part := rules.Partial(space)
		for i, property := range a.properties {
			// The run that it finds may be unfair.
			if verdict := part.Verdict(property); verdict == formula.Holds || property.Kind != formula.LTL || a.opts.Fair == checker.Unfair && !a.opts.FairForward {
				a.note(fmt.Sprint("the reference within ", bound), i, checker.Result{Verdict: verdict})
			}
		}
		if space.Complete {
			return
		}
	}
}

// askPlainSearch names its method, since NoReduce would allow the abstractions too.
func (a *agreement) askPlainSearch() []checker.Result {
	opts := a.opts
	opts.NoReduce, opts.MaxStates = true, 1500
	return a.verify("the plain search", opts, exhaustive.Method{})
}

// try runs each method alone. It counts, by method and by strategy, the verdicts that the plans and the helpers do not
// reach without it. It returns which properties got such a verdict.
func (a *agreement) try(seen trial.Tally, methods ...subjectMethod) []bool {
	decided := make([]bool, len(a.properties))
	for _, m := range methods {
		opts := a.opts
		if m.states > 0 {
			opts.MaxStates = m.states
		}
		without := a.verify("the helpers of "+m.name, opts, m.helpers...)
		for i, result := range a.verify(m.name, opts, append(slices.Clip(m.helpers), m.Method)...) {
			own := result.Verdict != formula.Unknown && without[i].Verdict == formula.Unknown
			seen.Note(fmt.Sprint(m.name, " under ", opts.Strategy), own)
			decided[i] = decided[i] || own
		}
	}
	return decided
}

// tryEveryKind also counts the verdicts by kind of property.
func (a *agreement) tryEveryKind(seen, kinds trial.Tally, methods ...subjectMethod) {
	for i, decided := range a.try(seen, methods...) {
		kinds.Note(a.kinds[i], decided)
	}
}
