package main

import (
	"fmt"
	"maps"
	"math/bits"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// promela writes a plain place/transition net with a bit field for each place,
// wide enough for mostInPlace tokens, and a d_step for each transition.
func promela(net *petri.Net, mostInPlace int64) (string, error) {
	var text strings.Builder
	width := max(1, bits.Len64(uint64(mostInPlace)))
	for i, place := range net.Places {
		if place.Capacity > 0 {
			return "", fmt.Errorf("no Promela for the capacity of %s", place.Name)
		}
		fmt.Fprintf(&text, "unsigned p%d : %d = %d;\n", i, width, place.Tokens)
	}
	text.WriteString("active proctype net() {\n  do\n")
	for _, t := range net.Transitions {
		if len(t.Read)+len(t.Inhibit)+len(t.Reset) > 0 {
			return "", fmt.Errorf("no Promela for the read, inhibitor or reset arcs of %s", t.Name)
		}
		fmt.Fprintf(&text, "  :: d_step { %s }\n", promelaStep(t))
	}
	text.WriteString("  od\n}\n")
	return text.String(), nil
}

func promelaStep(t petri.Transition) string {
	var needs []string
	change := map[int]int64{}
	for _, arc := range t.In {
		needs = append(needs, fmt.Sprintf("p%d >= %d", arc.Place, arc.Weight))
		change[arc.Place] -= arc.Weight
	}
	for _, arc := range t.Out {
		change[arc.Place] += arc.Weight
	}
	statements := []string{"true"}
	if len(needs) > 0 {
		statements[0] = strings.Join(needs, " && ")
	}
	for _, place := range slices.Sorted(maps.Keys(change)) {
		if by := change[place]; by != 0 {
			statements = append(statements, fmt.Sprintf("p%[1]d = p%[1]d%+[2]d", place, by))
		}
	}
	return strings.Join(statements, "; ")
}
