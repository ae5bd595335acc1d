// Package lp reads and writes reversing nets as facts for the clingo solver. Its scanner follows
// clingo's rules for comments and strings. Facts about arcs and the initial marking make the net,
// what only steers the solver is skipped, and any other rule is an error.
package lp

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A Kind says what a Fact is about.
type Kind int

// The kinds of fact.
const (
	In Kind = iota
	Absent
	Out
	Holds
	Irreversible
)

// A Name is an argument of a fact.
type Name struct {
	Text string
	At   source.Pos
}

// A Fact is one piece of a net. Tokens are one token or the two ends of a bond.
type Fact struct {
	Kind              Kind
	Place, Transition Name
	Tokens            []Name
}

type predicate struct {
	name       string
	kind       Kind
	parameters []string
}

const (
	placeParameter      = "PLACE"
	transitionParameter = "TRANSITION"
	tokenParameter      = "TOKEN"
	timeParameter       = "0"
)

var predicates = []predicate{
	{"ptarc", In, []string{placeParameter, transitionParameter, tokenParameter}},
	{"ptarcb", In, []string{placeParameter, transitionParameter, tokenParameter, tokenParameter}},
	{"ptarcabsence", Absent, []string{placeParameter, transitionParameter, tokenParameter}},
	{"ptarcbabsence", Absent, []string{placeParameter, transitionParameter, tokenParameter, tokenParameter}},
	{"tparc", Out, []string{transitionParameter, placeParameter, tokenParameter}},
	{"tparcb", Out, []string{transitionParameter, placeParameter, tokenParameter, tokenParameter}},
	{"holds", Holds, []string{placeParameter, tokenParameter, timeParameter}},
	{"holdsbonds", Holds, []string{placeParameter, tokenParameter, tokenParameter, timeParameter}},
	{"irreversible", Irreversible, []string{transitionParameter}},
}

const maxNesting = 100

// Recognise reports whether text starts like a logic program rather than like an .rpn file.
func Recognise(text string) bool {
	for line := range strings.Lines(text) {
		line = strings.TrimFunc(line, source.IsBlank)
		directive := strings.HasPrefix(line, "#show") || strings.HasPrefix(line, "#const")
		switch {
		case directive && strings.HasSuffix(line, "."), strings.HasPrefix(line, "%"), strings.HasPrefix(line, ":-"):
			return true
		case line != "" && line[0] != '#':
			return strings.HasPrefix(strings.TrimSpace(line[source.IdentifierLength(line):]), "(")
		}
	}
	return false
}

// Parse returns the facts in the file of report.
func Parse(report *source.Report) []Fact {
	p := parser{
		scanner:   scanner{report: report, text: report.File.Text},
		firstUse:  map[string]source.Pos{},
		wasQuoted: map[string]bool{},
	}
	p.take()
	for p.next.kind != endOfFile && !report.Full() {
		if !p.statement() {
			for p.last.text != "." && p.next.kind != endOfFile {
				p.take()
			}
		}
	}
	for _, constant := range p.constants {
		if at, used := p.firstUse[constant]; used {
			report.Errorf(at, "%s is a #const, which a fact about the net cannot use", source.Show(constant)).Hintf("write its value here")
		}
	}
	return p.facts
}

type parser struct {
	scanner
	facts     []Fact
	constants []string
	firstUse  map[string]source.Pos
	wasQuoted map[string]bool

	warnedOfConstraints bool
}

// statement returns false if it stopped at an error before the full stop. Its cases are all that is skipped.
func (p *parser) statement() bool {
	head := p.take()
	switch head.text {
	case "#const":
		p.constants = append(p.constants, p.next.text)
		return p.skipStatement()
	case "#show":
		return p.skipStatement()
	case ":-":
		return p.constraint(head)
	case "time", "history":
		if !p.skipBrackets() {
			p.report.Errorf(p.next.at, "expected `)`, found %s", p.next)
			return false
		}
		if p.next.text != "." && p.next.text != ":-" {
			return p.missingStop()
		}
		return p.skipStatement()
	}
	index := slices.IndexFunc(predicates, func(known predicate) bool { return known.name == head.text })
	if index >= 0 {
		return p.fact(head, predicates[index])
	}
	var names []string
	for _, known := range predicates {
		names = append(names, known.name)
	}
	p.report.Errorf(head.at, "%s does not start a fact about a net", head).
		Hintf("the facts are %s", source.List(names, "and")).Suggest(head.text, append(names, "time", "history"))
	return false
}

// constraint passes over a goal like `:- not holds(p,a,5).`, which only asks the solver for a run.
// Any other constraint may be meant to forbid some, so it gets a warning.
func (p *parser) constraint(head token) bool {
	isGoal := false
	if p.accept("not") && p.next.kind == word {
		p.take()
		isGoal = p.skipBrackets() && p.next.text == "."
	}
	if !isGoal && !p.warnedOfConstraints {
		p.warnedOfConstraints = true
		p.report.Warnf(head.at, "constraints are ignored").Hintf("the net that is checked also has the runs that they forbid")
	}
	return p.skipStatement()
}

// skipStatement passes over what only steers the solver. A missing full stop must not hide the next fact.
func (p *parser) skipStatement() bool {
	for !p.accept(".") {
		endsTerm := p.last.text == ")" || p.last.kind != symbol && p.last.text != "not"
		if p.next.kind == endOfFile || endsTerm && p.next.kind == word {
			return p.missingStop()
		}
		if p.last.text == "#show" && p.report.File.Line(p.last.at) != p.report.File.Line(p.next.at) {
			return p.missingStop()
		}
		p.take()
	}
	return true
}

func (p *parser) skipBrackets() (closed bool) {
	depth := 0
	for p.next.text == "(" || depth > 0 && p.next.text != "." && p.next.kind != endOfFile {
		switch p.take().text {
		case "(":
			depth++
		case ")":
			depth--
		}
	}
	return depth == 0
}

func (p *parser) missingStop() bool {
	p.report.Errorf(p.last.end(), "expected a full stop, found %s", p.next)
	return p.next.kind == word
}

func (p *parser) fact(head token, known predicate) bool {
	args, ok := p.arguments(0)
	switch {
	case !ok:
		return false
	case p.next.text == ":-":
		p.report.Errorf(p.next.at, "a rule cannot define the net").Hintf("write out its facts, or ground the file with clingo --text")
		return false
	case !p.accept("."):
		return p.missingStop()
	case len(args) != len(known.parameters):
		p.report.Errorf(head.at, "%s has the wrong number of arguments: %d, not %d", known.name, len(args), len(known.parameters)).
			Hintf("the form is: %s(%s).", known.name, strings.Join(known.parameters, ","))
		return true
	}
	fact := Fact{Kind: known.kind}
	for i, arg := range args {
		switch known.parameters[i] {
		case placeParameter:
			fact.Place = p.unquote(arg, placeParameter)
		case transitionParameter:
			fact.Transition = p.unquote(arg, transitionParameter)
		case tokenParameter:
			fact.Tokens = append(fact.Tokens, p.unquote(arg, tokenParameter))
		case timeParameter:
			if arg.Text != "0" {
				p.report.Errorf(arg.At, "the time of %s must be 0", known.name).Hintf("only the initial marking can be given")
			}
		}
	}
	p.facts = append(p.facts, fact)
	return true
}

// arguments reads a list of terms in brackets, if one follows.
func (p *parser) arguments(depth int) (args []Name, ok bool) {
	if !p.accept("(") {
		return nil, true
	}
	if depth == maxNesting {
		p.report.Errorf(p.last.at, "brackets are nested more than %d deep", maxNesting)
		return nil, false
	}
	for more := true; more; more = p.accept(",") {
		arg, ok := p.term(depth)
		if !ok {
			return nil, false
		}
		args = append(args, arg)
	}
	if p.accept(")") {
		return args, true
	}
	note := p.report.Errorf(p.next.at, "expected `,` or `)`, found %s", p.next)
	if p.next.text == ".." || p.next.text == ";" {
		note.Hintf("write one fact for each value, or ground the file with clingo --text")
	}
	return nil, false
}

func (p *parser) term(depth int) (Name, bool) {
	first := p.take()
	switch initial, _ := utf8.DecodeRuneInString(strings.TrimLeft(first.text, "_'")); {
	case first.text == "-" && p.next.kind == number:
		return Name{"-" + p.take().text, first.at}, true
	case first.kind == number, first.kind == quoted:
		return Name{first.text, first.at}, true
	case first.kind != word:
		p.report.Errorf(first.at, "expected a name, found %s", first)
		return Name{}, false
	case unicode.IsUpper(initial), first.text == "_":
		p.report.Errorf(first.at, "%s is a variable, and a fact cannot hold one", first).Hintf("start a name with a small letter, or quote it")
		return Name{}, false
	}
	if _, seen := p.firstUse[first.text]; !seen {
		p.firstUse[first.text] = first.at
	}
	args, ok := p.arguments(depth + 1)
	if len(args) == 0 {
		return Name{first.text, first.at}, ok
	}
	texts := make([]string, len(args))
	for i, arg := range args {
		texts[i] = arg.Text
	}
	return Name{first.text + "(" + strings.Join(texts, ",") + ")", first.at}, true
}

// unquote refuses to merge "a" with a, which are two names to clingo.
func (p *parser) unquote(name Name, role string) Name {
	isQuoted := name.Text[0] == '"'
	if isQuoted {
		text, err := strconv.Unquote(name.Text)
		if err != nil { // The scanner has reported the escape.
			return name
		}
		name.Text = text
	}
	if name.Text == "" {
		p.report.Errorf(name.At, "a name cannot be empty")
	}
	p.report.CheckName(name.At, name.Text)
	key := role + " " + name.Text
	if before, seen := p.wasQuoted[key]; !seen {
		p.wasQuoted[key] = isQuoted
	} else if before != isQuoted {
		p.report.Errorf(name.At, "%s is written both with and without quotes", source.Show(name.Text)).Hintf("clingo takes them for two names; use one spelling")
	}
	return name
}
