package similarity

import (
	"context"
	"fmt"

	"github.com/rpncheck/rpncheck/internal/labelled"
)

// A budget is the steps that a comparison may still take.
type budget struct {
	ctx         context.Context
	whole, left int64
	err         error
}

func (b *budget) spend(steps int) bool {
	before := b.left
	if b.left -= int64(steps); b.left < 0 && b.err == nil {
		b.err = fmt.Errorf("the budget of %d steps ran out; lower --loops or raise --budget", b.whole)
	} else if b.left>>16 != before>>16 && b.err == nil {
		b.err = context.Cause(b.ctx)
	}
	return b.err == nil
}

// A sequence is normalised: delays, which may be 0, at the even positions and actions between them.
type sequence []int64

// eachSequence visits the maximal paths that meet no state more than loops times. The first
// kept elements of each are those of the one before, and are not its last.
func eachSequence(g labelled.Graph, loops int, b *budget, visit func(s sequence, kept int)) {
	type frame struct {
		state, nextEdge uint32
		via             labelled.Label
		extended        bool
	}
	visits, path := make([]int32, len(g)), []frame{{}}
	visits[0] = 1
	s, kept := sequence{0}, 0
	for len(path) > 0 && b.spend(1) {
		top := &path[len(path)-1]
		if edges := g[top.state]; int(top.nextEdge) < len(edges) {
			edge := edges[top.nextEdge]
			if top.nextEdge++; int(visits[edge.To]) >= loops {
				continue
			}
			visits[edge.To]++
			top.extended = true
			path = append(path, frame{state: edge.To, via: edge.Label})
			if edge.Label < 0 {
				s[len(s)-1] -= int64(edge.Label)
			} else {
				s = append(s, int64(edge.Label), 0)
			}
			if len(path) > longestPath {
				b.err = fmt.Errorf("a sequence is longer than the limit of %d steps; lower --loops", longestPath)
			}
			continue
		}
		if !top.extended {
			visit(s, kept)
			kept = len(s)
		}
		visits[top.state]--
		if path = path[:len(path)-1]; top.via < 0 {
			s[len(s)-1] += int64(top.via)
		} else if len(path) > 0 {
			s = s[:len(s)-2]
		}
		kept = min(kept, len(s)-1)
	}
}

const longestPath = 4_000_000
