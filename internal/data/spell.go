package data

import (
	"fmt"
	"strings"
)

// Names spell the parts of a net as a model must write them.
type Names struct {
	Token       func(Ref) string
	Place, Type func(int) string
}

// Spell writes e as a condition. It leaves Some out, since a variable that is not on the arcs means just that.
func (e *Expr) Spell(names Names) string {
	args := make([]string, len(e.Args))
	for i, arg := range e.Args {
		if args[i] = arg.Spell(names); e.hasOperands() && arg.needsBrackets(args[i]) {
			args[i] = "(" + args[i] + ")"
		}
	}
	switch e.Op {
	case Constant:
		return e.Value.Spell(e.Shape)
	case Bonded, Together, Free, Same:
		return map[Op]string{Bonded: "bonded(", Together: "together(", Free: "free(", Same: "same("}[e.Op] + strings.Join(args, ", ") + ")"
	case SomeToken:
		return names.Type(e.Type)
	case Datum, OneToken:
		return names.Token(e.Token)
	case LiesIn:
		return names.Token(e.Token) + " in " + names.Place(e.Place)
	case Count:
		if e.Type == AnyType {
			return "count(" + names.Place(e.Place) + ")"
		}
		return fmt.Sprintf("count(%s, %s)", names.Place(e.Place), names.Type(e.Type))
	case Sum:
		return fmt.Sprintf("sum(%s for %s: %s in %s)", args[0], names.Token(e.Token), names.Type(e.Type), names.Place(e.Place))
	case Some, Widen:
		return args[0]
	case And:
		return strings.Join(args, " and ")
	case Or:
		return strings.Join(args, " or ")
	case If:
		if e.AsAt {
			return args[1] + "@" + names.Place(e.Args[0].Place)
		}
		return fmt.Sprintf("if %s then %s else %s", args[0], args[1], args[2])
	default:
	}
	switch name := e.Function.Name; {
	case e.Function == Vector:
		return "[" + strings.Join(args, ", ") + "]"
	case name[0] == '[':
		return args[0] + name
	case !e.hasOperands():
		return name + "(" + strings.Join(args, ", ") + ")"
	case len(args) == 1:
		return name + " " + args[0]
	default:
		return strings.Join(args, " "+name+" ")
	}
}

func (e *Expr) hasOperands() bool {
	return e.Op == And || e.Op == Or || e.Op == If && !e.AsAt || e.Op == Apply && (e.Function == Negate || Operators[e.Function.Name] != nil)
}

func (e *Expr) needsBrackets(spelt string) bool {
	if e.Op == Widen {
		return e.Args[0].needsBrackets(spelt)
	}
	return e.hasOperands() || e.Op == LiesIn || e.Op == Constant && strings.ContainsAny(spelt, " -")
}
