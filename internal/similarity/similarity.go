// Package similarity measures how alike two timed-arc nets behave, after Valero, "Strong Behavioral
// Similarities in Timed-Arc Petri Nets", Definitions 6 to 12. It lists the timed sequences of each net that
// meet no state more than a given number of times. One measure runs them on the graph of the other net, and
// the other finds their longest common prefixes in a trie.
package similarity

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/labelled"
)

// A Net has its timed reachability graph in both forms.
type Net struct{ Whole, Reduced labelled.Graph }

// Measures are the numbers of sequences, the two similarities, and the sequences that score least.
type Measures struct {
	Sizes     [2]int64
	BTTS, LCP float64
	Differing []Differing
}

// Measure lists up to so many sequences. It fails only if the context ends or a limit is reached.
func Measure(ctx context.Context, nets [2]Net, loops, listed int, steps int64) (Measures, error) {
	var m Measures
	b := &budget{ctx: ctx, whole: steps, left: steps}
	for i, net := range nets {
		eachSequence(net.Reduced, loops, b, func(sequence, int) { m.Sizes[i]++ })
	}
	few := 0
	if m.Sizes[0] > m.Sizes[1] {
		few = 1
	}
	// Only the fewer sequences are stored. The others leave their lengths on the prefixes that they share.
	t := &trie{nodes: []node{{shortest: [2]int32{none, none}}}, budget: b}
	eachSequence(nets[few].Reduced, loops, b, func(s sequence, kept int) { t.walk(s, kept, stored) })
	score := func(net int, own, other side) {
		f := newFollower(nets[1-net].Whole, b)
		eachSequence(nets[net].Reduced, loops, b, func(s sequence, kept int) {
			d := Differing{Net: net, BTTS: t.best(s, t.walk(s, kept, own), other), LCP: f.share(s, kept), elements: s}
			m.BTTS, m.LCP, m.Differing = m.BTTS+d.BTTS, m.LCP+d.LCP, keepLowest(m.Differing, d, listed, b)
		})
	}
	score(1-few, passing, stored)
	score(few, stored, passing)
	total := float64(m.Sizes[0] + m.Sizes[1])
	m.BTTS, m.LCP = m.BTTS/total, m.LCP/total
	return m, b.err
}
