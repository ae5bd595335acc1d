package onthefly

import (
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// An arrow is an edge of the product. In a deadlock it has no step.
type arrow struct {
	to        pair
	step      system.Step
	stutters  bool
	postponed uint64
}

// violation returns a short run through the live pairs: to the last one if that is doomed, or else round the latest component.
func (p *product) violation(found outcome) *question.Run {
	run, at, always := &question.Run{}, pair{}, uint64(math.MaxUint64)
	extend := func(leastRank uint32, wanted func(arrow) bool) {
		for _, a := range p.shortestWalk(at, leastRank, wanted) {
			if at, always = a.to, always&a.postponed; !a.stutters {
				run.Steps = append(run.Steps, a.step)
			}
		}
	}
	first := uint32(len(p.live))
	if found == accepted {
		first = p.roots[len(p.roots)-1].rank
	}
	if first > 1 {
		extend(1, func(a arrow) bool { return p.rank(a.to) >= first })
	}
	if found == doomed {
		return run
	}
	start := at
	for run.Lasso, run.Loop, always = true, len(run.Steps), math.MaxUint64; always != 0 && p.ctx.Err() == nil && p.sound(); {
		extend(first, func(a arrow) bool { return always&^a.postponed != 0 })
	}
	if at != start {
		extend(first, func(a arrow) bool { return a.to == start })
	}
	return run
}

// shortestWalk goes through live pairs of at least a rank, and ends with a wanted arrow.
func (p *product) shortestWalk(from pair, leastRank uint32, wanted func(arrow) bool) (walk []arrow) {
	type visit struct {
		arrow
		from int
	}
	seen := make([]bool, len(p.live)+1)
	for queue, i := []visit{{arrow: arrow{to: from}}}, 0; i < len(queue) && (i%64 != 0 || timeslice.Poll(p.ctx) == nil); i++ {
		for _, a := range p.arrows(queue[i].to) {
			switch rank := p.rank(a.to); {
			case rank < leastRank || rank == done:
			case wanted(a):
				for at := (visit{a, i}); ; at = queue[at.from] {
					if walk = append(walk, at.arrow); at.from == 0 {
						slices.Reverse(walk)
						return walk
					}
				}
			case !seen[rank]:
				seen[rank], queue = true, append(queue, visit{a, i})
			}
		}
	}
	p.stop(errTooLarge)
	return nil
}

// arrows lists those to states that have been met.
func (p *product) arrows(from pair) (arrows []arrow) {
	moves := p.moves(from)
	e := p.expand(from.state)
	add := func(to id, a arrow) {
		for _, m := range moves {
			a.to, a.postponed = pair{to, int32(m.Target)}, m.Postponed
			arrows = append(arrows, a)
		}
	}
	if len(e.Steps) == 0 && !e.Cut {
		add(from.state, arrow{stutters: true})
	}
	for edge, step := range e.Steps {
		if to, met := p.find(e.State(edge)); met {
			add(to, arrow{step: step})
		}
	}
	return arrows
}
