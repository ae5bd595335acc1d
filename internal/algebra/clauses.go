package algebra

import "slices"

// A literal is twice the number of a proposition, plus one if negated.
type literal int32

const (
	always literal = 0
	never  literal = 1
	none           = -1
)

func (l literal) not() literal  { return l ^ 1 }
func (l literal) negated() bool { return l&1 == 1 }

// A clause says that one of its literals is true. The first two are watched.
type clause []literal

type proposition struct {
	atom
	level    int
	reason   clause
	activity float64
	seen     bool
}

// cases is the state of a case split that learns a clause from each contradiction.
type cases struct {
	work         *budget
	propositions []proposition
	holds        []bool
	watches      [][]clause
	trail        []literal
	// levels has the length of the trail before each decision.
	levels     []int
	propagated int
	bump       float64
}

func (c *cases) of(l literal) *proposition { return &c.propositions[l/2] }

func (c *cases) fresh(a atom) literal {
	c.work.spend(1500)
	c.propositions = append(c.propositions, proposition{atom: a})
	c.holds = append(c.holds, false, false)
	c.watches = append(c.watches, nil, nil)
	return literal(len(c.holds) - 2)
}

func (c *cases) assign(l literal, reason clause) {
	c.holds[l] = true
	c.of(l).level, c.of(l).reason = len(c.levels), reason
	c.trail = append(c.trail, l)
}

func (c *cases) backtrack(level int) {
	if level >= len(c.levels) {
		return
	}
	keep := c.levels[level]
	for _, l := range c.trail[keep:] {
		c.holds[l] = false
	}
	c.trail, c.levels, c.propagated = c.trail[:keep], c.levels[:level], min(c.propagated, keep)
}

func (c *cases) watch(cl clause) {
	c.work.spend(100 + 50*len(cl))
	if len(cl) > 1 {
		c.watches[cl[0]] = append(c.watches[cl[0]], cl)
		c.watches[cl[1]] = append(c.watches[cl[1]], cl)
	}
}

// admit adds a clause while no decision stands. It returns false if the clause cannot hold.
func (c *cases) admit(cl clause) bool {
	cl = slices.DeleteFunc(cl, func(l literal) bool { return c.holds[l.not()] })
	if len(cl) == 1 && !c.holds[cl[0]] {
		c.assign(cl[0], nil)
	}
	c.watch(cl)
	return len(cl) > 0
}

// propagate assigns what the clauses force, and returns a clause that has become false, if any.
func (c *cases) propagate() (conflict clause, found bool) {
	for ; c.propagated < len(c.trail) && !found; c.propagated++ {
		lost := c.trail[c.propagated].not()
		watching := c.watches[lost]
		if !c.work.spend(20 + 15*len(watching)) {
			break
		}
		kept := watching[:0]
		for _, cl := range watching {
			if cl[0] == lost {
				cl[0], cl[1] = cl[1], cl[0]
			}
			switch {
			case found || c.holds[cl[0]]:
			case c.rewatch(cl):
				continue
			case c.holds[cl[0].not()]:
				conflict, found = cl, true
			default:
				c.assign(cl[0], cl)
			}
			kept = append(kept, cl)
		}
		c.watches[lost] = kept
	}
	return conflict, found
}

// rewatch replaces the second literal, which is false, by one that is not.
func (c *cases) rewatch(cl clause) bool {
	for i := 2; i < len(cl); i++ {
		if !c.holds[cl[i].not()] {
			cl[1], cl[i] = cl[i], cl[1]
			c.watches[cl[1]] = append(c.watches[cl[1]], cl)
			c.work.left -= i
			return true
		}
	}
	c.work.left -= len(cl)
	return false
}

// learn resolves a false clause until one literal of its latest level is left, and goes back to
// where that literal is forced, which it returns unassigned as the first of the new clause.
// It returns nil if the clause is false without any decision.
func (c *cases) learn(conflict clause) clause {
	top := 0
	for _, l := range conflict {
		top = max(top, c.of(l).level)
	}
	if top == 0 {
		return nil
	}
	learnt := clause{never}
	open, at, resolved := 0, len(c.trail), literal(none)
	for {
		c.work.spend(10 * len(conflict))
		for _, l := range conflict {
			if p := c.of(l); l != resolved && !p.seen && p.level > 0 {
				p.seen = true
				p.activity += c.bump
				if p.level == top {
					open++
				} else {
					learnt = append(learnt, l)
				}
			}
		}
		at--
		for !c.of(c.trail[at]).seen {
			at--
		}
		resolved = c.trail[at]
		c.of(resolved).seen = false
		if open--; open == 0 {
			break
		}
		conflict = c.of(resolved).reason
	}
	learnt[0] = resolved.not()
	back := 0
	for i := 1; i < len(learnt); i++ {
		p := c.of(learnt[i])
		p.seen = false
		if p.level > back {
			back = p.level
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	c.backtrack(back)
	c.watch(learnt)
	if c.bump *= 1.05; c.bump > 1e100 {
		for i := range c.propositions {
			c.propositions[i].activity /= c.bump
		}
		c.bump = 1
	}
	return learnt
}

// undecided returns the open proposition that was most involved in recent contradictions.
func (c *cases) undecided() (best literal, found bool) {
	c.work.spend(3 * len(c.propositions))
	for l := always; int(l) < len(c.holds); l += 2 {
		if !c.holds[l] && !c.holds[l.not()] && (!found || c.of(l).activity > c.of(best).activity) {
			best, found = l, true
		}
	}
	return best, found
}
