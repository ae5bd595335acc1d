package scope

import (
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A frame is one use of a def, or with def nil the formula itself.
type frame struct {
	def    *petri.Definition
	round  []petri.LoopValue
	caller *environment
	usedAt source.Pos
}

// An environment is a variable, with those outside it in the same frame. The outermost has no variable.
type environment struct {
	*frame
	outer *environment
	name  string
	kind  variableKind
	value *syntax.Expr
	// shown is what an argument came to, once it has been used.
	shown *syntax.Expr
	// generated is set inside a def or a quantifier.
	generated bool
}

type variableKind int

const (
	// The first three are quantified: over numbers, the tokens of a type, and a range of names.
	counter variableKind = iota + 1
	typedToken
	member
	// An argument is not yet written out, and belongs to the environment of the caller.
	argument
	// A local is a variable of a transition, a sum or a guard. It stays a variable, perhaps under another name.
	local
)

func (env *environment) bind(name string, kind variableKind, value *syntax.Expr) *environment {
	return &environment{frame: env.frame, outer: env, name: name, kind: kind, value: value, generated: env.generated || kind != local}
}

// folding returns env for text whose constant parts are worked out, though it stands in no def or quantifier.
func (env *environment) folding() *environment {
	if !env.generated {
		env = new(*env)
		env.generated = true
	}
	return env
}

// find returns the innermost variable of a name, or nil.
func (env *environment) find(name string) *environment {
	for ; env.outer != nil; env = env.outer {
		if env.name == name {
			return env
		}
	}
	return nil
}

// An origin implements source.Origin.
type origin struct {
	expr *syntax.Expr
	env  *environment
}

const mostShown = 300

func (o *origin) Text() string { return source.Clip(o.expr.String(), mostShown) }

func (o *origin) Operand(i int) string {
	if i >= len(o.expr.Args) {
		return ""
	}
	return source.Clip(o.expr.Args[i].String(), mostShown)
}

func (o *origin) Values() (values []source.NamedValue) {
	seen := map[string]bool{}
	add := func(name, value string) {
		if !seen[name] {
			seen[name], values = true, append(values, source.NamedValue{Name: source.Spell(name), Value: source.Clip(value, mostShown)})
		}
	}
	for env := o.env; env != nil; env = env.caller {
		for v := env; v.outer != nil; v = v.outer {
			if v.shown != nil {
				add(v.name, v.shown.String())
			} else if v.kind != argument && v.kind != local {
				add(v.name, v.value.String())
			}
		}
		for _, loop := range slices.Backward(env.round) {
			add(loop.Name, strconv.FormatInt(loop.Value, 10))
		}
	}
	slices.Reverse(values)
	return values
}

// variableBehind returns the kind of the variable that the name e stands in for, or 0.
func variableBehind(e *syntax.Expr) variableKind {
	o, ok := e.Origin.(*origin)
	if !ok || e.Kind != syntax.Identifier || o.expr.Kind != syntax.Identifier || len(o.expr.Args) > 0 {
		return 0
	}
	if v := o.env.find(o.expr.Text); v != nil {
		return v.kind
	}
	return 0
}

// IsChosenByType reports whether e is a token that a quantifier over its type put there.
func IsChosenByType(e *syntax.Expr) bool { return variableBehind(e) == typedToken }

func isQuantified(e *syntax.Expr) bool { return IsChosenByType(e) || variableBehind(e) == member }
