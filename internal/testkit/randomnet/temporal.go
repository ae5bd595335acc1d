package randomnet

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// Graph returns a net whose one token walks a random graph, with cycles, loops and dead ends.
func Graph(seed uint64, nodes int) string {
	random := rand.New(rand.NewPCG(seed, 5))
	var text strings.Builder
	text.WriteString("net graph\nstrategy forward\nplace p0 = a\nplace aside = b\n")
	for edge := range nodes + random.IntN(nodes) {
		from := random.IntN(min(edge+1, nodes))
		// Mostly short hops make long paths.
		to := min(max(from+random.IntN(5)-2, 0), nodes-1)
		if edge < nodes-1 {
			from, to = max(edge-random.IntN(2), 0), edge+1
		}
		fmt.Fprintf(&text, "place p%d\ntransition t%d { in p%d: a; out p%[1]d: a }\n", to, edge, from)
	}
	return text.String()
}

// CTL returns a formula of that logic.
func CTL(seed uint64, net *petri.Net) string {
	return "ctl(" + temporal(seed, net, "EX (%s)", "AX (%s)", "EF (%s)", "AF (%s)", "EG (%s)", "AG (%s)", "E[%s U %s]", "A[%s U %s]") + ")"
}

// LTL returns a formula of that logic.
func LTL(seed uint64, net *petri.Net) string {
	return "ltl(" + temporal(seed, net, "X (%s)", "F (%s)", "G (%s)", "G F (%s)", "F G (%s)", "(%s) U (%s)", "(%s) R (%s)") + ")"
}

func temporal(seed uint64, net *petri.Net, shapes ...string) string {
	w := formulaWriter{rand.New(rand.NewPCG(seed, 6)), net, Steps}
	shapes = append(shapes, "not (%s)", "(%s) and (%s)", "(%s) or (%s)", "(%s) -> (%s)")
	var write func(depth int) string
	write = func(depth int) string {
		if depth == 0 {
			return w.formula(w.IntN(2))
		}
		text := pick(w, shapes...)
		for strings.Contains(text, "%s") {
			text = strings.Replace(text, "%s", write(max(depth-1-w.IntN(3)/2, 0)), 1)
		}
		return text
	}
	return write(1 + w.IntN(3))
}
