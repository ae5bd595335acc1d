package symmetric

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A term is a colour of its sort, a multiset over it, or, if it has no sort, a number.
type term struct {
	at   source.Pos
	sort *sort
	// A multiset has items, and the others have value.
	value func(*valuation) int64
	items func(*valuation) multiset
	// variables is sorted.
	variables []int
	// size counts the parts of the term, with named operators written out.
	size int

	// The rest tells the search what it can use of the term.
	form form
	args []*term
	// shift is how many colours a term of the form shifted lies after its one variable.
	shift int64
}

type form int

const (
	// Of a term without a form the search can use only the value.
	_ form = iota
	// shifted is a variable, perhaps under successors and predecessors.
	shifted
	tuple
	// covering is a multiset that has every colour of its args.
	covering
	conjunction
	equation
)

const maxParts = 20_000_000

func newTerm(at source.Pos, s *sort, args ...*term) *term {
	t := &term{at: at, sort: s, args: args, size: 1}
	for _, arg := range args {
		t.variables, t.size = append(t.variables, arg.variables...), t.size+arg.size
	}
	slices.Sort(t.variables)
	t.variables = slices.Compact(t.variables)
	return t
}

func scalar(at source.Pos, s *sort, value func(*valuation) int64, args ...*term) *term {
	t := newTerm(at, s, args...)
	t.value = value
	return t
}

func bag(at source.Pos, s *sort, items func(*valuation) multiset, args ...*term) *term {
	t := newTerm(at, s, args...)
	t.items = items
	return t
}

func constant(at source.Pos, s *sort, value int64) *term {
	return scalar(at, s, func(*valuation) int64 { return value })
}

func fixed(at source.Pos, s *sort, m multiset) *term {
	return bag(at, s, func(*valuation) multiset { return m })
}

func (t *term) with(f form) *term {
	t.form = f
	return t
}

// asMultiset takes a colour for one token of it.
func (t *term) asMultiset() *term {
	if t.items != nil {
		return t
	}
	return bag(t.at, t.sort, func(v *valuation) multiset { return multiset{{t.value(v), 1}} }, t).with(covering)
}

func (t *term) describe() string {
	switch {
	case t.sort == nil:
		return "a number"
	case t.items != nil:
		return "a multiset of " + source.Clip(t.sort.name, 80)
	}
	return "a colour of " + source.Clip(t.sort.name, 80)
}

// arguments has the terms that the parameters of a named operator stand for, by id.
type arguments map[string]*term

func (c *compiler) mismatch(e *element, wanted string, found *term) *term {
	c.report.Errorf(e.At, "expected %s, found %s", source.Clip(wanted, 100), found.describe()).Hintf("compare the sorts of the place, the variables and the constants")
	return nil
}

// colour compiles a term that must be one colour, and of the sort want unless that is nil.
func (c *compiler) colour(e *element, args arguments, want *sort) *term {
	switch t := c.term(e, args, want); {
	case t == nil:
		return nil
	case want != nil && (t.items != nil || t.sort == nil || !t.sort.is(want)):
		return c.mismatch(e, "a colour of "+want.name, t)
	case t.items != nil || t.sort == nil:
		return c.mismatch(e, "one colour", t)
	default:
		return t
	}
}

func (c *compiler) multiset(e *element, args arguments, want *sort) *term {
	switch t := c.term(e, args, want); {
	case t == nil:
		return nil
	case want != nil && (t.sort == nil || !t.sort.is(want)):
		return c.mismatch(e, "a multiset of "+want.name, t)
	case t.sort == nil:
		return c.mismatch(e, "a multiset", t)
	default:
		return t.asMultiset()
	}
}

func (c *compiler) number(e *element, args arguments) *term {
	return c.asNumber(e, c.term(e, args, nil))
}

// asNumber takes a colour of a range for its number.
func (c *compiler) asNumber(e *element, t *term) *term {
	switch {
	case t == nil || t.sort == nil:
		return t
	case t.items != nil || !t.sort.isRange:
		return c.mismatch(e, "a number", t)
	}
	return scalar(t.at, nil, func(v *valuation) int64 { return t.sort.first + t.value(v) }, t)
}

// evaluate returns the value of a multiset that stands where nothing binds variables.
func (c *compiler) evaluate(t *term, where string) multiset {
	if len(t.variables) > 0 {
		c.report.Errorf(t.at, "%s cannot have a variable, and this has %s", where, source.Show(c.variables[t.variables[0]].name)).Hintf("use constants")
		return nil
	}
	v := valuation{report: c.report}
	m := t.items(&v)
	if v.fault != nil {
		c.report.Errorf(v.fault.at, "%s", v.fault.message).Hintf("%s", v.fault.hint)
	}
	return m
}

// term compiles any term. The sort that is expected, if known, settles what a constant means.
func (c *compiler) term(e *element, args arguments, expected *sort) *term {
	c.report.Poll()
	if e == nil || c.compiled > maxParts || c.report.Full() {
		return nil
	} else if c.depth == maxDepth {
		c.report.Errorf(e.At, "terms are nested more than %d deep", maxDepth)
		return nil
	}
	c.depth++
	t := c.operator(e, args, expected)
	c.depth--
	if c.compiled++; c.compiled > maxParts || t != nil && t.size > maxParts {
		c.report.Errorf(e.At, "the terms have more than %d parts once their operators are written out", maxParts)
		c.compiled = maxParts + 1
		return nil
	}
	return t
}

// operands compiles the subterms of e, of which there must be at least one, and so many unless that is 0.
func (c *compiler) operands(e *element, count int, compile func(int, *element) *term) []*term {
	if count > 0 && len(e.Children) != count {
		c.report.Errorf(e.At, "<%s> takes %d subterms, and this has %d", e.Name, count, len(e.Children))
		return nil
	} else if len(e.Children) == 0 {
		c.report.Errorf(e.At, "this <%s> has no subterm", e.Name)
		return nil
	}
	terms := make([]*term, len(e.Children))
	for i, child := range e.Children {
		if terms[i] = compile(i, child); terms[i] == nil {
			return nil
		}
	}
	return terms
}

func (c *compiler) operator(e *element, args arguments, expected *sort) *term {
	switch e.Name {
	case "subterm":
		return c.term(c.only(e, "term"), args, expected)
	case "variable":
		return c.variable(e, args)
	case "useroperator":
		return c.userOperator(e, args, expected)
	case "dotconstant":
		return constant(e.At, dots, 0)
	case "booleanconstant":
		return c.booleanConstant(e)
	case "numberconstant", "finiteintrangeconstant":
		return c.numberConstant(e, expected)
	case "tuple":
		return c.tuple(e, args, expected)
	case "successor", "predecessor":
		return c.neighbour(e, args)
	case "partitionelementof":
		return c.partitionElementOf(e, args)
	case "all", "empty":
		return c.allOrEmpty(e)
	case "numberof", "scalarproduct":
		return c.multiple(e, args, expected)
	case "add", "subtract":
		return c.sumOrDifference(e, args, expected)
	case "cardinality", "cardinalityof", "contains":
		return c.measure(e, args)
	case "and", "or", "not", "imply":
		return c.connective(e, args)
	case "addition", "subtraction", "mult", "div", "mod":
		return c.arithmetic(e, args)
	}
	if comparisons[e.Name] != nil {
		return c.comparison(e, args)
	}
	c.unknown(e, "term")
	return nil
}
