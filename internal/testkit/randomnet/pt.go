package randomnet

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// PT returns a place/transition net. As the seed counts up, the nets go through every
// combination of: steps that may gain tokens; inhibitors, resets and capacities; and
// large weights. Some have a counter that climbs, or a ring of more than 64 places.
func PT(seed uint64) string {
	g := ptGenerator{Rand: rand.New(rand.NewPCG(seed, 2)), gains: seed&1 != 0, extended: seed&2 != 0}
	g.printf("net random%d: pt\n", seed)
	for range 2 + g.IntN(4) {
		g.place(seed&4 != 0)
	}
	g.printf("place fixed = %d\nplace idle = %d\n", 1+g.IntN(300), g.IntN(3))
	for t := range 2 + g.IntN(5) {
		g.printf("transition t%d {\n%s}\n", t, g.arcs())
	}
	if seed%5 == 0 {
		g.counter()
	}
	if seed%7 == 0 {
		g.ring(65 + g.IntN(70))
	}
	return g.text.String()
}

type ptGenerator struct {
	*rand.Rand
	gains, extended bool
	// units has a factor for each place that all its numbers share, so that
	// large weights do not leave the net dead.
	units []int64
	text  strings.Builder
}

func (g *ptGenerator) printf(format string, args ...any) { fmt.Fprintf(&g.text, format, args...) }

func (g *ptGenerator) place(large bool) {
	unit, tokens := int64(1), g.Int64N(5)
	if large {
		unit = []int64{1, 3, 127, 255, 1 << 16, 1<<31 - 1, 1 << 40}[g.IntN(7)]
	}
	g.printf("place p%d = %d", len(g.units), tokens*unit)
	if g.extended && g.IntN(3) == 0 {
		g.printf(" capacity %d", (max(tokens, 1)+g.Int64N(4))*unit)
	}
	g.printf("\n")
	g.units = append(g.units, unit)
}

// arcs picks the places of each kind of arc independently, so that kinds meet on one place.
func (g *ptGenerator) arcs() string {
	var lines strings.Builder
	arc := func(kind string, place int, weight int64) {
		fmt.Fprintf(&lines, "  %s p%d: %d\n", kind, place, weight*g.units[place])
	}
	places := len(g.units)
	var budget int64
	for _, place := range g.Perm(places)[:[]int{1, 1, 1, 1, 2, 2, 2, 0}[g.IntN(8)]] {
		weight := 1 + g.Int64N(4)/3
		budget += weight
		arc("in", place, weight)
	}
	if g.gains {
		budget += g.Int64N(3)
	}
	for _, place := range g.Perm(places) {
		if budget > 0 {
			weight := 1 + g.Int64N(budget)
			budget -= weight
			arc("out", place, weight)
		}
	}
	if g.IntN(4) == 0 {
		arc("read", g.IntN(places), 1+g.Int64N(3))
	}
	if g.extended && g.IntN(2) == 0 {
		arc("inhibit", g.IntN(places), 1+g.Int64N(6))
	}
	if g.extended && g.IntN(4) == 0 {
		fmt.Fprintf(&lines, "  reset p%d\n", g.IntN(places))
	}
	lines.WriteString([]string{"  read fixed\n", "  in fixed\n  out fixed\n", "  read idle\n", "", "", "", "", ""}[g.IntN(8)])
	return lines.String()
}

// counter adds a place that starts empty and outgrows any field that fits its start.
func (g *ptGenerator) counter() {
	rounds, weight := 5+g.Int64N(40), int64(1)<<g.IntN(30)
	if g.extended {
		g.printf("place heap\ntransition climb { inhibit heap: %d; out heap: %d }\n", rounds*weight, weight)
		return
	}
	g.printf("place heap\nplace fuel = %d\ntransition climb { in fuel; out heap: %d }\n", rounds, weight)
}

// ring adds a token that goes round. Some of its moves have a twin that works on the other places too.
func (g *ptGenerator) ring(size int) {
	for i := range size {
		move := fmt.Sprintf("  in r%d\n  out r%d\n", i, (i+1)%size)
		g.printf("place r%d = %d\ntransition go%d {\n%s}\n", i, max(0, 1-i), i, move)
		if g.IntN(30) == 0 {
			g.printf("transition twin%d {\n%s%s}\n", i, move, g.arcs())
		}
	}
}

// PTFormula returns a state formula over a place/transition net. Its counts come from the given marking.
func PTFormula(seed uint64, net *petri.Net, marking []int64) string {
	w := formulaWriter{Rand: rand.New(rand.NewPCG(seed, 3)), net: net}
	comparison := func() string {
		p, q := w.IntN(len(marking)), w.IntN(len(marking))
		relation := pick(w, "==", "==", "!=", "<", ">", ">=")
		return pick(w,
			fmt.Sprintf("count(%s) %s %d", net.Places[p].Name, relation, marking[p]),
			fmt.Sprintf("count(%s) + count(%s) %s %d", net.Places[p].Name, net.Places[q].Name, relation, marking[p]+marking[q]))
	}
	other := pick(w, comparison(), comparison(), "enabled("+pick(w, net.Transitions...).Name+")", pick(w, "deadlock", "stuck", "initial"))
	return fmt.Sprintf("%s %s %s(%s)", comparison(), pick(w, "and", "and", "or"), pick(w, "", "not "), other)
}
