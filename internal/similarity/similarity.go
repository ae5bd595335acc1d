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

// Measures are the numbers of sequences and the two similarities.
type Measures struct {
	Sizes     [2]int64
	BTTS, LCP float64
}

// Measure fails only if the context ends or a limit is reached.
func Measure(ctx context.Context, nets [2]Net, loops int, steps int64) (Measures, error) {
	var m Measures
	b := &budget{ctx: ctx, whole: steps, left: steps}
	for i, net := range nets {
		other := newFollower(nets[1-i].Whole, b)
		eachSequence(net.Reduced, loops, b, func(s sequence, kept int) {
			m.Sizes[i]++
			m.LCP += other.share(s, kept)
		})
	}
	few, many := nets[0].Reduced, nets[1].Reduced
	if m.Sizes[0] > m.Sizes[1] {
		few, many = many, few
	}
	// Only the fewer sequences are stored. The others leave their lengths on the prefixes that they share.
	t := &trie{nodes: []node{{shortest: [2]int32{none, none}}}, budget: b}
	eachSequence(few, loops, b, func(s sequence, kept int) { t.walk(s, kept, stored) })
	eachSequence(many, loops, b, func(s sequence, kept int) { m.BTTS += t.best(s, t.walk(s, kept, passing), stored) })
	eachSequence(few, loops, b, func(s sequence, kept int) { m.BTTS += t.best(s, t.walk(s, kept, stored), passing) })
	total := float64(m.Sizes[0] + m.Sizes[1])
	m.BTTS, m.LCP = m.BTTS/total, m.LCP/total
	return m, b.err
}
