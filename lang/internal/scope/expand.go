package scope

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// These bound the time and memory that a short formula can ask for. A part is a name, a number or an operator.
const (
	maxParts        = 1_000_000
	maxPartsOfModel = 4_000_000
	maxDepth        = 2000
)

// expansions is what a Scope keeps from one formula to the next.
type expansions struct {
	// parts counts those of the formulas that grew.
	parts uint64
	// tooLarge is set after a refusal, which a loop would otherwise earn anew in each round.
	tooLarge bool
	spaces   map[position]*nameSpace
}

// A setting is the kind of line that a formula stands on.
type setting int

const (
	inProperty setting = iota
	inCondition
	inGuard
)

// An expander writes out definitions, quantifiers, ranges, families, <-> and W, into a tree of the other
// operators. Its methods return nil after an error, and the first error ends its work.
type expander struct {
	*Scope
	setting setting
	whole   *syntax.Expr
	// locals are the variables that the result has at the place being written.
	locals []string
	// size counts the parts so far, and grown is set if there can be more than were written.
	size          uint64
	grown, failed bool
	depth         int
	// indexing is set inside an index or a bound.
	indexing bool
	// uneven is set once a token that a type gave has been told from one that is named.
	uneven bool
}

// Condition writes out the condition of a transition with these variables. It returns nil after an error.
// If even is set, its quantifiers say the same of each token of a type.
func (s *Scope) Condition(e *syntax.Expr, variables []string) (written *syntax.Expr, even bool) {
	x := expander{Scope: s, setting: inCondition, locals: variables}
	written = x.writeOut(e, asValue)
	return written, !x.uneven
}

// Guard writes out a guard on histories. It returns nil after an error.
func (s *Scope) Guard(e *syntax.Expr) *syntax.Expr {
	return (&expander{Scope: s, setting: inGuard}).writeOut(e, asValue)
}

func (x *expander) writeOut(e *syntax.Expr, at position) *syntax.Expr {
	x.whole, x.failed = e, x.tooLarge
	env := &environment{frame: &frame{round: x.round()}}
	for _, variable := range x.locals {
		env = env.bind(variable, local, name(e.At, variable))
	}
	written := x.expand(e, at, env)
	if x.grown {
		x.parts += x.size
	}
	if x.failed {
		return nil
	}
	return written
}

// at is where an error in e is told. A def that is used from another text is not in the report's file.
func (x *expander) at(e *syntax.Expr, env *environment) source.Pos {
	if env.def != nil && env.def.File != x.Report.File {
		return env.usedAt
	}
	return e.At
}

func (x *expander) fail(e *syntax.Expr, env *environment, message, hint string) *syntax.Expr {
	x.errorAt(e, env, message).Hintf("%s", hint)
	return nil
}

func (x *expander) errorAt(e *syntax.Expr, env *environment, message string) *source.Note {
	if x.failed {
		return nil
	}
	x.failed = true
	return x.Report.Errorf(x.at(e, env), "%s", message)
}

// spend counts parts, and reports whether the work can go on.
func (x *expander) spend(parts uint64) bool {
	x.Report.Poll()
	switch {
	case x.failed:
	case parts > maxParts-x.size:
		x.refuse(fmt.Sprintf("written out, this formula has more than %d parts", maxParts))
	case x.grown && x.parts+x.size+parts > maxPartsOfModel:
		x.refuse(fmt.Sprintf("written out, the formulas of the model have more than %d parts in all", maxPartsOfModel))
	default:
		x.size += parts
	}
	return !x.failed
}

func (x *expander) refuse(message string) {
	x.failed, x.tooLarge = true, true
	x.Report.Errorf(x.whole.At, "%s", message).Hintf("use smaller ranges; each use of a def is a copy of it, and <-> and W repeat their operands")
}

// enter goes one level down, and reports whether the work can go on. The caller must leave in any case.
func (x *expander) enter() bool {
	if x.depth++; x.depth > maxDepth && !x.failed {
		x.refuse(fmt.Sprintf("written out, this formula is nested more than %d deep", maxDepth))
	}
	return x.spend(1)
}

func (x *expander) leave() { x.depth-- }

func (x *expander) expand(e *syntax.Expr, at position, env *environment) (written *syntax.Expr) {
	defer x.leave()
	switch {
	case !x.enter():
	case e.Kind == syntax.Identifier:
		written = x.identifier(e, at, env)
	case e.Kind == syntax.Call:
		written = x.call(e, at, env)
	case e.Kind == syntax.Operator:
		written = x.operator(e, at, env)
	default:
		written = &syntax.Expr{Kind: e.Kind, At: x.at(e, env), Text: e.Text, Value: e.Value}
	}
	if x.failed {
		return nil
	}
	if written.Origin == nil {
		written.Origin = &origin{e, env}
	}
	return written
}

// operands returns a copy of e over its operands written out.
func (x *expander) operands(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	written := &syntax.Expr{Kind: e.Kind, At: x.at(e, env), Text: e.Text, Args: make([]*syntax.Expr, len(e.Args))}
	if x.setting == inProperty && (e.Text == "^" || IsFunction(e)) {
		env = env.folding()
	}
	for i, arg := range e.Args {
		if written.Args[i] = x.expand(arg, operandPosition(e, i, at), env); x.failed {
			return nil
		}
	}
	return written
}

func (x *expander) operator(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	here, operand := x.at(e, env), func(i int) *syntax.Expr { return x.expand(e.Args[i], asValue, env) }
	switch {
	case e.IsRanged():
		return x.ranged(e, at, env)
	case variablesOf(e) != nil:
		return x.binder(e, env)
	case e.Text == "<->":
		x.grown = true
		return x.equivalence(e, env)
	case e.Text == "W":
		x.grown = true
		return operation(here, "R", operand(1), operation(here, "or", operand(0), operand(1)))
	case env.generated && slices.Contains([]string{"and", "or", "->", "if"}, e.Text):
		return x.lazily(e, env)
	}
	written := x.operands(e, at, env)
	switch {
	case written == nil:
		return nil
	case e.Text == "in":
		return x.membership(written, env)
	case e.Text == "~" && isList(written.Args[0]):
		return x.distribute(written, 0, list)
	case isComparison(e):
		return x.comparison(written, env)
	case at == asValue && (env.generated || e.Text == "^"):
		return x.fold(written)
	}
	return written
}

// binder writes out a sum over the tokens in a place, or a quantifier over events. Its variable
// gets another name where it would hide something that the text around it cannot see.
func (x *expander) binder(e *syntax.Expr, env *environment) *syntax.Expr {
	variable := variablesOf(e)[0]
	if len(variable.Args) > 0 {
		return x.operands(e, asValue, env)
	}
	fresh := variable.Text
	taken := func() bool {
		_, isConstant := x.LookUp(fresh)
		return isConstant || slices.Contains(x.locals, fresh) || x.space(asToken).has[fresh]
	}
	mayCapture := env.generated || slices.Contains(x.locals, fresh) && env.find(fresh) == nil
	for n := 2; mayCapture && taken(); n++ {
		fresh = variable.Text + "_" + strconv.Itoa(n)
	}
	x.locals = append(x.locals, fresh)
	defer func() { x.locals = x.locals[:len(x.locals)-1] }()
	inner, written := env.bind(variable.Text, local, name(variable.At, fresh)), operation(x.at(e, env), e.Text)
	for i, arg := range e.Args {
		if arg == variable {
			written.Args = append(written.Args, name(x.at(arg, env), fresh))
		} else {
			written.Args = append(written.Args, x.expand(arg, operandPosition(e, i, asValue), inner))
		}
	}
	return written
}

func (x *expander) call(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	function := e.Text
	if e.Callee != nil || at == asTransition {
		head := e.Callee
		if head == nil {
			head = name(e.At, e.Text)
		}
		if head = x.expand(head, asName, env); head == nil {
			return nil
		} else if head.Kind != syntax.Identifier {
			return x.fail(e, env, "expected one name before `(`", "use forall, exists or sum")
		}
		function, _ = x.Name(head)
	}
	_, isBuiltIn := signatures[function]
	if def := x.Net.Source.Definitions[function]; def != nil && at == asValue && (len(def.Parameters) > 0 || len(e.Args) == 0 || !isBuiltIn && !isArithmetic(function)) {
		return x.use(def, e, e.Args, env)
	}
	written := x.operands(e, at, env)
	if written == nil {
		return nil
	}
	if written.Text = function; at == asTransition {
		return written
	}
	return x.function(written, len(e.Args) == 1 && e.Args[0].IsRanged() && e.Args[0].Text == syntax.Generator, e, env)
}

func name(at source.Pos, text string) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Identifier, At: at, Text: text}
}

func number(at source.Pos, value int64) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Number, At: at, Text: strconv.FormatInt(value, 10), Value: value}
}

func truth(at source.Pos, holds bool) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Identifier, At: at, Text: strconv.FormatBool(holds), Global: true}
}

func operation(at source.Pos, operator string, args ...*syntax.Expr) *syntax.Expr {
	return &syntax.Expr{Kind: syntax.Operator, At: at, Text: operator, Args: args}
}
