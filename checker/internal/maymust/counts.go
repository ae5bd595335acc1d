package maymust

import (
	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// counts abstracts the collective strategy. It keeps, for each transition, its count up to depth, where the
// highest stands for that many or more. With depth 0 it keeps nothing, and any undo that fits the marking may be possible.
//
// The marking says much about the counts: round a cycle they differ by one at most. Counts that break such a law are left out.
type counts struct {
	markings *reversing.Markings
	depth    int32
	words    *words
	laws     *laws
	// A word has a count for each transition, without the zeros at its end.
	buffer []int32
}

func (c *counts) expand(n node, move func(system.Step, bool, ...node)) error {
	firings, err := c.markings.Firings(n.marking, false)
	word := c.words.all[n.history]
	for _, f := range firings {
		step, count := f.Step, int32(0)
		if step.Kind = f.Kind; int(step.Transition) < len(word) {
			count = word[step.Transition]
		}
		var targets []node
		switch {
		case c.depth == 0 || f.Irreversible:
			targets = []node{{f.To, n.history}}
		case f.Kind == system.Fire:
			targets = []node{{f.To, c.words.number(c.with(word, step.Transition, min(count+1, c.depth)))}}
		case count > 0 && count < c.depth:
			targets = []node{{f.To, c.words.number(c.with(word, step.Transition, count-1))}}
		case count > 0:
			for _, left := range []int32{count - 1, count} {
				if next := c.with(word, step.Transition, left); c.laws.allow(f.To, next, c.depth) {
					targets = append(targets, node{f.To, c.words.number(next)})
				}
			}
		}
		if len(targets) > 0 {
			move(step, f.Kind == system.Fire || c.depth > 0, targets...)
		}
	}
	return err
}

func (c *counts) with(word []int32, transition, count int32) []int32 {
	c.buffer = append(c.buffer[:0], word...)
	for len(c.buffer) <= int(transition) {
		c.buffer = append(c.buffer, 0)
	}
	c.buffer[transition] = count
	for len(c.buffer) > 0 && c.buffer[len(c.buffer)-1] == 0 {
		c.buffer = c.buffer[:len(c.buffer)-1]
	}
	return c.buffer
}
