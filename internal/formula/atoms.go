package formula

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
)

// Temporal reports whether f speaks of more than one state.
func Temporal(f *Formula) bool {
	return f.Op >= ExistsNext || slices.ContainsFunc(f.Args, Temporal)
}

// CountTemporal returns the number of temporal operators in f.
func CountTemporal(f *Formula) (count int) {
	if f.Op >= ExistsNext {
		count++
	}
	for _, arg := range f.Args {
		count += CountTemporal(arg)
	}
	return count
}

// Atoms numbers the largest parts of temporal formulas that speak of one state. Equal parts share a number.
type Atoms struct {
	// List has a formula for each number.
	List    []*Formula
	numbers map[*Formula]int
	byText  map[string]int
}

// Add numbers the atoms of f.
func (a *Atoms) Add(f *Formula) {
	if Temporal(f) || f.Op == Not {
		for _, arg := range f.Args {
			a.Add(arg)
		}
		return
	}
	if a.numbers == nil {
		a.numbers, a.byText = map[*Formula]int{}, map[string]int{}
	}
	var text strings.Builder
	write(&text, f)
	number, known := a.byText[text.String()]
	if !known {
		number, a.List = len(a.List), append(a.List, f)
		a.byText[text.String()] = number
	}
	a.numbers[f] = number
}

// Number returns the number of f, if it is an atom of a formula that was added.
func (a *Atoms) Number(f *Formula) (int, bool) {
	number, ok := a.numbers[f]
	return number, ok
}

// Digest is equal for equal lists of formulas, and in practice only for those.
func Digest(formulas []*Formula) string {
	var text strings.Builder
	write(&text, Make(And, formulas...))
	return fmt.Sprintf("%x", sha256.Sum256([]byte(text.String())))
}

func write(text *strings.Builder, f *Formula) {
	fmt.Fprint(text, "(", f.Op, f.Value, f.Quantity, f.Transition, f.Binding)
	for _, arg := range f.Args {
		write(text, arg)
	}
	text.WriteByte(')')
}

// HasNext reports whether f has an operator that speaks of the next state.
func HasNext(f *Formula) bool { return Has(f, Next, ExistsNext, AllNext) }

// Has reports whether f has one of some operators.
func Has(f *Formula, ops ...Op) bool {
	return slices.Contains(ops, f.Op) || slices.ContainsFunc(f.Args, func(arg *Formula) bool { return Has(arg, ops...) })
}

// Size returns the number of operators and operands in f.
func Size(f *Formula) int {
	size := 1
	for _, arg := range f.Args {
		size += Size(arg)
	}
	return size
}
