package report

import (
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/lang"
)

func TestAStrategyThatDidNotRunHasNoCounts(t *testing.T) {
	net, err := lang.Load("../../testdata/nets/enzyme.rpn", lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancelCause(t.Context())
	cancel(errors.New("it was stopped"))
	comparisons, err := checker.Compare(ctx, net, nil, checker.Options{})
	if err != nil {
		t.Fatal(err)
	}
	report := Compare{Comparisons: comparisons}
	if got := report.Verdict(); got != formula.Unknown {
		t.Errorf("the verdict is %s", got)
	}

	text := printed(t, report.WriteText)
	for _, line := range []string{"states( +not run){4}", "edges( +not run){4}", "markings( +not run){4}", "causal was not explored: it was stopped"} {
		if !regexp.MustCompile("(?m)^" + line + "$").MatchString(text) {
			t.Errorf("no line matches %q:\n%s", line, text)
		}
	}

	var document struct {
		Strategies []struct {
			NotRun      bool `json:"not_run"`
			AllMarkings bool `json:"all_markings"`
			Complete    bool
			States      int
		}
	}
	text = printed(t, func(out *terminal.Printer) { WriteJSON(out, report, nil) })
	if err := json.Unmarshal([]byte(text), &document); err != nil || len(document.Strategies) != 4 {
		t.Fatalf("%v in %s", err, text)
	}
	for _, s := range document.Strategies {
		if !s.NotRun || s.AllMarkings || s.Complete || s.States != 0 {
			t.Errorf("a strategy is given as %+v", s)
		}
	}
}
