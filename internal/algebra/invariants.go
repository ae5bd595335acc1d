package algebra

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// incidence returns changes of the marking, such that every firing is a non-negative sum of them.
// A reset is the loss of any number of tokens, followed by an addition.
func incidence(v system.Vectors) (columns []sum) {
	leaks := make([]bool, len(v.Initial))
	for _, rule := range v.Rules {
		var column sum
		for _, e := range rule.Effects {
			if e.Add != 0 {
				column.terms = append(column.terms, term{e.Place, e.Add})
			}
			if e.Reset && !leaks[e.Place] {
				leaks[e.Place] = true
				columns = append(columns, sum{terms: []term{{e.Place, -1}}})
			}
		}
		if len(column.terms) > 0 {
			columns = append(columns, column)
		}
	}
	return columns
}

// invariants returns sums of places that are zero in every reachable marking. Those whose
// numbers grow too large are left out.
func invariants(work *budget, initial []int64, columns []sum) (laws []sum) {
	// A row is a sum of places, followed by its change under each column.
	places := len(initial)
	rows := make([]sum, places)
	for p, count := range initial {
		rows[p] = sum{[]term{{p, 1}}, -count}
	}
	for c, column := range columns {
		for _, t := range column.terms {
			rows[t.variable].terms = append(rows[t.variable].terms, term{places + c, t.factor})
		}
	}
	last := func(s sum) term { return s.terms[len(s.terms)-1] }
	byLast := make([][]sum, len(columns))
	file := func(row sum) {
		if c := last(row).variable - places; c >= 0 {
			byLast[c] = append(byLast[c], row)
		} else {
			laws = append(laws, row)
		}
	}
	for _, row := range rows {
		file(row)
	}
	for c := len(columns) - 1; c >= 0; c-- {
		group := byLast[c]
		byLast[c] = nil
		slices.SortStableFunc(group, func(a, b sum) int { return len(a.terms) - len(b.terms) })
		for i := 1; i < len(group); i++ {
			pivot, row := group[0], group[i]
			if !work.spend(40 * (len(pivot.terms) + len(row.terms))) {
				return laws
			}
			if next, ok := combine(last(pivot).factor, row, -last(row).factor, pivot); ok {
				d := gcd(next.divisor(), next.constant)
				next.divideFactors(d)
				next.constant /= d
				file(next)
			}
		}
	}
	return laws
}

// placeLimits returns for each place a count that it never exceeds, or noUpper.
func placeLimits(work *budget, v system.Vectors, laws []sum) []int64 {
	limits := slices.Clone(v.Initial)
	for _, rule := range v.Rules {
		for _, e := range rule.Effects {
			if e.Reset {
				limits[e.Place] = max(limits[e.Place], e.Add)
			} else if e.Add > 0 {
				most, ok := mix(1, rule.NeedOf(e.Place).Most, 1, e.Add)
				if !ok {
					most = noUpper
				}
				limits[e.Place] = max(limits[e.Place], most)
			}
		}
	}
	for range 4 {
		for _, law := range laws {
			if !work.spend(20 * len(law.terms)) {
				return limits
			}
			tighten(limits, law, 1)
			tighten(limits, law, -1)
		}
	}
	return limits
}

// tighten limits the places whose factors in a law have one sign by the limits of the others.
func tighten(limits []int64, law sum, sign int64) {
	room, ok := mix(-sign, law.constant, 0, 0)
	for _, t := range law.terms {
		if ok && sign*t.factor < 0 {
			room, ok = mix(1, room, -sign*t.factor, limits[t.variable])
		}
	}
	for _, t := range law.terms {
		if ok && sign*t.factor > 0 {
			limits[t.variable] = min(limits[t.variable], room/(sign*t.factor))
		}
	}
}
