package lang

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// netName is fit to be written even if it came from the name of a file.
func (d *draft) netName() string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(d.net.Name, "?"), unicode.IsControl), " ")
}

func (d *draft) rpnHeader(class string) {
	name := d.netName()
	if name == "" {
		name = "unnamed"
	}
	if source.IdentifierLength(name) < len(name) {
		d.linef("net %s%s", source.Quote(name), class)
	} else {
		d.linef("net %s%s", source.SpellExactly(name), class)
	}
}

func (d *draft) rpnPlace(place int) string { return source.SpellExactly(d.net.Places[place].Name) }

func (d *draft) propertyLines() {
	if len(d.net.Source.Properties) > 0 {
		d.linef("")
	}
	for _, property := range d.net.Source.Properties {
		s := termSpeller{bound: map[string]int64{}}
		d.boundLine(fmt.Sprintf("property %s = %s", source.SpellExactly(property.Name), s.spell(property.Body, 0, false)), s.bound)
	}
	if len(d.net.Source.Expects) > 0 {
		d.linef("")
	}
	for _, line := range d.net.Source.Expects {
		s := termSpeller{bound: map[string]int64{}}
		d.boundLine(fmt.Sprintf("expect %s: %s %s", line.Strategy, s.spell(line.Subject, 0, false), s.spell(line.Outcome, 0, false)), s.bound)
	}
}

// boundLine writes line inside loops of one round, which give its names their values.
func (d *draft) boundLine(line string, bound map[string]int64) {
	names := slices.Sorted(maps.Keys(bound))
	for depth, name := range names {
		d.linef("%*sfor %s in %s..%[4]s {", 2*depth, "", name, rpnInteger(bound[name]))
	}
	d.linef("%*s%s", 2*len(names), "", line)
	for depth := range slices.Backward(names) {
		d.linef("%*s}", 2*depth, "")
	}
}

func rpnInteger(value int64) string {
	if value == math.MinInt64 {
		return fmt.Sprintf("(%d-1)", value+1)
	}
	return strconv.FormatInt(value, 10)
}

// A termSpeller writes terms. It fills in a constant or loop variable where only
// a number can stand. Elsewhere the word may mean either, so it stays, and is noted in bound.
type termSpeller struct{ bound map[string]int64 }

// Binding strengths as the parser has them, loosest first.
const (
	bindsImplication = iota + 1
	bindsOr
	bindsAnd
	bindsUntil
	bindsNot
	bindsComparison
	bindsSum
	bindsProduct
	bindsSign
)

var bindings = map[string]int{
	"->": bindsImplication, "or": bindsOr, "and": bindsAnd, "U": bindsUntil, "R": bindsUntil, "in": bindsComparison,
	"==": bindsComparison, "!=": bindsComparison, "<": bindsComparison, "<=": bindsComparison, ">": bindsComparison, ">=": bindsComparison,
	"+": bindsSum, "-": bindsSum, "*": bindsProduct, "/": bindsProduct, "%": bindsProduct,
}

// spell brackets term if it binds more loosely than weakest.
func (s termSpeller) spell(term *petri.Term, weakest int, numeric bool) string {
	switch {
	case term.Kind == petri.NumberTerm, term.HasValue && numeric:
		return rpnInteger(term.Value)
	case term.Kind == petri.NameTerm:
		if term.HasValue {
			s.bound[term.Text] = term.Value
		}
		return source.SpellExactly(term.Text)
	case term.Kind == petri.CallTerm:
		args := make([]string, len(term.Args))
		for i, arg := range term.Args {
			args[i] = s.spell(arg, 0, false)
		}
		return source.SpellExactly(term.Text) + "(" + strings.Join(args, ", ") + ")"
	}
	text, strength := s.operation(term, numeric)
	if strength < weakest {
		return "(" + text + ")"
	}
	return text
}

func (s termSpeller) operation(term *petri.Term, numeric bool) (text string, strength int) {
	operator, strength := term.Text, bindings[term.Text]
	switch {
	case operator == "-" && len(term.Args) == 1:
		return "-" + s.spell(term.Args[0], bindsSign, true), bindsSign
	case len(term.Args) == 1:
		return operator + " " + s.spell(term.Args[0], bindsSum, false), bindsNot
	case operator == "EU" || operator == "AU":
		return fmt.Sprintf("%s[%s U %s]", operator[:1], s.spell(term.Args[0], 0, false), s.spell(term.Args[1], 0, false)), bindsSign
	case operator != "-":
		numeric = strength >= bindsComparison && operator != "in"
	}
	operands := make([]string, len(term.Args))
	for i, arg := range term.Args {
		weakest := strength + 1
		if i == 0 && strength > bindsComparison || i > 0 && operator == "->" {
			weakest = strength
		}
		operands[i] = s.spell(arg, weakest, numeric)
	}
	if operator != "-" || numeric {
		operator = " " + operator + " "
	}
	return strings.Join(operands, operator), strength
}
