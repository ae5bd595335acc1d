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

func withTransition(sets []transitionBits, t int, first, last uint64) []transitionBits {
	if word := int32(t / 64); len(sets) == 0 || sets[len(sets)-1].word != word {
		sets = append(sets, transitionBits{word: word})
	}
	sets[len(sets)-1].first |= first << (t % 64)
	sets[len(sets)-1].last |= last << (t % 64)
	return sets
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
			s.sources = withTransition(s.sources, t, 1, 1)
			continue
		}
		first, last := &s.places[own[0].Place], &s.places[own[len(own)-1].Place]
		first.neededBy = withTransition(first.neededBy, t, 1, 0)
		last.neededBy = withTransition(last.neededBy, t, 0, 1)
	}
}

// candidates are, word by word, the transitions whose first and whose last needed places are marked.
type candidates []struct{ first, last uint64 }

func (c candidates) add(sets []transitionBits) {
	for _, w := range sets {
		set := &c[w.word]
		set.first, set.last = set.first|w.first, set.last|w.last
	}
}

// findCandidates costs what the loaded marking touches, however many transitions there are.
func (e *expander) findCandidates() {
	for _, word := range e.candidateWords {
		e.candidates[word].first, e.candidates[word].last = 0, 0
	}
	e.candidateWords = e.candidateWords[:0]
	e.addCandidates(e.sources)
	for _, h := range e.marking {
		e.addCandidates(e.places[e.place(h)].neededBy)
	}
	slices.Sort(e.candidateWords)
}

func (e *expander) addCandidates(sets []transitionBits) {
	for _, w := range sets {
		if c := e.candidates[w.word]; c.first|c.last == 0 {
			e.candidateWords = append(e.candidateWords, w.word)
		}
	}
	e.candidates.add(sets)
}
