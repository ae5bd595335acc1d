package rpn

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

var relations = map[string]struct {
	op      data.Op
	arity   int
	example string
}{
	"bonded":   {data.Bonded, 2, "bonded(a, b) or bonded(a, Type)"},
	"together": {data.Together, 2, "together(a, b) or together(a, Type)"},
	"same":     {data.Same, 2, "same(u, a)"},
	"free":     {data.Free, 1, "free(a)"},
}

func (c *typeChecker) relation(e *syntax.Expr) *data.Expr {
	form := relations[e.Text]
	if len(e.Args) != form.arity {
		c.Report.Errorf(e.At, "wrong number of arguments for %s", e.Text).Hintf("the form is: %s", form.example)
		return nil
	}
	related := &data.Expr{Op: form.op, Shape: truthShape}
	for _, arg := range e.Args {
		tokens := c.tokensOf(arg)
		if tokens == nil {
			return nil
		}
		if form.op == data.Same && tokens.Op != data.OneToken {
			c.Report.Errorf(arg.At, "same compares tokens, and this is a type").Hintf("write exists x in %s: x == u", arg)
			return nil
		}
		related.Args = append(related.Args, tokens)
		related.Carried = related.Carried || tokens.Op == data.OneToken && c.onInArc(arg, tokens.Token)
	}
	return related
}

// tokensOf reads a token or a variable, or else a type.
func (c *typeChecker) tokensOf(e *syntax.Expr) *data.Expr {
	name, ok := c.nameIn(e, "a token, a variable or a type")
	if !ok {
		return nil
	}
	if ref, _, found := c.find(e, name); found {
		return &data.Expr{Op: data.OneToken, Token: ref}
	}
	for kind, t := range c.builder.Net.Reversing.Types {
		if t.Name == name {
			return &data.Expr{Op: data.SomeToken, Type: kind, Range: t.Tokens}
		}
	}
	c.unknown(e, name)
	return nil
}

func (c *typeChecker) onInArc(e *syntax.Expr, ref data.Ref) bool {
	if ref.Variable && ref.Index >= c.transition.Bound {
		return false
	}
	name, _ := c.Name(e)
	if _, hidden := c.visible[name]; hidden && !ref.Variable {
		return false // On the arcs, the name is the variable's.
	}
	return slices.ContainsFunc(c.transition.Labels, func(l build.Label) bool {
		return l.Role == build.Required && slices.ContainsFunc(l.Chain, func(m build.Mention) bool { return m.Text == name })
	})
}

// isBareToken reports whether e is a token or variable that carries no data, so that == can only ask which it is.
func (c *typeChecker) isBareToken(e *syntax.Expr) bool {
	if e.Kind != syntax.Identifier {
		return false
	}
	name, _ := c.Name(e)
	ref, kind, found := c.find(e, name)
	if _, isConstant := c.LookUp(name); !found || isConstant && !ref.Variable && !e.Global {
		return false
	}
	return kind == data.AnyType || c.builder.Net.Reversing.Types[kind].Shape.Scalar == data.None
}
