package algebra

import (
	"context"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Ceilings returns for each place a count that it never exceeds, as far as so much work finds
// place invariants with no negative weight, and system.Unlimited for the others.
func Ceilings(v system.Vectors, work int) []int64 {
	ceilings := slices.Repeat([]int64{system.Unlimited}, len(v.Initial))
	flows, _ := semiflows(&budget{ctx: context.Background(), left: work}, len(v.Initial), incidence(v))
	for _, flow := range flows {
		total, ok := int64(0), true
		for i := 0; i < len(flow.terms) && ok; i++ {
			total, ok = mix(1, total, flow.terms[i].factor, v.Initial[flow.terms[i].variable])
		}
		for i := 0; i < len(flow.terms) && ok; i++ {
			t := flow.terms[i]
			ceilings[t.variable] = min(ceilings[t.variable], total/t.factor)
		}
	}
	return ceilings
}

// A partialFlow is a sum of variables with positive factors, and what the columns that are left do to it.
type partialFlow struct {
	flow, change sum
	// signature has a bit for each variable of the flow, modulo 64.
	signature uint64
}

// semiflows returns the sums with positive factors and minimal support that every column leaves as they are, by the
// algorithm of Farkas (Martínez and Silva, "A Simple and Fast Algorithm to Obtain All Invariants of a Generalised
// Petri Net"). If the work runs out or numbers grow too large, it returns some such sums and reports false.
func semiflows(work *budget, variables int, columns []sum) (flows []sum, all bool) {
	// Each round goes through every row.
	if !work.spend(variables * len(columns) / 4) {
		return nil, false
	}
	rows := make([]partialFlow, variables)
	for i := range rows {
		rows[i] = partialFlow{flow: single(i), signature: 1 << (i % 64)}
	}
	for c, column := range columns {
		for _, t := range column.terms {
			rows[t.variable].change.terms = append(rows[t.variable].change.terms, term{c, t.factor})
		}
	}
	all = true
	for signs := make([][2]int, len(columns)); work.left > 0; {
		column := cheapestColumn(work, rows, signs)
		if column < 0 {
			break
		}
		var exact bool
		rows, exact = eliminate(work, rows, column)
		all = all && exact
	}
	for _, row := range rows {
		if len(row.change.terms) == 0 {
			flows = append(flows, row.flow)
		}
	}
	return flows, all && work.left > 0
}

// cheapestColumn returns the column whose elimination adds the fewest rows, or -1 if none is left.
func cheapestColumn(work *budget, rows []partialFlow, signs [][2]int) (best int) {
	clear(signs)
	for _, row := range rows {
		work.spend(1 + len(row.change.terms))
		for _, t := range row.change.terms {
			signs[t.variable][system.Truth(t.factor > 0)]++
		}
	}
	added := func(column int) int { return (signs[column][0] - 1) * (signs[column][1] - 1) }
	best = -1
	for column := range signs {
		if signs[column] != [2]int{} && (best < 0 || added(column) < added(best)) {
			best = column
		}
	}
	return best
}

// eliminate replaces the rows that a column changes with the minimal combinations of two that it does not.
func eliminate(work *budget, rows []partialFlow, column int) (kept []partialFlow, exact bool) {
	var rising, falling []int
	for i, row := range rows {
		switch factor := row.change.factorOf(column); {
		case factor > 0:
			rising = append(rising, i)
		case factor < 0:
			falling = append(falling, i)
		default:
			kept = append(kept, row)
		}
	}
	exact = true
	for _, i := range rising {
		for _, j := range falling {
			x, y := &rows[i], &rows[j]
			if !work.spend(len(rows) + 8*(len(x.flow.terms)+len(y.flow.terms)+len(x.change.terms)+len(y.change.terms))) {
				return kept, false
			}
			row, ok := x.cancel(y, column)
			exact = exact && ok
			// The support is minimal unless that of a third row lies within it.
			for k := 0; k < len(rows) && ok; k++ {
				ok = k == i || k == j || rows[k].signature&^row.signature != 0 || !rows[k].flow.within(row.flow)
			}
			if ok {
				kept = append(kept, row)
			}
		}
	}
	return kept, exact
}

// cancel combines a row that a column raises with one that it lowers. It reports false if numbers grow too large.
func (x *partialFlow) cancel(y *partialFlow, column int) (partialFlow, bool) {
	a, b := -y.change.factorOf(column), x.change.factorOf(column)
	flow, flowFits := combine(a, x.flow, b, y.flow)
	change, changeFits := combine(a, x.change, b, y.change)
	if !flowFits || !changeFits {
		return partialFlow{}, false
	}
	divisor := flow.divisor()
	flow.divideFactors(divisor)
	change.divideFactors(divisor)
	return partialFlow{flow, change, x.signature | y.signature}, true
}

func (s sum) factorOf(variable int) int64 {
	if i, found := slices.BinarySearchFunc(s.terms, variable, func(t term, variable int) int { return t.variable - variable }); found {
		return s.terms[i].factor
	}
	return 0
}

// within reports whether every variable of s is one of other's.
func (s sum) within(other sum) bool {
	return !slices.ContainsFunc(s.terms, func(t term) bool { return other.factorOf(t.variable) == 0 })
}
