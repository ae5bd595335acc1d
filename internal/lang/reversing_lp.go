package lang

import (
	"github.com/rpncheck/rpncheck/internal/lang/internal/lp"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

var factRoles = map[lp.Kind]role{lp.In: required, lp.Absent: absent, lp.Out: produced}

func readFacts(report *source.Report, opts Options) *petri.Net {
	facts := lp.Parse(report)
	(&scope{report: report}).defineConstants(nil, opts)
	if report.Failed() {
		return nil
	}
	net := &petri.Net{Strategy: petri.Causal}
	builder := newReversingBuilder(report, net)
	var transitions nameTable
	var drafts []transitionDraft
	var irreversible []lp.Name
	for _, fact := range facts {
		chain := make([]mention, len(fact.Tokens))
		for i, token := range fact.Tokens {
			chain[i] = mention{token.Text, token.At}
		}
		switch fact.Kind {
		case lp.Irreversible:
			irreversible = append(irreversible, fact.Transition)
		case lp.Holds:
			builder.put(builder.place(fact.Place.Text), chain)
		default:
			t, isNew := transitions.intern(fact.Transition.Text)
			if isNew {
				drafts = append(drafts, transitionDraft{name: mention{fact.Transition.Text, fact.Transition.At}})
			}
			drafts[t].labels = append(drafts[t].labels, label{factRoles[fact.Kind], builder.place(fact.Place.Text), chain})
		}
	}
	for _, name := range irreversible {
		if t, ok := transitions.index[name.Text]; ok {
			drafts[t].irreversible = true
		} else {
			report.Errorf(name.At, "unknown transition %s", source.Show(name.Text)).Hintf("no arc names it").Suggest(name.Text, transitions.names)
		}
	}
	for i := range drafts {
		builder.addTransition(&drafts[i])
	}
	return net
}
