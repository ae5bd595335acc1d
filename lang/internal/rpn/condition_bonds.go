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
	return slices.ContainsFunc(c.transition.Labels, func(l build.Label) bool {
		return l.Role == build.Required && slices.ContainsFunc(l.Chain, func(m build.Mention) bool { return m.Text == name })
	})
}
