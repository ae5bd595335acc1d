package symmetric

import (
	"github.com/rpncheck/rpncheck/internal/source"
)

func (c *compiler) variable(e *element, args arguments) *term {
	if argument := args[e.Attributes["refvariable"]]; argument != nil {
		return argument
	}
	declaration := c.lookUp(e, "refvariable", "variable", "variabledecl")
	if declaration == nil {
		return nil
	}
	number, known := c.numbers[declaration]
	if !known || c.variables[number].sort == nil {
		c.report.Errorf(e.At, "a variable cannot stand here").Hintf("use constants")
		return nil
	}
	t := scalar(e.At, c.variables[number].sort, func(v *valuation) int64 { return v.colours[number] })
	t.variables = []int{number}
	return t.with(shifted)
}

func (c *compiler) userOperator(e *element, args arguments, expected *sort) *term {
	declaration := c.lookUp(e, "declaration", "constant or operator", "feconstant", "partitionelement", "namedoperator")
	switch {
	case declaration == nil:
		return nil
	case declaration.Name == "namedoperator":
		return c.call(e, declaration, args, expected)
	case len(e.Children) > 0:
		c.report.Errorf(e.At, "%s is a constant, and takes no subterms", source.Show(shownName(declaration)))
		return nil
	}
	s, rank := c.sort(c.owners[declaration]), c.ranks[declaration]
	switch {
	case s == nil:
		return nil
	case rank >= int64(len(s.constants)):
		c.report.Errorf(declaration.At, "this <%s> stands outside an enumeration or partition", declaration.Name)
		return nil
	case s.base == nil || expected == nil || !s.base.is(expected):
		return constant(e.At, s, rank)
	}
	// The contest's models write an element of a partition for all the colours in it.
	var members []item
	for colour, owner := range s.elementOf {
		if owner == rank {
			members = append(members, item{colour, 1})
		}
	}
	return fixed(e.At, s.base, new(valuation).collect(e.At, members))
}

// call writes out a named operator.
func (c *compiler) call(e, operator *element, args arguments, expected *sort) *term {
	var parameters []*element
	for _, child := range operator.Children {
		if child.Name == "parameter" {
			parameters = append(parameters, child.Children...)
		}
	}
	name, body := source.Show(shownName(operator)), operator.Child("def")
	if body == nil {
		c.report.Errorf(operator.At, "operator %s has no <def>", name)
		return nil
	} else if len(parameters) != len(e.Children) {
		c.report.Errorf(e.At, "operator %s takes %d subterms, and this has %d", name, len(parameters), len(e.Children))
		return nil
	}
	inner := arguments{}
	for i, parameter := range parameters {
		written, compile := c.only(parameter, "sort"), c.colour
		if written != nil && written.Name == "multisetsort" {
			written, compile = c.only(written, "sort"), c.multiset
		}
		var argument *term
		if written != nil && (written.Name == "integer" || written.Name == "natural" || written.Name == "positive") {
			argument = c.number(e.Children[i], args)
		} else if s := c.sort(written); s != nil {
			argument = compile(e.Children[i], args, s)
		}
		if inner[parameter.Attributes["id"]] = argument; argument == nil {
			return nil
		}
	}
	if !c.enter(operator) {
		return nil
	}
	defer delete(c.open, operator)
	return c.term(c.only(body, "term"), inner, expected)
}

func (c *compiler) booleanConstant(e *element) *term {
	switch e.Attributes["value"] {
	case "true", "1":
		return constant(e.At, booleans, 1)
	case "false", "0":
		return constant(e.At, booleans, 0)
	}
	c.report.Errorf(e.At, "the value of a <booleanconstant> must be true or false")
	return nil
}

func (c *compiler) numberConstant(e *element, expected *sort) *term {
	value, ok := c.integer(e, "value")
	switch {
	case !ok:
		return nil
	case expected != nil && expected.holds(value):
		return constant(e.At, expected, value-expected.first)
	case e.Name == "numberconstant":
		return constant(e.At, nil, value)
	}
	s := c.sortIn(e)
	if s == nil {
		return nil
	} else if !s.holds(value) {
		c.report.Errorf(e.At, "%d is not in the range %s", value, source.Clip(s.name, 80))
		return nil
	}
	return constant(e.At, s, value-s.first)
}

// tuple is one colour if its parts are, and otherwise the product of their multisets.
func (c *compiler) tuple(e *element, args arguments, expected *sort) *term {
	if len(e.Children) == 1 {
		return c.term(e.Children[0], args, expected)
	} else if len(e.Children) == 0 {
		return constant(e.At, dots, 0)
	}
	var sorts []*sort
	single := true
	parts := c.operands(e, 0, func(i int, child *element) *term {
		var hint *sort
		if expected != nil && len(expected.parts) == len(e.Children) {
			hint = expected.parts[i]
		}
		part := c.term(child, args, hint)
		if part == nil {
			return nil
		} else if part.sort == nil {
			return c.mismatch(child, "a colour", part)
		}
		sorts, single = append(sorts, part.sort), single && part.items == nil
		return part
	})
	if parts == nil {
		return nil
	}
	s := c.product(e, sorts)
	if s == nil {
		return nil
	} else if single {
		return scalar(e.At, s, func(v *valuation) (colour int64) {
			for _, part := range parts {
				colour = colour*part.sort.size + part.value(v)
			}
			return colour
		}, parts...).with(tuple)
	}
	for i, part := range parts {
		parts[i] = part.asMultiset()
	}
	return bag(e.At, s, func(v *valuation) multiset {
		factors, size := make([]multiset, len(parts)), 1.0
		for i, part := range parts {
			factors[i] = part.items(v)
			size *= float64(len(factors[i]))
		}
		if size == 0 || !v.fits(e.At, size) {
			return nil
		}
		tuples := multiset{{0, 1}}
		for i, factor := range factors {
			tuples = v.pair(e.At, tuples, factor, parts[i].sort.size)
		}
		return tuples
	}, parts...)
}

func (c *compiler) neighbour(e *element, args arguments) *term {
	operands := c.operands(e, 1, func(_ int, child *element) *term { return c.colour(child, args, nil) })
	if operands == nil {
		return nil
	}
	of := operands[0]
	if of.sort.parts != nil {
		return c.mismatch(e, "a colour of a cyclic enumeration", of)
	} else if !of.sort.cyclic && !of.sort.isRange {
		c.report.Warnf(e.At, "%s is not a cyclic enumeration", source.Clip(of.sort.name, 80)).Hintf("its first colour is taken to follow its last")
	}
	size, shift := of.sort.size, int64(1)
	if e.Name == "predecessor" {
		shift = size - 1
	}
	t := scalar(e.At, of.sort, func(v *valuation) int64 { return (of.value(v) + shift) % size }, of)
	if of.form == shifted {
		t.form, t.shift = shifted, (of.shift+shift)%size
	}
	return t
}

func (c *compiler) partitionElementOf(e *element, args arguments) *term {
	partition := c.sort(c.lookUp(e, "refpartition", "partition", "partition"))
	if partition == nil {
		return nil
	}
	operands := c.operands(e, 1, func(_ int, child *element) *term { return c.colour(child, args, partition.base) })
	if operands == nil {
		return nil
	}
	return elementOf(e.At, partition, operands[0])
}

func elementOf(at source.Pos, partition *sort, colour *term) *term {
	return scalar(at, partition, func(v *valuation) int64 {
		rank, covered := partition.elementOf[colour.value(v)]
		if !covered {
			v.fail(at, "this colour is in no element of the partition "+partition.name, "a partition must cover its sort")
		}
		return rank
	}, colour)
}
