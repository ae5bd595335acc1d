package scope

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

const maxParameters = 100

// Define puts the def lines into the Net, and reports whether they are sound.
func (s *Scope) Define(statements []syntax.Statement) bool {
	before, all := s.Report.ErrorCount(), map[string]*petri.Definition{}
	var inOrder []*petri.Definition
	s.Unroll(statements, func(statement *syntax.Statement) {
		clause, ok := statement.Clause.(*syntax.Def)
		if !ok {
			return
		}
		name, ok := s.Name(clause.Name.Expr)
		def := &petri.Definition{Name: name, Parameters: s.parameters(clause.Parameters), Body: clause.Body.Expr, Round: s.round(), File: s.Report.File, At: clause.Name.At}
		switch _, isConstant := s.LookUp(name); {
		case !ok:
		case all[name] != nil:
			ReportDuplicate(s.Report, "def "+source.Show(name), def.At, all[name].At)
		case isConstant:
			s.Report.Errorf(def.At, "%s is already a constant", source.Show(name)).Hintf("give this def another name")
		case syntax.IsTemporalPrefix(name) && len(def.Parameters) > 0:
			s.Report.Errorf(def.At, "%s( ) would be read as a temporal operator", name).Hintf("give this def another name")
		default:
			all[name], inOrder = def, append(inOrder, def)
		}
	})
	if len(all) > 0 {
		s.Net.Source.Definitions = all
	}
	check := recursionCheck{Scope: s, done: map[*petri.Definition]bool{}}
	for _, def := range inOrder {
		check.definition(def, def.At)
	}
	return s.Report.ErrorCount() == before
}

func (s *Scope) parameters(written []syntax.Name) (names []string) {
	for _, parameter := range written {
		switch {
		case len(names) == maxParameters:
			s.Report.Errorf(parameter.At, "a def has at most %d parameters", maxParameters)
			return names
		case len(parameter.Args) > 0:
			s.Report.Errorf(parameter.At, "a parameter cannot have an index").Hintf("the form is: def busy(i) = w[i] in p")
		case slices.Contains(names, parameter.Text):
			s.Report.Errorf(parameter.At, "parameter %s is listed twice", source.Show(parameter.Text))
		}
		names = append(names, parameter.Text)
	}
	return names
}

func (s *Scope) round() (round []petri.LoopValue) {
	for _, loop := range s.loops {
		round = append(round, petri.LoopValue{Name: loop.name, Value: loop.value})
	}
	return round
}

// A recursionCheck refuses definitions that use themselves, even if nothing uses them. A cycle through
// an index or a bare argument is found only when it is written out.
type recursionCheck struct {
	*Scope
	path  []string
	done  map[*petri.Definition]bool
	depth int
}

func (c *recursionCheck) definition(def *petri.Definition, usedAt source.Pos) {
	if c.done[def] || c.depth > maxDepth {
		return
	}
	if start := slices.Index(c.path, def.Name); start >= 0 {
		c.reportRecursion(usedAt, c.path[start:])
		return
	}
	c.path = append(c.path, def.Name)
	c.visit(def.Body, asValue, def.Parameters)
	c.path, c.done[def] = c.path[:len(c.path)-1], true
}

func (s *Scope) reportRecursion(at source.Pos, cycle []string) {
	note := s.Report.Errorf(at, "def %s is defined in terms of itself", source.Show(cycle[0])).Hintf("to repeat something, use forall, exists or sum")
	if len(cycle) > 1 {
		note.Hintf("the cycle runs through %s", source.List(cycle, "and"))
	}
}

func (c *recursionCheck) visit(e *syntax.Expr, at position, bound []string) {
	c.Report.Poll()
	c.depth++
	defer func() { c.depth-- }()
	def := c.Net.Source.Definitions[e.Text]
	isUse := def != nil && at == asValue && !slices.Contains(bound, e.Text) &&
		(e.Kind == syntax.Call && len(e.Args) == len(def.Parameters) || e.Kind == syntax.Identifier && len(e.Args)+len(def.Parameters) == 0)
	if isUse {
		c.definition(def, e.At)
	}
	for _, variable := range variablesOf(e) {
		bound = append(slices.Clip(bound), variable.Text)
	}
	for i, arg := range e.Args {
		if isUse {
			c.visit(arg, asName, bound)
		} else {
			c.visit(arg, operandPosition(e, i, at), bound)
		}
	}
}

// variablesOf returns the variables that e binds.
func variablesOf(e *syntax.Expr) []*syntax.Expr {
	switch {
	case e.IsRanged():
		variables, _, _ := e.Ranged()
		return variables
	case e.Kind == syntax.Operator && e.Text == "for":
		return e.Args[1:2]
	case e.Kind == syntax.Operator && syntax.IsQuantifier(e.Text):
		return e.Args[:1]
	}
	return nil
}

// use writes out a definition. An argument is written out where its parameter stands, since only there
// is it known whether a name means a place, a token or a number.
func (x *expander) use(def *petri.Definition, e *syntax.Expr, args []*syntax.Expr, env *environment) *syntax.Expr {
	if len(args) != len(def.Parameters) {
		form := source.Show(def.Name)
		if len(def.Parameters) > 0 {
			form += "(" + source.Clip(strings.Join(def.Parameters, ", "), 200) + ")"
		}
		return x.fail(e, env, "wrong number of arguments for "+source.Show(def.Name), "the form is: "+form)
	}
	var cycle []string
	for f := env.frame; f.def != nil; f = f.caller.frame {
		if cycle = append(cycle, f.def.Name); f.def == def {
			slices.Reverse(cycle)
			x.failed = true
			x.reportRecursion(x.at(e, env), cycle)
			return nil
		}
	}
	x.grown = true
	inner := &environment{frame: &frame{def: def, round: def.Round, caller: env, usedAt: x.at(e, env)}, generated: true}
	for i, parameter := range def.Parameters {
		inner = inner.bind(parameter, argument, args[i])
	}
	if !x.spend(uint64(len(args))) {
		return nil
	}
	return x.expand(def.Body, asValue, inner)
}
