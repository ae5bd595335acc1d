package timed

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/enabling"
)

// transitionBits are one word of two sets of transitions.
type transitionBits struct {
	word        int32
	first, last uint64
}

// transitionSets are two sets of transitions. The first word stands apart, since in most nets it is all.
type transitionSets struct {
	first, last uint64
	further     []transitionBits
}

// add takes the transitions in order.
func (s *transitionSets) add(t int, first, last uint64) {
	word, first, last := int32(t/64), first<<(t%64), last<<(t%64)
	if word == 0 {
		s.first, s.last = s.first|first, s.last|last
	} else if n := len(s.further); n > 0 && s.further[n-1].word == word {
		s.further[n-1].first |= first
		s.further[n-1].last |= last
	} else {
		s.further = append(s.further, transitionBits{word, first, last})
	}
}

// indexNeeds files each transition under the first and the last place that it needs, passing over those that very many need.
func (s *System) indexNeeds() {
	needs := make([][]enabling.Condition[struct{}], len(s.rules))
	for t, r := range s.rules {
		for _, need := range r.needs {
			needs[t] = append(needs[t], enabling.Condition[struct{}]{Place: int(need.key)})
		}
	}
	for t, own := range enabling.Followed(len(s.places), needs) {
		if len(own) == 0 {
			s.sources.add(t, 1, 1)
			continue
		}
		s.places[own[0].Place].neededBy.add(t, 1, 0)
		s.places[own[len(own)-1].Place].neededBy.add(t, 0, 1)
	}
}

// candidates are the transitions whose first and last needed places are marked. Finding
// them costs what the marked places touch, however many transitions there are.
type candidates struct {
	// sets has a word for every 64 transitions, and words lists in order those that need not be empty.
	sets  []transitionBits
	words []int32
}

func newCandidates(transitions int) candidates {
	return candidates{make([]transitionBits, transitions/64+1), []int32{0}}
}

func (c *candidates) in(word int32) uint64 { return c.sets[word].first & c.sets[word].last }

// findCandidates finds those of the loaded marking.
func (e *expander) findCandidates() {
	first, last := e.sources.first, e.sources.last
	for _, h := range e.marking {
		needing := &e.places[e.place(h)].neededBy
		first, last = first|needing.first, last|needing.last
	}
	if e.candidates.sets[0] = (transitionBits{0, first, last}); len(e.candidates.sets) > 1 {
		e.findFurther(e.marking)
	}
}

// findFurther finds the candidates past the first word.
func (e *expander) findFurther(marking []ageGroup) {
	c := &e.candidates
	for _, word := range c.words[1:] {
		c.sets[word] = transitionBits{}
	}
	c.words = c.words[:1]
	c.add(e.sources.further)
	for _, h := range marking {
		c.add(e.places[e.place(h)].neededBy.further)
	}
	slices.Sort(c.words)
}

func (c *candidates) add(sets []transitionBits) {
	for _, w := range sets {
		set := &c.sets[w.word]
		if set.first|set.last == 0 {
			c.words = append(c.words, w.word)
		}
		set.first, set.last = set.first|w.first, set.last|w.last
	}
}
