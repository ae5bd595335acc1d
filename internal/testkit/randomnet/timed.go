package randomnet

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Timed writes a bounded timed-arc net whose times are at most 3 units.
func Timed(seed uint64, unit int) string { return timed(seed, unit, false) }

// SparseTimed writes one that starts with at most a token in each place, and has many places that stay empty.
func SparseTimed(seed uint64) string { return timed(seed, 1, true) }

func timed(seed uint64, unit int, sparse bool) string {
	random := rand.New(rand.NewPCG(seed, 8))
	var text strings.Builder
	maybe := func(oneIn int, format string, args ...any) {
		if random.IntN(oneIn) == 0 {
			fmt.Fprintf(&text, format, args...)
		}
	}
	text.WriteString("net random: timed\n")
	places := 2 + random.IntN(2)
	for p := range places {
		tokens, capacity := random.IntN(3), 2+random.IntN(2)
		if sparse {
			tokens, capacity = min(tokens, 1), capacity-1
		}
		fmt.Fprintf(&text, "place p%d = %d capacity %d", p, tokens, capacity)
		maybe(4, " invariant <= %d", unit*random.IntN(4))
		if text.WriteString("\n"); sparse && p > 0 {
			fmt.Fprintf(&text, "for i in 1..%d { place idle[%d][i] }\n", random.IntN(40), p)
		}
	}
	place := func() string { return fmt.Sprint("p", random.IntN(places)) }
	ages := func() string {
		low := random.IntN(3)
		high := []string{"inf", fmt.Sprint(unit * (low + random.IntN(2)))}[random.IntN(2)]
		return fmt.Sprintf("%d [%d,%s]", 1+random.IntN(5)/4, unit*low, high)
	}
	for t := range 2 + random.IntN(3) {
		fmt.Fprintf(&text, "transition t%d {\n  label \"%c\"\n", t, 'a'+random.IntN(2))
		if random.IntN(3) == 0 {
			fmt.Fprintf(&text, "  transport %s -> %s: %s\n", place(), place(), ages())
		} else {
			fmt.Fprintf(&text, "  in %s: %s\n  out %s\n", place(), ages(), place())
		}
		maybe(4, "  in %s: %s\n", place(), ages())
		maybe(4, "  out %s\n", place())
		maybe(8, "  inhibit %s: 2\n", place())
		maybe(10, "  read %s\n", place())
		maybe(10, "  reset %s\n", place())
		if maybe(8, "  urgent\n"); sparse {
			maybe(5, "  inhibit %s\n", place())
			maybe(5, "  reset %s\n", place())
			maybe(10, "  read %s: 2\n", place())
		}
		text.WriteString("}\n")
	}
	return text.String()
}
