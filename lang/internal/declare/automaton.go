package declare

import (
	"slices"
	"strconv"

	"github.com/rpncheck/rpncheck/internal/source"
)

const (
	// mostStates bounds the automaton of one constraint, before it is minimised.
	mostStates = 10_000
	// mostRefinement bounds the work of minimising, which only saves room.
	mostRefinement = 20_000_000
	// barred is the successor for an activity that cannot occur.
	barred = -1
)

// An automaton is deterministic, and starts in state 0.
type automaton struct {
	name string
	// letters gives each activity its column of next. Activities that are treated alike share one.
	letters []int
	next    [][]int
	accepts []bool
}

// classify numbers the distinct keys in the order in which they come.
func classify[K comparable](keys []K) []int {
	numbers, classes := map[K]int{}, make([]int, len(keys))
	for i, key := range keys {
		if _, known := numbers[key]; !known {
			numbers[key] = len(numbers)
		}
		classes[i] = numbers[key]
	}
	return classes
}

// firsts returns the first member of each class that classify made.
func firsts(classes []int) (members []int) {
	for i, class := range classes {
		if class == len(members) {
			members = append(members, i)
		}
	}
	return members
}

// explore returns the automaton of the states that step reaches, or nil if they are more than limit.
func explore[S comparable](letters []int, start S, limit int, accepts func(S) bool, step func(state S, activity int) (S, bool)) *automaton {
	a, states, numbers, samples := &automaton{letters: letters}, []S{start}, map[S]int{start: 0}, firsts(letters)
	for i := 0; i < len(states); i++ {
		row := slices.Repeat([]int{barred}, len(samples))
		for letter, activity := range samples {
			if to, possible := step(states[i], activity); possible {
				if _, known := numbers[to]; !known {
					numbers[to], states = len(states), append(states, to)
				}
				row[letter] = numbers[to]
			}
		}
		if len(states) > limit {
			return nil
		}
		a.next, a.accepts = append(a.next, row), append(a.accepts, accepts(states[i]))
	}
	return a
}

func (a *automaton) step(state, activity int) int { return a.next[state][a.letters[activity]] }

// trim bars the steps after which no run is accepted.
func (a *automaton) trim() {
	before, useful := make([][]int, len(a.next)), slices.Clone(a.accepts)
	var queue []int
	for from, row := range a.next {
		for _, to := range row {
			if to != barred {
				before[to] = append(before[to], from)
			}
		}
		if useful[from] {
			queue = append(queue, from)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		for _, from := range before[queue[0]] {
			if !useful[from] {
				useful[from], queue = true, append(queue, from)
			}
		}
	}
	for _, row := range a.next {
		for letter, to := range row {
			if to != barred && !useful[to] {
				row[letter] = barred
			}
		}
	}
}

// minimal joins the states that allow and accept the same runs, by Moore's refinement.
func (a *automaton) minimal(report *source.Report) *automaton {
	classes, keys := classify(a.accepts), make([]string, len(a.next))
	var key []byte
	for work, stable := 0, false; !stable; work += len(a.next) * (len(a.next[0]) + 10) {
		if work > mostRefinement {
			return a
		}
		for state, row := range a.next {
			report.Poll()
			key = strconv.AppendInt(key[:0], int64(classes[state]), 10)
			for _, to := range row {
				if to != barred {
					to = classes[to]
				}
				key = strconv.AppendInt(append(key, ' '), int64(to), 10)
			}
			keys[state] = string(key)
		}
		finer := classify(keys)
		classes, stable = finer, slices.Equal(classes, finer)
	}
	samples := firsts(classes)
	return explore(a.letters, 0, len(a.next), func(state int) bool { return a.accepts[state] }, func(state, activity int) (int, bool) {
		if to := a.step(state, activity); to != barred {
			return samples[classes[to]], true
		}
		return barred, false
	})
}

// product runs two automata side by side, or is nil above limit. It is not trimmed, so a conflict between
// the two is still a dead end.
func product(report *source.Report, a, b *automaton, limit int) *automaton {
	pairs := make([][2]int, len(a.letters))
	for activity := range pairs {
		pairs[activity] = [2]int{a.letters[activity], b.letters[activity]}
	}
	both := explore(classify(pairs), [2]int{}, limit, func(s [2]int) bool { return a.accepts[s[0]] && b.accepts[s[1]] },
		func(s [2]int, activity int) ([2]int, bool) {
			report.Poll()
			s = [2]int{a.step(s[0], activity), b.step(s[1], activity)}
			return s, s[0] != barred && s[1] != barred
		})
	if both == nil {
		return nil
	}
	both = both.minimal(report)
	both.name = "joint"
	return both
}

// ignores reports whether an activity is always allowed and never changes the state.
func (a *automaton) ignores(activity int) bool {
	for state := range a.next {
		if a.step(state, activity) != state {
			return false
		}
	}
	return true
}

// counter is the automaton of Existence, Absence or Exactly.
func (c Constraint) counter(activities int) *automaton {
	counted := make([]bool, activities)
	for _, activity := range c.sets[0] {
		counted[activity] = true
	}
	accepts := func(count int64) bool { return c.kind == "absence" || count == c.N }
	return explore(classify(counted), 0, mostStates, accepts, func(count int64, activity int) (int64, bool) {
		if counted[activity] {
			count++
		}
		return min(count, c.N), c.kind == "existence" || count < c.N || count == c.N && c.kind == "exactly"
	})
}

// automata returns one automaton for each part of c, or nil if one is too large.
func (c Constraint) automata(report *source.Report, activities int) (parts []*automaton) {
	if c.template.counted {
		parts = append(parts, c.counter(activities))
	} else {
		for _, f := range c.meaning().conjuncts() {
			if parts = append(parts, translate(report, f, activities)); parts[len(parts)-1] == nil {
				break
			}
		}
	}
	if slices.Contains(parts, nil) {
		return nil
	}
	for _, part := range parts {
		part.name = source.Clip(c.Name, 80)
	}
	return parts
}
