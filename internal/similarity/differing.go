package similarity

import (
	"cmp"
	"slices"
)

// A Differing is a sequence of one net that scores less than 1 against the other.
type Differing struct {
	// Net is 0 or 1.
	Net       int
	BTTS, LCP float64
	// Delays stand before, between and after the Actions. Compare fills in both.
	Delays   []int64
	Actions  []string
	elements sequence
}

// compare puts the lowest lcp first, then the lowest btts, then the shortest.
func (a Differing) compare(b Differing) int {
	if order := cmp.Or(cmp.Compare(a.LCP, b.LCP), cmp.Compare(a.BTTS, b.BTTS), cmp.Compare(len(a.elements), len(b.elements)), cmp.Compare(a.Net, b.Net)); order != 0 {
		return order
	}
	return slices.Compare(a.elements, b.elements)
}

// keepLowest adds d to a sorted list of at most so many, unless another path gave the same sequence.
func keepLowest(list []Differing, d Differing, most int, b *budget) []Differing {
	if most == 0 || d.LCP == 1 && d.BTTS == 1 || len(list) == most && d.compare(list[most-1]) >= 0 {
		return list
	}
	at, known := slices.BinarySearchFunc(list, d, Differing.compare)
	if known {
		return list
	}
	b.spend((len(d.elements) + len(list) - at) / 64)
	d.elements = slices.Clone(d.elements)
	return slices.Insert(list[:min(len(list), most-1)], at, d)
}

func (a *Differing) spell(labels []string) {
	for i, element := range a.elements {
		if i%2 == 0 {
			a.Delays = append(a.Delays, element)
		} else {
			a.Actions = append(a.Actions, labels[element])
		}
	}
}
