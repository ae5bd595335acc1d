// Package scope gives values to constants and loop variables. It evaluates whole-number expressions
// and the indices of names, unrolls loops within stated limits, and turns expressions into the terms
// that package props resolves. Every format has a scope, since -D and properties apply to all.
package scope

import (
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// maxConstantChain bounds the recursion through constants that are used before their definition.
const maxConstantChain = 1000

// A Scope evaluates whole-number expressions. When a method gives false, an error is on the report.
type Scope struct {
	Report *source.Report
	// Values has the constants that are evaluated.
	Values map[string]int64
	// definitions are the const lines. One that has started but has no value is being evaluated, or failed.
	definitions map[string]*definition
	evaluating  []string
	loops       []loopVariable
}

type definition struct {
	at      source.Pos
	value   *syntax.Expr
	started bool
}

type loopVariable struct {
	name  string
	value int64
}

// DefineConstants evaluates the const lines among statements, in the order that they need.
func (s *Scope) DefineConstants(statements []syntax.Statement, opts build.Options) bool {
	s.Values, s.definitions = map[string]int64{}, map[string]*definition{}
	var names []string
	for _, statement := range statements {
		constant, ok := statement.Clause.(*syntax.Const)
		if !ok {
			continue
		}
		if first := s.definitions[constant.Name]; first != nil {
			ReportDuplicate(s.Report, "constant "+source.Show(constant.Name), statement.At, first.at)
			continue
		}
		s.definitions[constant.Name] = &definition{at: statement.At, value: constant.Value}
		names = append(names, constant.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(opts.Defines)) {
		if s.definitions[name] != nil {
			s.Values[name] = opts.Defines[name]
		}
		if s.definitions[name] != nil || opts.SharedDefines {
			continue
		}
		hint := "it has no constants"
		if len(names) > 0 {
			hint = "it defines " + source.List(names, "and")
		}
		s.Report.Errorf(source.NoPos, "-D sets %s, but the model has no such constant", source.Show(name)).Hintf("%s", hint).Suggest(name, names)
	}
	for _, name := range names {
		s.variable(name, s.definitions[name].at)
	}
	return len(s.Values) == len(names)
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
			note.Hintf("define it: const %s = 1", source.Show(name)).Suggest(name, s.KnownNames())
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
		text = append(strconv.AppendInt(append(text, '['), value, 10), ']')
	}
	return string(text), true
}

// Integer evaluates a whole-number expression.
func (s *Scope) Integer(e *syntax.Expr) (int64, bool) {
	switch {
	case e.Kind == syntax.Number:
		return e.Value, true
	case e.Kind == syntax.Identifier && len(e.Args) == 0:
		return s.variable(e.Text, e.At)
	case e.Kind != syntax.Operator || !slices.Contains([]string{"+", "-", "*", "/", "%"}, e.Text):
		s.Report.Errorf(e.At, "expected a whole number here").Hintf("use numbers, constants, loop variables and + - * / %%")
		return 0, false
	}
	result, ok := s.Integer(e.Args[0])
	if ok && len(e.Args) == 1 {
		return s.apply(e, 0, result)
	}
	for _, arg := range e.Args[1:] {
		operand, known := s.Integer(arg)
		if ok = ok && known; ok {
			result, ok = s.apply(e, result, operand)
		}
	}
	return result, ok
}

func (s *Scope) apply(operator *syntax.Expr, a, b int64) (result int64, ok bool) {
	switch symbol := operator.Text; {
	case symbol == "+":
		result = a + b
		ok = (result > a) == (b > 0)
	case symbol == "-":
		result = a - b
		ok = (result < a) == (b > 0)
	case symbol == "*":
		result = a * b
		ok = a == 0 || result/a == b && (a != -1 || b != math.MinInt64)
	case b == 0:
		s.Report.Errorf(operator.At, "division by zero%s", s.Round())
		return 0, false
	case symbol == "/":
		result, ok = a/b, a != math.MinInt64 || b != -1
	default:
		result, ok = a%b, true
	}
	if !ok {
		s.Report.Errorf(operator.At, "the result does not fit in 64 bits%s", s.Round())
	}
	return result, ok
}

// Round names the current round of the loops, as in " (i = 1, j = 2)". Outside loops it is empty.
func (s *Scope) Round() string {
	if len(s.loops) == 0 {
		return ""
	}
	text, separator := "", " ("
	for _, loop := range s.loops {
		text += separator + source.Show(loop.name) + " = " + strconv.FormatInt(loop.value, 10)
		separator = ", "
	}
	return text + ")"
}
