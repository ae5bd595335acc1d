package tokengame

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"

	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A Walker takes seeded runs of one net. It goes on from where it stopped, with other choices.
type Walker struct {
	*game
	ctx    context.Context
	random *rand.Rand
	// stepsLeft obeys a limit on states.
	walks, stepsLeft int64
	policy           policy
	// noise is the chance of a step that ignores the policy, as one in so many.
	noise int
	// rank is drawn anew for each run, and fired counts over all.
	rank, fired []uint32
	// promising is the length at which the run last got somewhere new. It may go on for as long again.
	promising int
	// wanders lets a run go on where its aim is out of reach.
	wanders bool
	regression
}

type policy int

const (
	evenly policy = iota
	// draining keeps to the last transition, and following to those that were enabled last.
	draining
	following
	// byRank starves some transitions, and byRarity none.
	byRank
	byRarity
	// aiming, of which there are two kinds, goes back from a formula.
	aiming
	aimingDeep
)

// NewWalker returns one that takes at most so many steps, unless that is 0.
func NewWalker(ctx context.Context, net system.Vectors, mostSteps int64) *Walker {
	w := &Walker{game: newGame(net), ctx: ctx, random: rand.New(rand.NewPCG(1, 7)), stepsLeft: cmp.Or(mostSteps, math.MaxInt64),
		rank: make([]uint32, len(net.Rules)), fired: make([]uint32, len(net.Rules))}
	w.index(net)
	return w
}

// A visitor is told of each state of each run.
type visitor interface {
	// visit reports whether to go on. In the first state, all cells count as changed.
	visit(first bool) bool
	// aim returns what to aim at now, or nil.
	aim(fresh bool) *aim
}

// longestRun bounds the memory of a run.
const longestRun = 1 << 22

// walk starts runs until so much more work is done or the visitor has seen enough. The last run may take longer.
func (w *Walker) walk(work int64, v visitor) {
	end, nextPoll := w.work+work, w.work
	for w.work < end && w.stepsLeft > 0 {
		w.restart()
		w.choosePolicy(v.aim(true) != nil)
		// Lengths go 1, 2, 1, 4, 1, 2, 1, 8 times the shortest, so each gets the same time.
		w.walks, w.promising = w.walks+1, 0
		length := min(int64(64+len(w.cells)/8)*(w.walks&-w.walks), longestRun)
		for first := true; ; first = false {
			if w.work >= nextPoll {
				if nextPoll = w.work + 1<<14; timeslice.Poll(w.ctx) != nil {
					return
				}
			}
			if w.stepsLeft--; !v.visit(first) {
				return
			}
			if len(w.run) >= min(max(int(length), 2*w.promising), longestRun) || w.work >= end+8*work || w.stepsLeft <= 0 {
				break
			}
			if t, ok := w.pick(v); !ok || !w.fire(t) {
				break
			}
		}
	}
}

func (w *Walker) choosePolicy(aimed bool) {
	w.policy, w.noise = policy(w.random.IntN(int(aiming))), []int{4, 32, math.MaxInt32}[w.random.IntN(3)]
	if aimed && w.random.IntN(2) == 0 {
		w.policy = aiming + policy(w.random.IntN(2))
	}
	for t := 0; t < len(w.rank) && w.policy == byRank; t++ {
		w.rank[t] = w.random.Uint32()
	}
}

func (w *Walker) pick(v visitor) (t int32, ok bool) {
	if len(w.enabled) == 0 {
		return 0, false
	}
	t = w.enabled[w.random.IntN(len(w.enabled))]
	switch {
	case w.policy == evenly || w.random.IntN(w.noise) == 0:
	case w.policy == draining:
		if len(w.run) > 0 && w.isEnabled(w.run[len(w.run)-1]) {
			t = w.run[len(w.run)-1]
		}
	case w.policy == following:
		t = w.enabled[len(w.enabled)-1-w.random.IntN(min(len(w.enabled), 2))]
	case w.policy == byRank:
		t = w.least(w.rank, t)
	case w.policy == byRarity:
		t = w.least(w.fired, t)
	default:
		if a := v.aim(false); a != nil {
			if aimed, ok := w.towards(a); ok {
				t = aimed
			} else if !w.wanders {
				return 0, false
			}
		}
	}
	w.fired[t]++
	return t, true
}

func (w *Walker) least(scores []uint32, best int32) int32 {
	w.work += int64(len(w.enabled) / 2)
	for _, t := range w.enabled {
		if scores[t] < scores[best] {
			best = t
		}
	}
	return best
}
