package lp

import (
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

var factRoles = map[Kind]build.Role{In: build.Required, Absent: build.Absent, Out: build.Produced}

// ReadNet reads the reversing net in the file of report. It may return nil after an error.
func ReadNet(report *source.Report, opts build.Options) *petri.Net {
	facts := Parse(report)
	(&scope.Scope{Report: report}).DefineConstants(nil, opts)
	if report.Failed() {
		return nil
	}
	net := &petri.Net{Strategy: petri.Causal}
	builder := build.NewReversing(report, net)
	var transitions build.NameTable
	var written []build.Transition
	var irreversible []Name
	for _, fact := range facts {
		report.Poll()
		chain := make([]build.Mention, len(fact.Tokens))
		for i, token := range fact.Tokens {
			chain[i] = build.Mention{Text: token.Text, At: token.At}
		}
		switch fact.Kind {
		case Irreversible:
			irreversible = append(irreversible, fact.Transition)
		case Holds:
			builder.Put(builder.Place(fact.Place.Text), chain)
		default:
			t, isNew := transitions.Intern(fact.Transition.Text)
			if isNew {
				written = append(written, build.Transition{Name: build.Mention{Text: fact.Transition.Text, At: fact.Transition.At}})
			}
			written[t].Labels = append(written[t].Labels, build.Label{Role: factRoles[fact.Kind], Place: builder.Place(fact.Place.Text), Chain: chain})
		}
	}
	for _, name := range irreversible {
		if t, ok := transitions.Index[name.Text]; ok {
			written[t].Irreversible = true
		} else {
			report.Errorf(name.At, "unknown transition %s", source.Show(name.Text)).Hintf("no arc names it").Suggest(name.Text, transitions.Names)
		}
	}
	for i := range written {
		builder.AddTransition(&written[i])
	}
	return net
}
