package props

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// A form is one way to write a property.
type form struct {
	name    string
	kind    formula.Kind
	example string
	// least and most limit the number of arguments.
	least, most int
	// fill resolves the arguments of term.
	fill func(r *resolver, term *petri.Term, p *formula.Property)
}

const many = 1 << 30

var forms = []form{
	{"deadlock-free", formula.DeadlockFree, "", 0, 0, nil},
	{"reachable", formula.Reachable, "(a in p and not deadlock)", 1, 1, (*resolver).fillFormula},
	{"invariant", formula.Invariant, "(a in p and not deadlock)", 1, 1, (*resolver).fillFormula},
	{"coverable", formula.Reachable, "(count(p) >= 2)", 1, 1, (*resolver).fillFormula},
	{"home", formula.Home, "(count(p) == 1)", 1, 1, (*resolver).fillFormula},
	{"reversible", formula.Home, "", 0, 0, func(_ *resolver, _ *petri.Term, p *formula.Property) {
		p.Formula = measure(petri.Quantity{Kind: petri.AtInitial})
	}},
	{"live", formula.Live, "(t)", 0, many, (*resolver).fillTransitions},
	{"quasi-live", formula.QuasiLive, "(t)", 0, many, (*resolver).fillTransitions},
	{"liveness", formula.Liveness, "(t)", 1, 1, func(r *resolver, term *petri.Term, p *formula.Property) {
		if node := r.node(r.transitions, term.Args[0]); r.net.Coloured != nil {
			p.Coloured = []petri.ColouredNode{node}
		} else {
			p.Transitions = node.Instances
		}
	}},
	{"persistent", formula.Persistent, "", 0, 0, nil},
	{"siphon", formula.Siphon, "(p, q)", 1, many, (*resolver).fillPlaces},
	{"trap", formula.Trap, "(p, q)", 1, many, (*resolver).fillPlaces},
	{"bounded", formula.Bounded, "", 0, 0, nil},
	{"safe", formula.Safe, "", 0, 0, nil},
	{"stable-marking", formula.StableMarking, "", 0, 0, nil},
	{"bound", formula.Bound, "(p, q)", 1, many, (*resolver).fillBound},
	{"sound", formula.Sound, "", 0, 0, (*resolver).fillEnds},
	{"causal-consistent", formula.CausalConsistent, "", 0, 0, nil},
	{"satisfiable", formula.Satisfiable, "", 0, 0, (*resolver).fillFinished},
	{"no-dead-activity", formula.NoDeadActivity, "", 0, 0, (*resolver).fillFinished},
	{"no-dead-end", formula.NoDeadEnd, "", 0, 0, (*resolver).fillFinished},
	{"ctl", formula.CTL, "(AG EF initial)", 1, 1, (*resolver).fillFormula},
	{"ltl", formula.LTL, "(G (enabled(t) -> F initial))", 1, 1, (*resolver).fillFormula},
	{"possible", formula.Possible, "(G F enabled(t))", 1, 1, func(r *resolver, term *petri.Term, p *formula.Property) {
		r.logic = formula.LTL
		p.Formula = r.formula(term.Args[0], truth)
	}},
}

func (r *resolver) formNamed(name string) (form, bool) {
	all := r.forms
	if i := slices.IndexFunc(all, func(f form) bool { return f.name == name }); i >= 0 {
		return all[i], true
	}
	return form{}, false
}

func (r *resolver) fillFormula(term *petri.Term, p *formula.Property) {
	if r.logic = p.Kind; p.Kind == formula.Invariant {
		r.origins = map[*formula.Formula]source.Origin{}
	}
	if p.Formula = r.formula(term.Args[0], truth); p.Formula != nil && p.Formula.Op != formula.True {
		p.Origins = r.origins
	}
	r.origins = nil
}

func (r *resolver) fillTransitions(term *petri.Term, p *formula.Property) {
	if r.net.Coloured != nil {
		r.fillColoured(term, p)
		return
	}
	p.Transitions = r.lookUpAll(r.transitions, term.Args)
	for t := 0; len(term.Args) == 0 && t < len(r.net.Transitions); t++ {
		p.Transitions = append(p.Transitions, t)
	}
}

func (r *resolver) fillPlaces(term *petri.Term, p *formula.Property) {
	p.Places = r.lookUpAll(r.places, term.Args)
}

func (r *resolver) lookUpAll(space *namespace, terms []*petri.Term) (indices []int) {
	for _, term := range terms {
		if !isList(term) || len(term.Args) > 0 {
			indices = append(indices, r.node(space, term).Instances...)
		}
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

func (r *resolver) fillFinished(term *petri.Term, p *formula.Property) {
	if p.Formula = formula.Finished(r.net); len(r.net.FinalMarkings) == 0 {
		r.fail(term, "this property is about runs that finish, and the net has no final marking", "give a pt net a line such as: final done")
	}
}

func (r *resolver) fillEnds(term *petri.Term, p *formula.Property) {
	const hint = "a workflow net is a place/transition net with one place that no arc enters and one that no arc leaves"
	w := r.net.Workflow()
	if w.HasEnds() {
		p.Places = []int{w.Sources[0], w.Sinks[0]}
		return
	}
	var faults []string
	for _, end := range []struct {
		places []int
		verb   string
	}{{w.Sources, "enters"}, {w.Sinks, "leaves"}} {
		if len(end.places) == 0 {
			faults = append(faults, "an arc "+end.verb+" every place")
		} else if len(end.places) > 1 {
			faults = append(faults, "no arc "+end.verb+" "+petri.List(r.net.PlaceNames(end.places)))
		}
	}
	if r.net.Class == petri.Reversing {
		faults = []string{"it is a reversing net"}
	} else if len(faults) == 0 {
		faults = []string{"no arc enters or leaves " + r.net.Places[w.Sinks[0]].Name}
	}
	r.fail(term, "sound is for workflow nets, and this is not one: "+strings.Join(faults, "; "), hint)
}

// splitName returns the name of a property, which may have hyphens, with the term where it
// starts and the one that has its arguments.
func splitName(term *petri.Term) (word string, first, last *petri.Term) {
	named := *term
	if term.Kind == petri.OperatorTerm && term.Text == "-" && len(term.Args) == 2 && term.Args[1].Kind == petri.CallTerm {
		named.Args = []*petri.Term{term.Args[0], {Kind: petri.NameTerm, Text: term.Args[1].Text}}
	}
	parts := hyphenated(&named)
	if len(parts) < 2 {
		return term.Text, term, term
	}
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.Text
	}
	return strings.Join(texts, "-"), parts[0], term.Args[1]
}

func (r *resolver) spelledOut(term *petri.Term) formula.Property {
	word, first, last := splitName(term)
	f, known := r.formNamed(word)
	p := formula.Property{Kind: f.kind}
	switch {
	case !known:
		r.unknownProperty(first, word)
	case f.most == 0 && last.Kind == petri.CallTerm:
		r.fail(first, word+" takes no arguments", "")
	case (len(last.Args) < f.least || len(last.Args) > f.most) && f.kind != formula.Liveness && f.most == 1:
		r.fail(first, word+" takes one state formula", "the form is: "+word+f.example)
	case len(last.Args) < f.least || len(last.Args) > f.most:
		r.fail(first, "wrong number of arguments for "+word, "the form is: "+word+f.example)
	case f.fill != nil:
		f.fill(r, last, &p)
	}
	return p
}
