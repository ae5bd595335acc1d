package symmetric

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A multiset is sorted by colour, and its counts are positive. It is never changed once made.
type multiset []item

type item struct{ colour, count int64 }

// A valuation gives each variable a colour, and keeps the first fault of the terms evaluated under it.
type valuation struct {
	report  *source.Report
	colours []int64
	fault   *fault
	// work counts the steps of the whole unfolding.
	work int64
}

// A fault is why a term has no value.
type fault struct {
	at            source.Pos
	message, hint string
}

func (v *valuation) fail(at source.Pos, message, hint string) {
	if v.fault == nil {
		v.fault = &fault{at, message, hint}
	}
}

// fits reports whether a multiset of so many colours may be built.
func (v *valuation) fits(at source.Pos, colours float64) bool {
	v.report.Poll()
	if colours > maxPlaces {
		v.fail(at, fmt.Sprintf("the unfolding is too large: this term has %.0f colours, and the limit is %d places", colours, maxPlaces), smallerSorts)
		return false
	}
	v.work += int64(colours)
	return true
}

func (v *valuation) overflow(at source.Pos) int64 {
	v.fail(at, "a number here does not fit in 64 bits", "use smaller numbers")
	return 1
}

func (v *valuation) plus(at source.Pos, a, b int64) int64 {
	if sum := a + b; (sum > a) == (b > 0) {
		return sum
	}
	return v.overflow(at)
}

func (v *valuation) times(at source.Pos, a, b int64) int64 {
	if result := a * b; a == 0 || result/a == b && (a != -1 || b != math.MinInt64) {
		return result
	}
	return v.overflow(at)
}

func (m multiset) count(colour int64) int64 {
	if i, found := slices.BinarySearchFunc(m, colour, func(it item, c int64) int { return cmp.Compare(it.colour, c) }); found {
		return m[i].count
	}
	return 0
}

func (m multiset) contains(other multiset) bool {
	return !slices.ContainsFunc(other, func(it item) bool { return m.count(it.colour) < it.count })
}

// collect makes a multiset of items in any order, and reuses their memory.
func (v *valuation) collect(at source.Pos, items []item) multiset {
	slices.SortFunc(items, func(a, b item) int { return cmp.Compare(a.colour, b.colour) })
	sum := items[:0]
	for _, it := range items {
		if last := len(sum) - 1; last >= 0 && sum[last].colour == it.colour {
			sum[last].count = v.plus(at, sum[last].count, it.count)
		} else {
			sum = append(sum, it)
		}
	}
	return sum
}

func (v *valuation) scale(at source.Pos, factor int64, m multiset) (scaled multiset) {
	switch {
	case factor < 0:
		v.fail(at, fmt.Sprintf("a multiset cannot be taken %d times", factor), "the number must not be negative")
	case factor == 1:
		return m
	case factor > 0:
		for _, it := range m {
			scaled = append(scaled, item{it.colour, v.times(at, factor, it.count)})
		}
	}
	return scaled
}

func (v *valuation) subtract(at source.Pos, m, less multiset) (rest multiset) {
	if !m.contains(less) {
		v.fail(at, "this subtraction takes away more than there is", "rule that out with a guard, or mend the term")
	}
	for _, it := range m {
		if count := it.count - less.count(it.colour); count > 0 {
			rest = append(rest, item{it.colour, count})
		}
	}
	return rest
}

// pair returns the product of two multisets, the second over a sort of this size.
func (v *valuation) pair(at source.Pos, left, right multiset, size int64) (pairs multiset) {
	if !v.fits(at, float64(len(left))*float64(len(right))) {
		return nil
	}
	for _, a := range left {
		for _, b := range right {
			pairs = append(pairs, item{a.colour*size + b.colour, v.times(at, a.count, b.count)})
		}
	}
	return pairs
}
