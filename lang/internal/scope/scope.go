// Package scope gives values to constants and loop variables. It evaluates whole-number expressions
// and the indices of names, unrolls loops, ifs and ranges within stated limits, and turns expressions into the terms
// that package props resolves. Every format has a scope, since -D and properties apply to all.
package scope

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// maxConstantChain bounds the recursion through constants that are used before their definition.
const maxConstantChain = 1000

// A Scope evaluates whole-number expressions. When a method gives false, an error is on the report.
type Scope struct {
	Report *source.Report
	// Values has the constants that are evaluated.
	Values map[string]int64
	// Net, unless nil, has the def lines, types and families with which formulas are written out.
	Net *petri.Net
	// Census is set by CheckLoops.
	Census Census
	expansions
	// definitions are the const lines. One that has started but has no value is being evaluated, or failed.
	definitions map[string]*definition
	evaluating  []string
	// statements are those of the model, and global has the const lines among them that are known everywhere.
	statements []syntax.Statement
	global     map[*syntax.Const]bool
	// loops has the variables of the loops that are running, and the constants of the blocks that are open.
	loops []loopVariable
}

type definition struct {
	at      source.Pos
	value   *syntax.Expr
	started bool
}

type loopVariable struct {
	name       string
	value      int64
	isConstant bool
}

// ReportDuplicate reports a second declaration of what.
func ReportDuplicate(report *source.Report, what string, at, first source.Pos) {
	if at == first {
		report.Errorf(at, "%s is declared again in each round of a loop", what).Hintf("give it the loop's variable as an index, as in name[i]")
		return
	}
	report.Errorf(at, "%s is already declared on %s", what, report.File.Cite(first))
}

// LookUp returns the value of a loop variable or constant.
func (s *Scope) LookUp(name string) (int64, bool) {
	for _, loop := range s.loops {
		if loop.name == name {
			return loop.value, true
		}
	}
	value, ok := s.Values[name]
	return value, ok
}

// KnownNames returns the names of the constants and loop variables, sorted.
func (s *Scope) KnownNames() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(s.Values)), maps.Keys(s.definitions))
	for _, loop := range s.loops {
		names = append(names, loop.name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (s *Scope) variable(name string, at source.Pos) (int64, bool) {
	s.Report.Poll()
	if value, ok := s.LookUp(name); ok {
		return value, true
	}
	switch constant := s.definitions[name]; {
	case constant == nil:
		if note := s.Report.Errorf(at, "unknown constant %s", source.Show(name)); note != nil {
			s.definitionHint(note, name)
		}
	case constant.started:
		if start := slices.Index(s.evaluating, name); start >= 0 {
			s.Report.Errorf(at, "constant %s depends on itself", source.Show(name)).Hintf("the cycle runs through %s", source.List(s.evaluating[start:], "and"))
		}
	case len(s.evaluating) == maxConstantChain:
		s.Report.Errorf(at, "more than %d constants in a row depend on later ones", maxConstantChain).Hintf("define constants before they are used")
	default:
		constant.started = true
		s.evaluating = append(s.evaluating, name)
		value, ok := s.Integer(constant.value)
		s.evaluating = s.evaluating[:len(s.evaluating)-1]
		if ok {
			s.Values[name] = value
		}
		return value, ok
	}
	return 0, false
}

// Name spells a name with its indices evaluated.
func (s *Scope) Name(e *syntax.Expr) (string, bool) {
	s.Report.Poll()
	if len(e.Args) == 0 {
		return e.Text, true
	}
	text := append(make([]byte, 0, 64), e.Text...)
	for _, index := range e.Args {
		value, ok := s.Integer(index)
		if !ok {
			return "", false
		}
		text = appendIndex(text, value)
	}
	return string(text), true
}

// Round names the current round of the loops, as in " (i = 1, j = 2)". Outside loops it is empty.
func (s *Scope) Round() string {
	var values []string
	for _, loop := range s.loops {
		if !loop.isConstant {
			values = append(values, source.Show(loop.name)+" = "+strconv.FormatInt(loop.value, 10))
		}
	}
	if len(values) == 0 {
		return ""
	}
	return " (" + strings.Join(values, ", ") + ")"
}
