package algebra

import "math"

const (
	maxCells = 12 << 20
	// tolerance is how far a value may lie outside its bounds.
	tolerance = 1e-6
	// noise is the size below which an entry counts as zero.
	noise = 1e-9
)

// A bound holds whenever its reason does.
type bound struct {
	value  int64
	reason literal
}

// A definition equates a variable with a sum of variables that are defined earlier or not at all.
type definition struct {
	variable int
	sum
}

type replacedBound struct {
	at    *bound
	was   bound
	stamp int
}

// A simplex keeps real values that satisfy its definitions and moves them within their bounds,
// after Dutertre and de Moura.
type simplex struct {
	work         *budget
	lower, upper []bound
	definitions  []definition
	replaced     []replacedBound
	value        []float64
	// rows[r][c] is how much basic[r] changes with free[c].
	rows        [][]float64
	basic, free []int
	// column is the inverse of free, and none for a basic variable.
	column  []int
	support []int
	moved   bool
}

func (s *simplex) add(lower, upper int64) int {
	s.lower, s.upper = append(s.lower, bound{lower, always}), append(s.upper, bound{upper, always})
	return len(s.lower) - 1
}

func (s *simplex) define(variable int, as sum) {
	s.definitions = append(s.definitions, definition{variable, as})
}

// reset builds the rows from the definitions, or returns false if that costs too much.
func (s *simplex) reset() bool {
	variables, height := len(s.lower), len(s.definitions)
	width := variables - height
	if height > 0 && width > maxCells/height {
		return false
	}
	s.value, s.column = make([]float64, variables), make([]int, variables)
	s.rows, s.basic, s.free, s.moved = nil, nil, nil, true
	rowOf := make([]int, variables)
	for r, d := range s.definitions {
		s.column[d.variable], rowOf[d.variable] = none, r
		s.basic = append(s.basic, d.variable)
	}
	for v := range variables {
		if s.column[v] != none {
			s.column[v], s.value[v] = len(s.free), float64(s.lower[v].value)
			s.free = append(s.free, v)
		}
	}
	for _, d := range s.definitions {
		row := make([]float64, width)
		s.value[d.variable] = float64(d.constant)
		for _, t := range d.terms {
			s.value[d.variable] += float64(t.factor) * s.value[t.variable]
			if c := s.column[t.variable]; c != none {
				row[c] += float64(t.factor)
				continue
			}
			for c, entry := range s.rows[rowOf[t.variable]] {
				row[c] += float64(t.factor) * entry
			}
			if !s.work.spend(width) {
				return false
			}
		}
		if s.rows = append(s.rows, row); !s.work.spend(2 * width) {
			return false
		}
	}
	return true
}

// assert adds the bound that l, a literal of a, states.
func (s *simplex) assert(a atom, l literal, stamp int) {
	at, limit := &s.upper[a.variable], a.limit
	tighter := limit < at.value
	if l.negated() {
		at, limit = &s.lower[a.variable], a.limit+1
		tighter = limit > at.value
	}
	if !tighter {
		return
	}
	s.replaced = append(s.replaced, replacedBound{at, *at, stamp})
	*at = bound{limit, l}
	if gap := s.gap(a.variable); gap != 0 {
		s.moved = true
		if c := s.column[a.variable]; c != none {
			s.shift(c, gap)
		}
	}
}

// retract takes back the bounds from a stamp on.
func (s *simplex) retract(stamp int) {
	for n := len(s.replaced) - 1; n >= 0 && s.replaced[n].stamp >= stamp; n-- {
		*s.replaced[n].at = s.replaced[n].was
		s.replaced = s.replaced[:n]
	}
}

// gap returns what a variable lacks to be within its bounds.
func (s *simplex) gap(v int) float64 {
	if gap := float64(s.lower[v].value) - s.value[v]; gap > tolerance {
		return gap
	}
	if gap := float64(s.upper[v].value) - s.value[v]; gap < -tolerance {
		return gap
	}
	return 0
}

func (s *simplex) shift(c int, by float64) {
	s.work.spend(4 * len(s.rows))
	s.value[s.free[c]] += by
	for r, row := range s.rows {
		s.value[s.basic[r]] += row[c] * by
	}
}

// contradiction returns a confirmed clause against the present bounds, if they cannot be met.
// Where it cannot tell, it leaves the budget spent.
func (s *simplex) contradiction() (clause, bool) {
	rebuilt := false
	for step := 0; s.moved && s.work.spend(4*len(s.basic)+4*len(s.free)); step++ {
		// Bland's rule is slow but cannot cycle.
		bland := step > 20+2*len(s.basic)
		r := s.leaving(bland)
		if r == none {
			s.moved = false
			break
		}
		gap := s.gap(s.basic[r])
		if c := s.entering(r, gap, bland); c != none {
			s.shift(c, gap/s.rows[r][c])
			s.pivot(r, c)
			continue
		}
		if conflict, ok := s.confirm(s.certificate(r, gap)); ok {
			return conflict, true
		}
		// Rounding errors may have piled up.
		if rebuilt || !s.reset() {
			s.work.exhaust()
		}
		rebuilt = true
	}
	return nil, false
}

func (s *simplex) leaving(bland bool) int {
	best, worst := none, 0.0
	for r, v := range s.basic {
		gap := math.Abs(s.gap(v))
		if gap > 0 && (best == none || bland && v < s.basic[best] || !bland && gap > worst) {
			best, worst = r, gap
		}
	}
	return best
}

func (s *simplex) entering(r int, gap float64, bland bool) int {
	best, steepest := none, 0.0
	for c, entry := range s.rows[r] {
		size := math.Abs(entry)
		if size < 100*noise {
			continue
		}
		v := s.free[c]
		room := s.value[v] - float64(s.lower[v].value)
		if entry*gap > 0 {
			room = float64(s.upper[v].value) - s.value[v]
		}
		if room > tolerance && (best == none || bland && v < s.free[best] || !bland && size > steepest) {
			best, steepest = c, size
		}
	}
	return best
}

func (s *simplex) pivot(r, c int) {
	source := s.rows[r]
	scale := -1 / source[c]
	source[c] = -1
	s.support = s.support[:0]
	for j, entry := range source {
		if entry != 0 {
			source[j] *= scale
			s.support = append(s.support, j)
		}
	}
	for i, row := range s.rows {
		factor := row[c]
		if i == r || factor == 0 {
			continue
		}
		if !s.work.spend(2 * len(s.support)) {
			return
		}
		row[c] = 0
		for _, j := range s.support {
			entry := row[j] + factor*source[j]
			if math.Abs(entry) < noise {
				entry = 0
			}
			row[j] = entry
		}
	}
	s.basic[r], s.free[c] = s.free[c], s.basic[r]
	s.column[s.basic[r]], s.column[s.free[c]] = none, c
}

// certificate returns a weight for each variable, such that the weighted sum seems to be
// a constant that the bounds keep it below.
func (s *simplex) certificate(r int, gap float64) []float64 {
	sign := math.Copysign(1, gap)
	weights := make([]float64, len(s.value))
	weights[s.basic[r]] = -sign
	for c, entry := range s.rows[r] {
		weights[s.free[c]] = sign * entry
	}
	return weights
}
