package data

import (
	"errors"
	"math/cmplx"
	"slices"
)

// Errors of arithmetic.
var (
	errDivision = errors.New("division by zero")
	errOverflow = errors.New("overflow: a number is too large")
)

// A Marking says where tokens are and how they are bonded.
type Marking interface {
	PlaceOf(token int) int
	Bonded(a, b int) bool
	Together(a, b int) bool
	Free(token int) bool
}

// A Machine evaluates one expression for one goroutine, without allocating.
type Machine struct {
	// Binding has a token for each variable. Those that the expression binds itself come last.
	Binding []int
	Marking Marking

	data []Value
	root *cell
}

// A cell is an expression with room for its value.
type cell struct {
	*Expr
	value   Value
	cells   []*cell
	operand []Value
}

// NewMachine prepares e, given the value on each token.
func NewMachine(e *Expr, data []Value) *Machine {
	m := &Machine{data: data}
	m.root = m.newCell(e)
	return m
}

func (m *Machine) newCell(e *Expr) *cell {
	c := &cell{Expr: e, value: Zero(e.Shape), operand: make([]Value, len(e.Args))}
	for e.Token.Variable && len(m.Binding) <= e.Token.Index {
		m.Binding = append(m.Binding, 0)
	}
	for _, arg := range e.Args {
		c.cells = append(c.cells, m.newCell(arg))
	}
	return c
}

// Run returns the value, which is valid until the next call.
func (m *Machine) Run() (Value, error) { return m.eval(m.root) }

func (m *Machine) token(ref Ref) int {
	if ref.Variable {
		return m.Binding[ref.Index]
	}
	return ref.Index
}

func (m *Machine) eval(c *cell) (Value, error) {
	switch c.Op {
	case Constant:
		return c.Value, nil
	case Datum:
		return m.data[m.token(c.Token)], nil
	case LiesIn:
		c.value.Ints[0] = truth(m.Marking.PlaceOf(m.token(c.Token)) == c.Place)
		return c.value, nil
	case Bonded, Together, Free:
		c.value.Ints[0] = truth(m.relates(c.Expr))
		return c.value, nil
	case Same:
		c.value.Ints[0] = truth(m.token(c.Args[0].Token) == m.token(c.Args[1].Token))
		return c.value, nil
	case Count, Sum:
		return c.value, m.total(c)
	case Some:
		return m.some(c)
	case And, Or, If:
		return m.choose(c)
	default:
	}
	for i, arg := range c.cells {
		var err error
		if c.operand[i], err = m.eval(arg); err != nil {
			return Value{}, err
		}
	}
	if c.Op == Widen {
		copy(c.value.Numbers, c.operand[0].Numbers)
		for i, n := range c.operand[0].Ints {
			c.value.Numbers[i] = complex(float64(n), 0)
		}
		return c.value, nil
	}
	if err := c.Function.run(c.value, c.operand); err != nil {
		return Value{}, err
	}
	return c.value, finite(c.value)
}

// choose reads only the arguments that it needs, so that one can guard another.
func (m *Machine) choose(c *cell) (value Value, err error) {
	if c.Op == If {
		if value, err = m.eval(c.cells[0]); err != nil {
			return value, err
		}
		return m.eval(c.cells[2-value.Ints[0]])
	}
	for _, arg := range c.cells {
		if value, err = m.eval(arg); err != nil || value.Ints[0] == truth(c.Op == Or) {
			break
		}
	}
	return value, err
}

// relates takes two tokens to be together in themselves only if both are named.
func (m *Machine) relates(e *Expr) bool {
	first, last := e.Args[0], e.Args[len(e.Args)-1]
	return m.someOf(first, func(a int) bool {
		if e.Op == Free {
			return m.Marking.Free(a)
		}
		return m.someOf(last, func(b int) bool {
			if a == b {
				return e.Op == Together && first.Op == OneToken && last.Op == OneToken
			}
			return e.Op == Bonded && m.Marking.Bonded(a, b) || e.Op == Together && m.Marking.Together(a, b)
		})
	})
}

func (m *Machine) someOf(tokens *Expr, test func(int) bool) bool {
	if tokens.Op == OneToken {
		return test(m.token(tokens.Token))
	}
	return slices.ContainsFunc(tokens.Range, test)
}

func (m *Machine) some(c *cell) (Value, error) {
	for _, token := range c.Range {
		if slices.ContainsFunc(c.Others, func(other Ref) bool { return m.token(other) == token }) {
			continue
		}
		m.Binding[c.Token.Index] = token
		if value, err := m.eval(c.cells[0]); err != nil || value.Ints[0] != 0 {
			return value, err
		}
	}
	return c.value, nil
}

func (m *Machine) total(c *cell) error {
	clear(c.value.Ints)
	clear(c.value.Numbers)
	for _, token := range c.Range {
		if m.Marking.PlaceOf(token) != c.Place {
			continue
		}
		if c.Op == Count {
			c.value.Ints[0]++
			continue
		}
		m.Binding[c.Token.Index] = token
		term, err := m.eval(c.cells[0])
		for i := 0; i < len(term.Ints) && err == nil; i++ {
			c.value.Ints[i], err = addInts(c.value.Ints[i], term.Ints[i])
		}
		if err != nil {
			return err
		}
		for i, n := range term.Numbers {
			c.value.Numbers[i] += n
		}
	}
	return finite(c.value)
}

func finite(v Value) error {
	if slices.ContainsFunc(v.Numbers, func(n complex128) bool { return cmplx.IsInf(n) || cmplx.IsNaN(n) }) {
		return errOverflow
	}
	return nil
}

func truth(fact bool) int64 {
	if fact {
		return 1
	}
	return 0
}
