package rpn

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// find returns the variable or token of a name that e has, and its type or data.AnyType.
func (c *typeChecker) find(e *syntax.Expr, name string) (ref data.Ref, kind int, found bool) {
	if position, ok := c.visible[name]; ok && !e.Global {
		return data.Ref{Index: position, Variable: true}, c.variables[position].Type, true
	}
	token, found := c.builder.Tokens.Index[name]
	if typed, ok := c.typed[token]; ok {
		return data.Ref{Index: token, Chosen: scope.IsChosenByType(e)}, typed.kind, found && !c.constant
	}
	return data.Ref{Index: token}, data.AnyType, found && !c.constant
}

func (c *typeChecker) unknown(e *syntax.Expr, name string) {
	if note := c.Report.Errorf(e.At, "unknown name %s", source.Show(name)); note != nil {
		note.Hintf("a condition reads variables, tokens and constants; a value on a token only constants").
			Suggest(name, slices.Concat(slices.Sorted(maps.Keys(c.visible)), c.builder.Tokens.Names, c.KnownNames()))
	}
}

func (c *typeChecker) identifier(e *syntax.Expr) *data.Expr {
	name, ok := c.Name(e)
	if !ok {
		return nil
	}
	_, isVariable := c.visible[name]
	if value, ok := c.LookUp(name); ok && !isVariable && !e.Global {
		return constant(data.Int, data.Value{Ints: []int64{value}})
	}
	if ref, kind, found := c.find(e, name); found {
		return c.datum(e, name, ref, kind)
	}
	if name == "true" || name == "false" {
		return constant(data.Truth, data.Value{Ints: []int64{map[string]int64{"true": 1}[name]}})
	}
	if last := len(e.Args) - 1; last >= 0 {
		whole := *e
		whole.Args = e.Args[:last]
		stem, _ := c.Name(&whole)
		if ref, kind, found := c.find(e, stem); found {
			return c.component(e, c.datum(e, stem, ref, kind))
		}
	}
	c.unknown(e, name)
	return nil
}

func (c *typeChecker) datum(e *syntax.Expr, name string, ref data.Ref, kind int) *data.Expr {
	if kind == data.AnyType || c.builder.Net.Reversing.Types[kind].Shape.Scalar == data.None {
		c.Report.Errorf(e.At, "%s carries no data", source.Show(name)).Hintf("give it a type with data, as in type T: int, or ask where it lies: %s in PLACE", source.Show(name))
		return nil
	}
	return &data.Expr{Op: data.Datum, Shape: c.builder.Net.Reversing.Types[kind].Shape, Token: ref}
}

func (c *typeChecker) component(e *syntax.Expr, vector *data.Expr) *data.Expr {
	position, _ := c.Integer(e.Args[len(e.Args)-1])
	if vector == nil {
		return nil
	}
	if position < 0 || position >= int64(vector.Shape.Length) {
		c.Report.Errorf(e.At, "a value of type %s has no element %d", vector.Shape, position).Hintf("the elements of a vector count from 0")
		return nil
	}
	return data.Component(vector, int(position))
}

// placed checks "a in p", and "a@p", which is a's value there and zero elsewhere.
func (c *typeChecker) placed(e *syntax.Expr) *data.Expr {
	name, ok := c.nameIn(e.Args[0], "a token or variable")
	place, declared := c.placeIn(e.Args[1])
	if !ok || !declared {
		return nil
	}
	ref, kind, found := c.find(e.Args[0], name)
	if !found {
		c.unknown(e.Args[0], name)
		return nil
	}
	there := &data.Expr{Op: data.LiesIn, Shape: truthShape, Token: ref, Place: place}
	if e.Text == "in" {
		return there
	}
	value := c.datum(e.Args[0], name, ref, kind)
	if value == nil {
		return nil
	}
	zero := &data.Expr{Op: data.Constant, Shape: value.Shape, Value: data.Zero(value.Shape)}
	return &data.Expr{Op: data.If, AsAt: true, Shape: value.Shape, Args: []*data.Expr{there, value, zero}}
}

func (c *typeChecker) nameIn(e *syntax.Expr, what string) (string, bool) {
	if e.Kind != syntax.Identifier {
		c.Report.Errorf(e.At, "expected the name of %s", what)
		return "", false
	}
	return c.Name(e)
}

func (c *typeChecker) placeIn(e *syntax.Expr) (int, bool) {
	if _, ok := c.nameIn(e, "a place"); !ok {
		return 0, false
	}
	return c.placeNamed(syntax.Name{Expr: e})
}

// over returns the tokens of a type in a place, with no operator yet. A nil type stands for all tokens.
func (c *typeChecker) over(place, kind *syntax.Expr) *data.Expr {
	e := &data.Expr{Type: data.AnyType, Shape: data.Shape{Scalar: data.Int}}
	var ok bool
	if e.Place, ok = c.placeIn(place); !ok {
		return nil
	}
	if kind == nil {
		for token := range c.builder.PutAt {
			e.Range = append(e.Range, token)
		}
		return e
	}
	if _, ok = c.nameIn(kind, "a type"); ok {
		e.Type, ok = c.typeNamed(syntax.Name{Expr: kind})
	}
	if !ok {
		return nil
	}
	e.Range = c.builder.Net.Reversing.Types[e.Type].Tokens
	return e
}

func (c *typeChecker) count(e *syntax.Expr) *data.Expr {
	if len(e.Args) != 1 && len(e.Args) != 2 {
		c.Report.Errorf(e.At, "wrong number of arguments for count").Hintf("the form is: count(place) or count(place, Type)")
		return nil
	}
	count := c.over(e.Args[0], append(slices.Clone(e.Args), nil)[1])
	if count != nil {
		count.Op = data.Count
	}
	return count
}

func (c *typeChecker) sum(e *syntax.Expr) *data.Expr {
	var sum *data.Expr
	body, name := &syntax.Expr{Kind: syntax.Identifier, At: e.At, Text: "each token"}, "each token"
	switch {
	case len(e.Args) == 2:
		sum = c.over(e.Args[0], e.Args[1])
	case len(e.Args) == 1 && e.Args[0].Kind == syntax.Operator && e.Args[0].Text == "for":
		parts := e.Args[0].Args
		sum, body = c.over(parts[3], parts[2]), parts[0]
		name, _ = c.Name(parts[1])
	default:
		c.Report.Errorf(e.At, "wrong arguments for sum").Hintf("the form is: sum(place, Type) or sum(x * x for x: Type in place)")
	}
	if sum == nil {
		return nil
	}
	outer := c.visible
	defer func() { c.visible = outer }()
	c.visible = maps.Clone(outer)
	c.visible[name], sum.Op, sum.Token = len(c.variables), data.Sum, data.Ref{Index: len(c.variables), Variable: true}
	c.variables = append(c.variables, petri.Variable{Name: name, Type: sum.Type})
	term := c.check(body)
	if term != nil && !term.Shape.Numeric() {
		c.Report.Errorf(body.At, "truth values cannot be summed").Hintf("write if ... then 1 else 0")
		return nil
	}
	if term == nil {
		return nil
	}
	sum.Shape, sum.Args = term.Shape, []*data.Expr{term}
	return sum
}
