// Package queries reads the property files of other tools into expressions.
package queries

import (
	"encoding/xml"
	"errors"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
	"github.com/rpncheck/rpncheck/internal/lang/internal/syntax"
)

// A Query is a named property. Its places and transitions are written by id.
type Query struct {
	Name string
	Body *syntax.Expr
}

const maxDepth = 1000

type element struct {
	name, text string
	at         source.Pos
	children   []*element
}

func (e *element) child(name string) *element {
	if i := slices.IndexFunc(e.children, func(c *element) bool { return c.name == name }); i >= 0 {
		return e.children[i]
	}
	return nil
}

// ReadContest reads a property set of the Model Checking Contest.
func ReadContest(report *source.Report) (queries []Query) {
	root := parseXML(report)
	if root == nil {
		return nil
	}
	if root.name != "property-set" {
		report.Errorf(root.at, "expected <property-set>, found <%s>", source.Clip(root.name, 40)).Hintf("queries are written as in the Model Checking Contest")
		return nil
	}
	for _, property := range root.children {
		id, formula := property.child("id"), property.child("formula")
		if id == nil || formula == nil || len(formula.children) != 1 {
			report.Errorf(property.at, "a <property> needs an <id> and a <formula> with one element in it")
			continue
		}
		// A X f is in both logics and differs at a deadlock, and only the name tells which is meant.
		linear := strings.Contains(id.text, "LTL") || !strings.Contains(id.text, "CTL") && !branching(formula.children[0])
		queries = append(queries, Query{id.text, translator{report, linear}.property(formula.children[0])})
	}
	if len(root.children) == 0 {
		report.Errorf(root.at, "this property set is empty")
	}
	return queries
}

func parseXML(report *source.Report) *element {
	decoder := xml.NewDecoder(strings.NewReader(report.File.Text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	open := []*element{{}}
	for {
		at := source.Pos(decoder.InputOffset())
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(open[0].children) == 1 {
			return open[0].children[0]
		}
		if err != nil {
			cause := "it should have one root element"
			if syntaxError, ok := errors.AsType[*xml.SyntaxError](err); ok {
				cause = syntaxError.Msg
			}
			report.Errorf(at, "this is not well-formed XML: %s", cause)
			return nil
		}
		switch top := open[len(open)-1]; token := token.(type) {
		case xml.StartElement:
			if len(open) > maxDepth {
				report.Errorf(at, "elements are nested more than %d deep", maxDepth)
				return nil
			}
			top.children = append(top.children, &element{name: token.Name.Local, at: at})
			open = append(open, top.children[len(top.children)-1])
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			top.text += strings.TrimSpace(string(token))
		}
	}
}

var (
	quantifiers   = map[string]string{"all-paths": "A", "exists-path": "E"}
	pathOperators = map[string]string{"next": "X", "finally": "F", "globally": "G", "until": "U"}
	// An arity of 0 is one or more.
	operators = map[string]struct {
		symbol string
		arity  int
	}{
		"negation": {"not", 1}, "conjunction": {"and", 0}, "disjunction": {"or", 0}, "implication": {"->", 2},
		"integer-le": {"<=", 2}, "integer-lt": {"<", 2}, "integer-ge": {">=", 2}, "integer-gt": {">", 2}, "integer-eq": {"==", 2}, "integer-ne": {"!=", 2},
		"integer-sum": {"+", 0}, "integer-difference": {"-", 2}, "integer-product": {"*", 2},
	}
)

// branching reports whether every path operator stands right under a quantifier.
func branching(e *element) bool {
	if quantifiers[e.name] != "" && len(e.children) == 1 {
		e = e.children[0]
	} else if pathOperators[e.name] != "" {
		return false
	}
	return !slices.ContainsFunc(e.children, func(child *element) bool { return !branching(child) })
}

type translator struct {
	report *source.Report
	linear bool
}

func call(at source.Pos, name string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Call, At: at, Text: name, Args: args}
}

func operation(at source.Pos, symbol string, args []*syntax.Expr) *syntax.Expr {
	if len(args) == 1 && (symbol == "and" || symbol == "or" || symbol == "+") {
		return args[0]
	}
	return &syntax.Expr{Kind: syntax.Operator, At: at, Text: symbol, Args: args}
}

func (t translator) property(e *element) *syntax.Expr {
	switch {
	case e.name == "place-bound":
		return call(e.at, "bound", t.names(e, "place")...)
	case t.linear && e.name == "all-paths":
		return call(e.at, "ltl", t.arguments(e, 1)...)
	case t.linear:
		t.report.Errorf(e.at, "an LTL formula starts with <all-paths>")
		return nil
	}
	return call(e.at, "ctl", t.formula(e))
}

func (t translator) names(e *element, kind string) (names []*syntax.Expr) {
	for _, child := range e.children {
		if child.name != kind {
			t.report.Errorf(child.at, "expected <%s>", kind)
		}
		names = append(names, &syntax.Expr{Kind: syntax.Identifier, At: child.at, Text: child.text})
	}
	if len(names) == 0 {
		t.report.Errorf(e.at, "<%s> names no %s", e.name, kind)
	}
	return names
}

func (t translator) arguments(e *element, arity int) (args []*syntax.Expr) {
	if len(e.children) == 0 || arity > 0 && len(e.children) != arity {
		t.report.Errorf(e.at, "<%s> has the wrong number of elements in it", e.name)
	}
	for _, child := range e.children {
		args = append(args, t.formula(child))
	}
	return args
}

func (t translator) each(e *element, kind, function, joint string) *syntax.Expr {
	names := t.names(e, kind)
	for i, name := range names {
		names[i] = call(name.At, function, name)
	}
	return operation(e.at, joint, names)
}

func (t translator) formula(e *element) *syntax.Expr {
	if operator, ok := operators[e.name]; ok {
		return operation(e.at, operator.symbol, t.arguments(e, operator.arity))
	}
	switch e.name {
	case "true", "false", "deadlock":
		return &syntax.Expr{Kind: syntax.Identifier, At: e.at, Text: e.name}
	case "integer-constant":
		value, err := strconv.ParseInt(e.text, 10, 64)
		if err != nil {
			t.report.Errorf(e.at, "expected a whole number that fits in 64 bits")
		}
		return &syntax.Expr{Kind: syntax.Number, At: e.at, Text: e.text, Value: value}
	case "tokens-count":
		return t.each(e, "place", "count", "+")
	case "is-fireable":
		return t.each(e, "transition", "enabled", "or")
	case "all-paths", "exists-path":
		if len(e.children) == 1 && pathOperators[e.children[0].name] != "" {
			return t.path(quantifiers[e.name], e.children[0])
		}
		t.report.Errorf(e.at, "expected <next>, <finally>, <globally> or <until> in <%s>", e.name)
	case "next", "finally", "globally", "until":
		return t.path("", e)
	default:
		t.report.Errorf(e.at, "unknown element <%s> in a formula", source.Clip(e.name, 40)).Suggest(e.name, slices.Sorted(maps.Keys(operators)))
	}
	return nil
}

func (t translator) path(quantifier string, e *element) *syntax.Expr {
	symbol := quantifier + pathOperators[e.name]
	if e.name != "until" {
		return operation(e.at, symbol, t.arguments(e, 1))
	}
	before, reach := e.child("before"), e.child("reach")
	if before == nil || reach == nil {
		t.report.Errorf(e.at, "<until> needs <before> and <reach>")
		return nil
	}
	return operation(e.at, symbol, append(t.arguments(before, 1), t.arguments(reach, 1)...))
}
