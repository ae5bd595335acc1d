package scope

import (
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/syntax"
)

const (
	// maxNamesInLine is what a line could hold if it were written out.
	maxNamesInLine = 1_000_000
	// maxVariablesInRange is lower, since the checks on a transition compare its variables in pairs.
	maxVariablesInRange = 1000
)

// An interval is the values of one index.
type interval struct{ from, to int64 }

// intervals evaluates the indices of a name, and counts the names that it stands for, up to one more than a line may have.
func (s *Scope) intervals(name *syntax.Expr) (indices []interval, count uint64, ok bool) {
	count = 1
	for _, index := range name.Args {
		ends := []*syntax.Expr{index, index}
		if index.IsRange() {
			ends = index.Args
		}
		from, fromKnown := s.Integer(ends[0])
		to, toKnown := s.Integer(ends[1])
		if !fromKnown || !toKnown {
			return nil, 0, false
		}
		if indices = append(indices, interval{from, to}); from > to {
			count = 0
		}
		count = min(count*(min(uint64(to)-uint64(from), maxNamesInLine)+1), maxNamesInLine+1)
	}
	return indices, count, true
}

// members returns the names that a name with ranges stands for. The last index changes fastest.
func (s *Scope) members(name *syntax.Expr) []*syntax.Expr {
	if !name.HasRange() {
		return []*syntax.Expr{name}
	}
	indices, count, _ := s.intervals(name)
	names := make([]*syntax.Expr, count)
	values := make([]int64, len(indices))
	for n := range names {
		s.Report.Poll()
		rest := int64(n)
		for i, index := range slices.Backward(indices) {
			length := index.to - index.from + 1
			values[i], rest = index.from+rest%length, rest/length
		}
		text := append(make([]byte, 0, 64), name.Text...)
		for _, value := range values {
			text = appendIndex(text, value)
		}
		names[n] = &syntax.Expr{Kind: syntax.Identifier, At: name.At, Text: string(text)}
	}
	return names
}

func appendIndex(name []byte, value int64) []byte {
	return append(strconv.AppendInt(append(name, '['), value, 10), ']')
}

// ranges counts the names that the ranges of a statement stand for.
func (c *loopCheck) ranges(statement *syntax.Statement) bool {
	var listed []*syntax.Expr
	syntax.MapLists(statement.Clause, func(name *syntax.Expr) []*syntax.Expr {
		listed = append(listed, name)
		return nil
	})
	limit, inLine := uint64(maxNamesInLine), uint64(0)
	if _, isHead := statement.Clause.(*syntax.Transition); isHead {
		limit = maxVariablesInRange
	}
	for i, name := range listed {
		if !name.HasRange() {
			continue
		}
		_, count, ok := c.intervals(name)
		if !ok {
			return false
		}
		if inLine += count; inLine > limit {
			c.Report.Errorf(name.At, "the ranges on this line stand for more than %d names%s", limit, c.Round()).Hintf("use smaller bounds")
			return false
		}
		// Each name takes along what follows it, such as a weight.
		end := statement.End
		if i+1 < len(listed) {
			end = listed[i+1].At
		}
		if !c.grow(count * uint64(min(int(end-name.At), statement.Size))) {
			return false
		}
	}
	return true
}
