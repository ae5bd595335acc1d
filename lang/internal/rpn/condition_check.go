package rpn

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// A typeChecker turns expressions into typed ones. Where it returns nil, an error is on the report.
type typeChecker struct {
	*reversingReader
	// variables grows by one for each sum; visible has the positions of those in scope.
	variables []petri.Variable
	visible   map[string]int
	// constant forbids tokens and places, as in the value on a token.
	constant bool
	// transition is the one whose condition is read.
	transition *build.Transition
}

var truthShape = data.Shape{Scalar: data.Truth}

// line checks the condition of a when line.
func (c *typeChecker) line(written *syntax.Expr) *data.Expr {
	e, even := c.Condition(written, slices.Collect(maps.Keys(c.visible)))
	if e == nil {
		return nil
	}
	checked := c.truth(e)
	if checked == nil {
		return nil
	}
	// In floating point the order of the terms counts, so a sum over a type tells its tokens apart.
	checked.Walk(func(part *data.Expr) {
		even = even && (part.Shape.Scalar <= data.Int || part.Function != data.Operators["+"])
	})
	checked.Walk(func(part *data.Expr) { part.Token.Chosen = part.Token.Chosen && even })
	return checked
}

func (c *typeChecker) truth(e *syntax.Expr) *data.Expr {
	checked := c.check(e)
	if checked != nil && checked.Shape != truthShape {
		c.Report.Errorf(e.At, "expected a truth value, found %s", checked.Shape).Hintf("compare it, as in v > 0")
		return nil
	}
	return checked
}

func constant(scalar data.Scalar, value data.Value) *data.Expr {
	return &data.Expr{Op: data.Constant, Shape: data.Shape{Scalar: scalar}, Value: value}
}

func (c *typeChecker) check(e *syntax.Expr) *data.Expr {
	c.Report.Poll()
	switch e.Kind {
	case syntax.Number:
		return constant(data.Int, data.Value{Ints: []int64{e.Value}})
	case syntax.Fraction:
		digits, imaginary := strings.CutSuffix(e.Text, "i")
		x, err := strconv.ParseFloat(digits, 64)
		if err != nil {
			c.Report.Errorf(e.At, "this number is too large")
			return nil
		}
		if imaginary {
			return constant(data.Complex, data.Value{Numbers: []complex128{complex(0, x)}})
		}
		return constant(data.Real, data.Value{Numbers: []complex128{complex(x, 0)}})
	case syntax.Identifier:
		return c.identifier(e)
	case syntax.Call:
		return c.call(e)
	default:
		return c.operator(e)
	}
}

func (c *typeChecker) operator(e *syntax.Expr) *data.Expr {
	switch e.Text {
	case "@", "in":
		return c.placed(e)
	case "and", "or", "->":
		joined := &data.Expr{Op: map[string]data.Op{"and": data.And, "or": data.Or, "->": data.Or}[e.Text], Shape: truthShape}
		for _, arg := range e.Args {
			joined.Args = append(joined.Args, c.truth(arg))
		}
		if slices.Contains(joined.Args, nil) {
			return nil
		}
		if e.Text == "->" {
			joined.Args[0] = data.Operators["not"].Call(joined.Args[0])
		}
		return joined
	case "if":
		return c.choice(e)
	case "^": // of constants only
		if value, ok := c.Integer(e); ok {
			return constant(data.Int, data.Value{Ints: []int64{value}})
		}
		return nil
	case "[":
		return c.apply(e, data.Vector, c.checkAll(e.Args)...)
	}
	if (e.Text == "==" || e.Text == "!=") && c.isBareToken(e.Args[0]) && c.isBareToken(e.Args[1]) {
		same := c.relation(&syntax.Expr{Kind: syntax.Call, At: e.At, Text: "same", Args: e.Args})
		if e.Text == "!=" {
			return data.Operators["not"].Call(same)
		}
		return same
	}
	args, operator := c.checkAll(e.Args), data.Operators[e.Text]
	switch {
	case operator == nil:
		c.Report.Errorf(e.At, "`%s` cannot stand here", e.Text)
		return nil
	case len(args) == 1 && e.Text == "-":
		return c.apply(e, data.Negate, args...)
	case len(args) == 1:
		return c.apply(e, operator, args...)
	}
	return c.balanced(e, operator, args)
}

// balanced keeps a long sum shallow.
func (c *typeChecker) balanced(e *syntax.Expr, operator *data.Function, args []*data.Expr) *data.Expr {
	if len(args) == 1 {
		return args[0]
	}
	half := (len(args) + 1) / 2
	return c.apply(e, operator, c.balanced(e, operator, args[:half]), c.balanced(e, operator, args[half:]))
}

func (c *typeChecker) checkAll(written []*syntax.Expr) []*data.Expr {
	args := make([]*data.Expr, len(written))
	for i, arg := range written {
		args[i] = c.check(arg)
	}
	return args
}

func (c *typeChecker) apply(e *syntax.Expr, f *data.Function, args ...*data.Expr) *data.Expr {
	if slices.Contains(args, nil) {
		return nil
	}
	applied := f.Call(args...)
	if applied == nil {
		shapes := []string{"nothing"}
		for i, arg := range args {
			shapes = append(shapes[:i], arg.Shape.String())
		}
		c.Report.Errorf(e.At, "`%s` cannot take %s", f.Name, source.List(shapes, "and")).Hintf("it takes %s", f.Takes)
	}
	return applied
}

func (c *typeChecker) choice(e *syntax.Expr) *data.Expr {
	test, yes, no := c.truth(e.Args[0]), c.check(e.Args[1]), c.check(e.Args[2])
	if test == nil || yes == nil || no == nil {
		return nil
	}
	if yes.Shape.Numeric() && no.Shape.Numeric() {
		yes, no = data.Widened(yes, no.Shape.Scalar), data.Widened(no, yes.Shape.Scalar)
	}
	if yes.Shape != no.Shape {
		c.Report.Errorf(e.At, "one branch of this if gives %s and the other %s", yes.Shape, no.Shape)
		return nil
	}
	return &data.Expr{Op: data.If, Shape: yes.Shape, Args: []*data.Expr{test, yes, no}}
}

func (c *typeChecker) call(e *syntax.Expr) *data.Expr {
	switch f := data.Functions[e.Text]; {
	case f != nil:
		return c.apply(e, f, c.checkAll(e.Args)...)
	case e.Text == "if" && len(e.Args) == 3:
		return c.choice(e)
	case e.Text == "count" && !c.constant:
		return c.count(e)
	case relations[e.Text].arity > 0 && !c.constant:
		return c.relation(e)
	case e.Text == "sum" && !c.constant:
		return c.sum(e)
	}
	names := append(slices.Sorted(maps.Keys(data.Functions)), "bonded", "count", "free", "same", "sum", "together")
	c.Report.Errorf(e.At, "unknown function %s", source.Show(e.Text)).Hintf("the functions are %s", strings.Join(names, ", ")).Suggest(e.Text, names)
	return nil
}
