package guard

import (
	"maps"
	"slices"
)

// A byLabel has a number for each label, and takes room only for those that differ from the most usual one.
// Equal tables are written alike.
type byLabel struct {
	usual int64
	// labels are in order, and have the values.
	labels []int
	values []int64
	// all, where labels are few, has the value of each.
	all []int64
}

const fewLabels = 256

// newByLabel takes the values of some of so many labels, and that of the others. It may change named.
func newByLabel(count int, named map[int]int64, others int64) (b byLabel) {
	if b.usual = others; count <= 2*len(named) {
		uses := map[int64]int{}
		for label := range count {
			if _, known := named[label]; !known {
				named[label] = others
			}
			uses[named[label]]++
		}
		for value, n := range uses {
			if n > uses[b.usual] || n == uses[b.usual] && value < b.usual {
				b.usual = value
			}
		}
	}
	for _, label := range slices.Sorted(maps.Keys(named)) {
		if named[label] != b.usual {
			b.labels, b.values = append(b.labels, label), append(b.values, named[label])
		}
	}
	if count <= fewLabels {
		b.all = slices.Repeat([]int64{b.usual}, count)
		for i, label := range b.labels {
			b.all[label] = b.values[i]
		}
	}
	return b
}

func (b *byLabel) of(label int) int64 {
	if b.all != nil {
		return b.all[label]
	} else if i, found := slices.BinarySearch(b.labels, label); found {
		return b.values[i]
	}
	return b.usual
}

// notZero returns the values, of so many labels, that are not 0.
func (b *byLabel) notZero(count int) map[int]int64 {
	values := map[int]int64{}
	for label := 0; label < count && b.usual != 0; label++ {
		values[label] = b.usual
	}
	for i, label := range b.labels {
		if values[label] = b.values[i]; b.values[i] == 0 {
			delete(values, label)
		}
	}
	return values
}

// namedLabels lists in order the labels that f names, and gives the first that it does not.
func (f *Formula) namedLabels() (named []int, other int) {
	f.any(func(part *Formula) bool {
		if part.Op == HasLabel {
			named = append(named, part.Label)
		}
		return false
	})
	slices.Sort(named)
	for named = slices.Compact(named); other < len(named) && named[other] == other; {
		other++
	}
	return named, other
}
