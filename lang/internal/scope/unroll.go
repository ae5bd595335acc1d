package scope

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// Together these bound the time and memory that a short file can ask for.
const (
	maxRounds       = 10_000_000
	maxUnrolledSize = source.MaxSize
)

// Unroll visits every statement of a block but its loops, ifs and constants: once per round, in the
// branches that are kept, and with ranges written out. It is for statements that CheckLoops has passed.
func (s *Scope) Unroll(block []syntax.Statement, visit func(*syntax.Statement)) {
	s.within(block, func() bool {
		s.walk(block, visit)
		return true
	})
}

func (s *Scope) walk(statements []syntax.Statement, visit func(*syntax.Statement)) {
	for i := range statements {
		s.Report.Poll()
		statement := &statements[i]
		switch clause := statement.Clause.(type) {
		case *syntax.Const:
		case *syntax.If:
			kept, _ := s.branch(statement, clause)
			s.walk(kept, visit)
		case *syntax.For:
			from, to, _ := s.bounds(clause)
			s.repeat(clause, from, to, func() bool {
				s.Unroll(statement.Block, visit)
				return !s.Report.Full()
			})
		default:
			if statement.HasRange {
				expanded := *statement
				expanded.Clause, statement = syntax.MapLists(clause, s.members), &expanded
			}
			visit(statement)
		}
	}
}

func (s *Scope) bounds(loop *syntax.For) (from, to int64, ok bool) {
	from, fromKnown := s.Integer(loop.From)
	to, toKnown := s.Integer(loop.To)
	return from, to, fromKnown && toKnown
}

// repeat runs body for each value of the loop's variable, and reports whether it always returned true.
func (s *Scope) repeat(loop *syntax.For, from, to int64, body func() bool) bool {
	depth := len(s.loops)
	s.loops = append(s.loops, loopVariable{name: loop.Variable})
	ok := true
	for value := from; ok && value <= to; value++ {
		s.Report.Poll()
		s.loops[depth].value = value
		if ok = body(); value == to { // value++ may overflow
			break
		}
	}
	s.loops = s.loops[:depth]
	return ok
}

// A loopCheck is a dry run, which refuses a model that is too large before anything is built.
type loopCheck struct {
	*Scope
	rounds, size uint64
	outermost    source.Pos
}

// CheckLoops refuses loops, ifs and ranges that are ill formed, or too large to unroll.
func (s *Scope) CheckLoops(statements []syntax.Statement) bool {
	return (&loopCheck{Scope: s}).block(statements)
}

func (c *loopCheck) block(statements []syntax.Statement) bool {
	return c.within(statements, func() bool { return c.walk(statements) })
}

func (c *loopCheck) walk(statements []syntax.Statement) bool {
	for i := range statements {
		c.Report.Poll()
		statement := &statements[i]
		if !slices.ContainsFunc(c.loops, func(v loopVariable) bool { return !v.isConstant }) {
			c.outermost = statement.At
		}
		c.Census.count(statement.Clause)
		ok := c.grow(uint64(max(statement.Size, 1))) && (!statement.HasRange || c.ranges(statement))
		switch clause := statement.Clause.(type) {
		case *syntax.For:
			ok = ok && c.loop(statement, clause)
		case *syntax.If:
			kept, decided := c.branch(statement, clause)
			ok = ok && decided && c.walk(kept)
		case *syntax.Transition, *syntax.Occurrence:
			ok = ok && c.block(statement.Block)
		}
		if !ok {
			return false
		}
	}
	return true
}

func (c *loopCheck) grow(bytes uint64) bool {
	if c.size += bytes; c.size > maxUnrolledSize {
		c.Report.Errorf(c.outermost, "with its loops and ranges written out, the model is larger than %d MiB", maxUnrolledSize>>20).Hintf("use smaller bounds")
	}
	return c.size <= maxUnrolledSize
}

func (c *loopCheck) loop(statement *syntax.Statement, loop *syntax.For) bool {
	if _, taken := c.LookUp(loop.Variable); taken {
		c.Report.Errorf(statement.At, "%s is already a constant or the variable of an outer loop", source.Show(loop.Variable)).Hintf("give this loop's variable another name")
		return false
	}
	from, to, ok := c.bounds(loop)
	if !ok || from > to {
		return ok
	}
	span := uint64(to) - uint64(from)
	if span >= maxRounds-c.rounds {
		c.Report.Errorf(statement.At, "the loops run for more than %d rounds in all", maxRounds).Hintf("use smaller bounds")
		return false
	}
	c.rounds += span + 1
	return c.repeat(loop, from, to, func() bool { return c.block(statement.Block) })
}
