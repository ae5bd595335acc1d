package main

import (
	"context"
	"errors"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/explain"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
)

type explainFlags struct {
	Explain bool   `help:"Show which steps of a trace its outcome depends on, and which were only concurrent."`
	Save    string `placeholder:"FILE" help:"Also write the first trace as a structured occurrence net."`
	Force   bool   `help:"Replace files that exist."`
}

func (f explainFlags) wanted() bool { return f.Explain || f.Save != "" }

// check refuses early what would fail after a long search.
func (f explainFlags) check(net *petri.Net) error {
	if !f.wanted() {
		return nil
	}
	if f.Save == "" {
		return explain.Applies(net)
	}
	return errors.Join(explain.Applies(net), report.CanSave(f.Save, f.Force))
}

// explain returns an explanation for each trace that is not nil. If the context ends, it returns the cause
// with the explanations that were finished.
func (f explainFlags) explain(env *environment, m *model, traces ...*checker.Trace) ([]*explain.Explanation, error) {
	explanations := make([]*explain.Explanation, len(traces))
	for i, trace := range traces {
		if trace == nil || !f.wanted() {
			continue
		}
		env.enter("the trace was being explained")
		explanation, err := explain.Run(env.ctx, m.net, m.source.Strategy, trace)
		if cause := context.Cause(env.ctx); cause != nil {
			return explanations, cause
		}
		if explanations[i] = explanation; err == nil && f.Save != "" {
			_, err = outputFlags{Output: f.Save, Force: f.Force}.write(env, m.source.Path, explanations[i].Net, report.Converted{Format: string(lang.RPN)})
			f.Explain, f.Save = true, ""
		}
		if err != nil {
			return nil, err
		}
	}
	if f.Save != "" {
		env.tell("rpncheck: warning: there is no trace, so " + f.Save + " was not written")
	}
	return explanations, nil
}
