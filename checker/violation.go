package checker

import (
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A Violation is the part of an invariant that makes it false in a state.
type Violation struct {
	// Formula is that part, in the words of the property or of a def.
	Formula string
	// Values are those of the variables around it, outermost first, and then of the numbers that it compares.
	Values []NamedValue
}

// A NamedValue has the Name of a variable or the text of a number, and its Value as text.
type NamedValue = source.NamedValue

// String gives, for example, "w[i] in committed, where i = 2".
func (v *Violation) String() string {
	if len(v.Values) == 0 {
		return v.Formula
	}
	return v.Formula + ", where " + source.ListValues(v.Values)
}

func (c *check) explainedInvariant(p formula.Property) (Result, error) {
	return c.reach(formula.Make(formula.Not, p.Formula), explaining(p))
}

// explaining is the wording of an invariant that also says which part of it is false.
func explaining(p formula.Property) wording {
	words := invariantWording
	if p.Origins[p.Formula] != nil {
		words.violation = func(r *play.Recorder) (v *Violation, err error) {
			_, err = r.Meets(func(sys system.System) system.Predicate {
				return func(s system.State, next *system.Successors) (bool, error) {
					value := func(f *formula.Formula) (int64, error) { return eval.Number(sys, f)(s, next) }
					v = lastState{p.Origins, value}.violation(p.Formula)
					return true, nil
				}
			}, false)
			return v, err
		}
	}
	return words
}

// lastState reads the parts of an invariant where it is false.
type lastState struct {
	origins map[*formula.Formula]source.Origin
	value   func(*formula.Formula) (int64, error)
}

func (l lastState) violation(invariant *formula.Formula) *Violation {
	part, isTrue := l.culprit(invariant, false)
	origin := l.origins[part]
	v := &Violation{Formula: origin.Text(), Values: origin.Values()}
	if isTrue {
		v.Formula = "not (" + v.Formula + ")"
	}
	l.addNumbers(v, part, origin.Values())
	return v
}

// culprit returns the smallest part that alone gives f the truth that it has, and the truth of that part.
func (l lastState) culprit(f *formula.Formula, isTrue bool) (*formula.Formula, bool) {
	next := -1
	switch {
	case f.Op == formula.Not && l.origins[f.Args[0]] != nil:
		if part, truth := l.culprit(f.Args[0], !isTrue); part != f.Args[0] || !slices.Equal(l.origins[part].Values(), l.origins[f].Values()) {
			return part, truth
		}
	case f.Op == formula.Implies && !isTrue:
		next = 1
	case f.Op == formula.And && !isTrue, f.Op == formula.Or && isTrue:
		next = slices.IndexFunc(f.Args, func(arg *formula.Formula) bool {
			value, err := l.value(arg)
			return err == nil && (value != 0) == isTrue
		})
	}
	if next < 0 || l.origins[f.Args[next]] == nil {
		return f, isTrue
	}
	return l.culprit(f.Args[next], isTrue)
}

const mostNumbers = 8

// addNumbers adds the sides of the comparisons in f, as far as their variables have the values that are shown.
func (l lastState) addNumbers(v *Violation, f *formula.Formula, shown []NamedValue) {
	origin := l.origins[f]
	if len(v.Values) >= len(shown)+mostNumbers || origin != nil && !slices.Equal(origin.Values(), shown) {
		return
	}
	for i, arg := range f.Args {
		if f.Op < formula.Equal || f.Op > formula.GreaterOrEqual {
			l.addNumbers(v, arg, shown)
		} else if value, err := l.value(arg); err == nil && origin != nil {
			side := NamedValue{Name: origin.Operand(i), Value: strconv.FormatInt(value, 10)}
			if side.Name != side.Value && side.Name != "" && !slices.Contains(v.Values, side) {
				v.Values = append(v.Values, side)
			}
		}
	}
}
