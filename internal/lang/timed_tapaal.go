package lang

import (
	"cmp"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
	"github.com/rpncheck/rpncheck/internal/lang/internal/syntax"
	"github.com/rpncheck/rpncheck/internal/lang/internal/tapaal"
)

// recogniseTAPAAL looks for what TAPAAL writes as attributes and PNML as elements.
func recogniseTAPAAL(text string) bool {
	return pnml.Recognise(text) && (strings.Contains(text, `initialMarking="`) || strings.Contains(text, `initialMarking='`))
}

// A tapaalReader flattens the active components of a project. A flat file is a project with one.
type tapaalReader struct {
	*scope
	net     *Net
	builder *ptBuilder
	shared  map[tapaalName]*pnml.Element
	// nodes has each node under its full name, and if shared under its own too.
	nodes map[tapaalName]int
}

type tapaalName struct {
	isPlace bool
	text    string
}

func readTAPAAL(report *source.Report, opts Options) *Net {
	roots := pnml.ParseTree(report)
	if !report.Failed() && (len(roots) != 1 || roots[0].Name != "pnml") {
		report.Errorf(source.NoPos, "this is not a TAPAAL net: it is not one <pnml> element").Hintf("save the file again from TAPAAL")
	}
	if report.Failed() {
		return nil
	}
	net := &Net{Class: Timed, Strategy: Forward}
	r := tapaalReader{&scope{report: report}, net, newPTBuilder(report, net, 0), map[tapaalName]*pnml.Element{}, map[tapaalName]int{}}
	if r.refuseExtensions(roots[0]); report.Failed() || !r.declarations(roots[0].Children, opts) {
		return nil
	}
	for _, e := range roots[0].Children {
		if e.Name == "net" && e.Attributes["active"] != "false" {
			r.component(e)
		}
	}
	r.shortenNames()
	for _, e := range roots[0].Children {
		if e.Name == "query" && e.Attributes["active"] != "false" && !report.Failed() {
			r.query(e)
		}
	}
	return net
}

func (r *tapaalReader) refuseExtensions(e *pnml.Element) {
	var what string
	switch a := e.Attributes; {
	case a["isColored"] == "true", e.Name == "namedsort" && a["id"] != "dot":
		what = "coloured nets"
	case a["isGame"] == "true", a["player"] == "1":
		what = "games"
	case a["isStochastic"] == "true":
		what = "stochastic nets"
	case strings.HasSuffix(e.Name, "Age"), cmp.Or(a["age"], "0") != "0":
		what = "initial ages"
	}
	if what != "" && !r.report.Failed() {
		r.report.Errorf(e.At, "%s are not supported", what).Hintf("in TAPAAL, unfold the net or open it without this feature, and save it again")
	}
	for _, child := range e.Children {
		r.refuseExtensions(child)
	}
}

func (r *tapaalReader) declarations(elements []*pnml.Element, opts Options) bool {
	var constants []syntax.Statement
	for _, e := range elements {
		switch name := e.Attributes["name"]; e.Name {
		case "constant":
			value := &syntax.Expr{Kind: syntax.Number, At: e.At, Value: r.number(e, e.Attributes["value"], 0)}
			constants = append(constants, syntax.Statement{At: e.At, Clause: &syntax.Const{Name: name, Value: value}})
		case "shared-place", "shared-transition":
			r.shared[tapaalName{e.Name == "shared-place", name}] = e
		case "feature":
			if e.Attributes["isTimed"] == "false" {
				r.net.Class = PlaceTransition
			}
		}
	}
	ok := r.defineConstants(constants, opts)
	r.net.constants = r.values
	return ok
}

// node adds a place or transition of a component, unless it is shared and has been added.
func (r *tapaalReader) node(component string, e *pnml.Element) int {
	own := tapaalName{e.Name == "place", cmp.Or(e.Attributes["name"], e.Attributes["id"])}
	full := tapaalName{own.isPlace, component + "." + own.text}
	if _, repeated := r.nodes[full]; repeated || own.text == "" {
		r.report.Errorf(e.At, "this %s has no name of its own", e.Name).Hintf("give each one in a component another name")
	}
	name, shared := full, r.shared[own]
	if shared != nil {
		name, e = own, shared
	}
	index, known := r.nodes[name]
	switch {
	case known:
	case own.isPlace:
		index = len(r.net.Places)
		r.net.Places = append(r.net.Places, Place{Name: name.text, Alias: own.text, Tokens: r.number(e, cmp.Or(e.Attributes["initialMarking"], "0"), 0)})
		r.invariant(index, e)
	default:
		index = len(r.net.Transitions)
		r.net.Transitions = append(r.net.Transitions, Transition{Name: name.text, Alias: own.text, Urgent: e.Attributes["urgent"] == "true"})
	}
	r.nodes[name], r.nodes[full] = index, index
	return index
}

// shortenNames drops the component from each name that is clear without it. The full name stays as the alias.
func (r *tapaalReader) shortenNames() {
	uses := map[tapaalName]int{}
	each := func(visit func(isPlace bool, name, alias *string)) {
		for i := range r.net.Places {
			visit(true, &r.net.Places[i].Name, &r.net.Places[i].Alias)
		}
		for i := range r.net.Transitions {
			visit(false, &r.net.Transitions[i].Name, &r.net.Transitions[i].Alias)
		}
	}
	each(func(isPlace bool, _, own *string) { uses[tapaalName{isPlace, *own}]++ })
	each(func(isPlace bool, name, alias *string) {
		if uses[tapaalName{isPlace, *alias}] == 1 {
			*name, *alias = *alias, *name
		} else {
			*alias = ""
		}
	})
}

func (r *tapaalReader) query(e *pnml.Element) {
	var body *syntax.Expr
	if text, ok := e.Attributes["query"]; ok {
		if queries := tapaal.ParseQueries(r.report, text, func(int) source.Pos { return e.At }); len(queries) == 1 {
			body = queries[0].Body
		}
	}
	for _, child := range e.Children {
		if child.Name == "formula" && e.Attributes["type"] != "LTL" {
			body = tapaal.ParseFormula(child)
		}
	}
	name := cmp.Or(e.Attributes["name"], "query")
	if body == nil {
		r.report.Warnf(e.At, "the query %s is left out: only CTL is read from projects", source.Show(name)).Hintf("ask it with --prop")
		return
	}
	for taken := true; taken; {
		taken = false
		for _, line := range r.net.Properties {
			if line.Name == name {
				name, taken = name+"'", true
			}
		}
	}
	term := r.term(body)
	r.useOwnNames(term)
	r.net.Properties = append(r.net.Properties, PropertyLine{name, term})
}

func (r *tapaalReader) useOwnNames(term *Term) {
	for _, arg := range term.Args {
		index, known := r.nodes[tapaalName{term.Text == "count", arg.Text}]
		switch {
		case !known || term.Kind != CallTerm:
		case term.Text == "count":
			arg.Text = r.net.Places[index].Name
		case term.Text == "enabled":
			arg.Text = r.net.Transitions[index].Name
		}
		r.useOwnNames(arg)
	}
}
