package symmetric

import (
	"math"
	"slices"
)

func (c *compiler) allOrEmpty(e *element) *term {
	written := c.only(e, "sort")
	if written != nil && written.Name == "multisetsort" {
		written = c.only(written, "sort")
	}
	s := c.sort(written)
	if s == nil {
		return nil
	} else if e.Name == "empty" {
		return fixed(e.At, s, nil)
	}
	var all multiset
	return bag(e.At, s, func(v *valuation) multiset {
		if v.fits(e.At, float64(s.size)) && all == nil {
			for colour := range s.size {
				all = append(all, item{colour, 1})
			}
		}
		return all
	})
}

// multisets compiles the subterms of e as multisets of one sort.
func (c *compiler) multisets(e *element, count int, args arguments, s *sort) []*term {
	return c.operands(e, count, func(_ int, child *element) *term {
		t := c.multiset(child, args, s)
		if t != nil {
			s = t.sort
		}
		return t
	})
}

func sum(e *element, terms []*term) *term {
	if len(terms) == 1 {
		return terms[0]
	}
	return bag(e.At, terms[0].sort, func(v *valuation) multiset {
		var items []item
		for _, t := range terms {
			if items = append(items, t.items(v)...); len(items) > 2*maxPlaces {
				if items = v.collect(e.At, items); !v.fits(e.At, float64(len(items))) {
					return nil
				}
			}
		}
		return v.collect(e.At, items)
	}, terms...).with(covering)
}

// multiple also reads the contest's <numberof> without a number, and that with several colours.
func (c *compiler) multiple(e *element, args arguments, expected *sort) *term {
	factor, rest := constant(e.At, nil, 1), *e
	if len(e.Children) > 1 {
		factor, rest.Children = c.number(e.Children[0], args), e.Children[1:]
	}
	terms := c.multisets(&rest, 0, args, expected)
	if factor == nil || terms == nil {
		return nil
	}
	of := sum(e, terms)
	t := bag(e.At, of.sort, func(v *valuation) multiset { return v.scale(e.At, factor.value(v), of.items(v)) }, factor, of)
	if len(factor.variables) == 0 && factor.value(&valuation{report: c.report}) > 0 {
		t.form, t.args = covering, []*term{of}
	}
	return t
}

func (c *compiler) sumOrDifference(e *element, args arguments, expected *sort) *term {
	terms := c.multisets(e, 0, args, expected)
	if terms == nil {
		return nil
	} else if e.Name == "add" || len(terms) == 1 {
		return sum(e, terms)
	}
	whole, less := terms[0], sum(e, terms[1:])
	return bag(e.At, whole.sort, func(v *valuation) multiset { return v.subtract(e.At, whole.items(v), less.items(v)) }, whole, less)
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func (c *compiler) measure(e *element, args arguments) *term {
	switch e.Name {
	case "cardinality":
		if of := c.multisets(e, 1, args, nil); of != nil {
			return scalar(e.At, nil, func(v *valuation) (total int64) {
				for _, it := range of[0].items(v) {
					total = v.plus(e.At, total, it.count)
				}
				return total
			}, of...)
		}
	case "contains":
		if of := c.multisets(e, 2, args, nil); of != nil {
			return scalar(e.At, booleans, func(v *valuation) int64 { return truth(of[0].items(v).contains(of[1].items(v))) }, of...)
		}
	default:
		var m *term
		of := c.operands(e, 2, func(i int, child *element) *term {
			if i == 0 {
				m = c.multiset(child, args, nil)
				return m
			}
			return c.colour(child, args, m.sort)
		})
		if of != nil {
			return scalar(e.At, nil, func(v *valuation) int64 { return m.items(v).count(of[1].value(v)) }, of...)
		}
	}
	return nil
}

func (c *compiler) connective(e *element, args arguments) *term {
	count := map[string]int{"not": 1, "imply": 2}[e.Name]
	of := c.operands(e, count, func(_ int, child *element) *term { return c.colour(child, args, booleans) })
	if of == nil {
		return nil
	}
	some := func(v *valuation, value int64) bool {
		return slices.ContainsFunc(of, func(t *term) bool { return t.value(v) == value })
	}
	t := newTerm(e.At, booleans, of...)
	switch e.Name {
	case "and":
		t.form, t.value = conjunction, func(v *valuation) int64 { return truth(!some(v, 0)) }
	case "or":
		t.value = func(v *valuation) int64 { return truth(some(v, 1)) }
	case "not":
		t.value = func(v *valuation) int64 { return 1 - of[0].value(v) }
	default:
		t.value = func(v *valuation) int64 { return truth(of[0].value(v) == 0 || of[1].value(v) == 1) }
	}
	return t
}

func (c *compiler) arithmetic(e *element, args arguments) *term {
	of := c.operands(e, 2, func(_ int, child *element) *term { return c.number(child, args) })
	if of == nil {
		return nil
	}
	return scalar(e.At, nil, func(v *valuation) int64 {
		switch a, b := of[0].value(v), of[1].value(v); {
		case e.Name == "addition":
			return v.plus(e.At, a, b)
		case e.Name == "mult":
			return v.times(e.At, a, b)
		case e.Name == "subtraction" && b == math.MinInt64:
			return v.overflow(e.At)
		case e.Name == "subtraction":
			return v.plus(e.At, a, -b)
		case a < 0 || b <= 0: // Tools disagree on how to round below zero.
			v.fail(e.At, "this divides by zero, or has a negative number", "rule that out with a guard")
			return 0
		case e.Name == "div":
			return a / b
		default:
			return a % b
		}
	}, of...)
}

func less(a, b int64) bool    { return a < b }
func atMost(a, b int64) bool  { return a <= b }
func greater(a, b int64) bool { return a > b }
func atLeast(a, b int64) bool { return a >= b }

// The standard spells the order differently for enumerations, numbers and partitions.
var comparisons = map[string]func(a, b int64) bool{
	"equality": func(a, b int64) bool { return a == b }, "inequality": func(a, b int64) bool { return a != b },
	"lessthan": less, "lessthanorequal": atMost, "greaterthan": greater, "greaterthanorequal": atLeast,
	"lt": less, "leq": atMost, "gt": greater, "geq": atLeast, "ltp": less, "gtp": greater,
}

func (c *compiler) comparison(e *element, args arguments) *term {
	of := c.operands(e, 2, func(_ int, child *element) *term { return c.term(child, args, nil) })
	if of == nil {
		return nil
	}
	a, b, holds := of[0], of[1], comparisons[e.Name]
	ordered := e.Name != "equality" && e.Name != "inequality"
	isNumber := func(t *term) bool { return t.sort == nil || t.sort.isRange && t.items == nil }
	single := a.items == nil && b.items == nil
	switch same := a.sort != nil && b.sort != nil && a.sort.is(b.sort); {
	case same && ordered && (!single || a.sort.parts != nil):
		c.report.Errorf(e.At, "tuples and multisets have no order").Hintf("compare single colours, or use <contains>")
		return nil
	case same && !single:
		a, b = a.asMultiset(), b.asMultiset()
		return scalar(e.At, booleans, func(v *valuation) int64 { return truth(holds(truth(slices.Equal(a.items(v), b.items(v))), 1)) }, a, b)
	case same:
	case isNumber(a) && isNumber(b):
		a, b = c.asNumber(e, a), c.asNumber(e, b)
	case single && divides(b, a):
		a = elementOf(e.At, b.sort, a)
	case single && divides(a, b):
		b = elementOf(e.At, a.sort, b)
	default:
		return c.mismatch(e.Children[1], a.describe(), b)
	}
	t := scalar(e.At, booleans, func(v *valuation) int64 { return truth(holds(a.value(v), b.value(v))) }, a, b)
	if e.Name == "equality" {
		t.form = equation
	}
	return t
}

// divides reports whether the sort of one term is a partition of that of another.
func divides(partition, colour *term) bool {
	return partition.sort != nil && partition.sort.base != nil && colour.sort != nil && partition.sort.base.is(colour.sort)
}
