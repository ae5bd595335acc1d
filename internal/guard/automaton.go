package guard

import (
	"encoding/binary"
	"slices"
)

// An automaton reads events, starting in state 0. Labels that its formula treats alike share a class.
type automaton struct {
	// A letter is a class, shifted left, with a bit for each of variables that stands for this event.
	variables []int
	next      [][]int32
	accepting []bool
}

// A construction builds the automaton of each subformula from those of its parts, as in Büchi's theorem.
type construction struct {
	// samples has a label of each class.
	samples []int
	room    int
}

// mostEffort bounds the construction for one formula, and mostVariables those that are free at once.
const mostEffort, mostVariables = 40_000_000, 6

// newAutomaton also gives the class of each label. It fails if f compares two counts, or if the automaton is too large.
func (m *Monitor) newAutomaton(f *Formula) (a automaton, classOf byLabel, ok bool) {
	labels := len(m.Labels)
	if f.any(mixesSigns) {
		return a, classOf, false
	}
	// The labels before the first that is not named are the first classes, so the number of that label is its class too.
	samples, other := f.namedLabels()
	if f.any(func(part *Formula) bool { return part.Op == SameLabel }) {
		samples = make([]int, labels)
		for label := range samples {
			samples[label] = label
		}
	} else if other < labels {
		samples = slices.Insert(samples, other, other)
	}
	c, classes := construction{samples: samples, room: mostEffort}, map[int]int64{}
	for class, label := range samples {
		classes[label] = int64(class)
	}
	shape := string(f.appendShape(binary.AppendUvarint(nil, uint64(len(samples))), classes))
	if a, ok = m.automata[shape]; !ok {
		if a = c.build(f); c.room <= 0 {
			a = automaton{}
		}
		m.automata[shape] = a
	}
	return a, newByLabel(labels, classes, int64(other)), a.next != nil
}

// appendShape writes f with classes for its labels. The guards of a family of transitions mostly have one shape, and so one automaton.
func (f *Formula) appendShape(shape []byte, classes map[int]int64) []byte {
	for _, n := range [...]int64{int64(f.Op), int64(f.X), int64(f.Y), f.Bound, int64(len(f.Args)), int64(len(f.Terms))} {
		shape = binary.AppendVarint(shape, n)
	}
	if f.Op == HasLabel {
		shape = binary.AppendVarint(shape, classes[f.Label])
	}
	for _, arg := range f.Args {
		shape = arg.appendShape(shape, classes)
	}
	for _, term := range f.Terms {
		shape = term.Body.appendShape(binary.AppendVarint(binary.AppendVarint(shape, term.Factor), int64(term.X)), classes)
	}
	return shape
}

// An event is a letter as every subformula can read it.
type event struct {
	class     int
	variables []int
}

func (a *automaton) after(state int32, e event) int32 {
	letter := e.class << len(a.variables)
	for bit, x := range a.variables {
		if slices.Contains(e.variables, x) {
			letter |= 1 << bit
		}
	}
	return a.next[state][letter]
}

// A machine has lists of numbers for states. step changes one in place.
type machine struct {
	size    int
	step    func(state []int32, e event)
	accepts func(state []int32) bool
}

func (c *construction) build(f *Formula) automaton {
	var parts []automaton
	for _, part := range f.parts() {
		if parts = append(parts, c.build(part)); c.room <= 0 {
			return automaton{}
		}
	}
	switch f.Op {
	case And, Or, Not:
		return c.tabulate(f, combining(f.Op, parts))
	case AtLeast:
		return c.tabulate(f, counting(f, parts))
	default:
		return c.tabulate(f, c.relating(f))
	}
}

func combining(op Op, parts []automaton) machine {
	return machine{len(parts), func(state []int32, e event) {
		for i := range parts {
			state[i] = parts[i].after(state[i], e)
		}
	}, func(state []int32) bool {
		for i, part := range parts {
			if part.accepting[state[i]] != (op == And) {
				return op == Or
			}
		}
		return op != Or
	}}
}

// relating notes the classes of the two events, and whether Y came first.
func (c *construction) relating(f *Formula) machine {
	const ofX, ofY, inverted = 0, 1, 2
	return machine{3, func(state []int32, e event) {
		if slices.Contains(e.variables, f.X) {
			state[ofX] = int32(e.class + 1)
		}
		if f.Op != HasLabel && slices.Contains(e.variables, f.Y) {
			if state[ofY] = int32(e.class + 1); state[ofX] == 0 {
				state[inverted] = 1
			}
		}
	}, func(state []int32) bool {
		if f.Op == HasLabel {
			return c.samples[state[ofX]-1] == f.Label
		}
		return f.Op == SameLabel && state[ofX] == state[ofY] || f.Op == NotAfter && state[inverted] == 0
	}}
}

// counting keeps, for each term, the state of its body with the variable not yet placed, and
// how many of the earlier placings have led to each state. Counts past the bound make no difference.
func counting(f *Formula, bodies []automaton) machine {
	size, enough := 0, int32(min(max(f.Bound, 1-f.Bound), 1<<30))
	for _, body := range bodies {
		size += 1 + len(body.next)
	}
	return machine{size, func(state []int32, e event) {
		for i, body := range bodies {
			counts := state[1 : 1+len(body.next)]
			before := slices.Clone(counts)
			clear(counts)
			for q, count := range before {
				to := body.after(int32(q), e)
				counts[to] = min(counts[to]+count, enough)
			}
			placed := body.after(state[0], event{e.class, append(slices.Clip(e.variables), f.Terms[i].X)})
			counts[placed], state[0] = min(counts[placed]+1, enough), body.after(state[0], e)
			for q := range counts {
				if !body.accepting[q] && !slices.ContainsFunc(body.next[q], func(to int32) bool { return int(to) != q }) {
					counts[q] = 0
				}
			}
			state = state[1+len(counts):]
		}
	}, func(state []int32) bool {
		var sum int64
		for i, body := range bodies {
			for q, accepting := range body.accepting {
				if accepting {
					sum += f.Terms[i].Factor * int64(state[1+q])
				}
			}
			state = state[1+len(body.next):]
		}
		return sum >= f.Bound
	}}
}

func keyOf(state []int32) string {
	var key []byte
	for _, n := range state {
		key = binary.AppendVarint(key, int64(n))
	}
	return string(key)
}

// tabulate runs a machine on all words that place each free variable of f once, and rejects the others.
func (c *construction) tabulate(f *Formula, m machine) automaton {
	a := automaton{variables: f.free()}
	if len(a.variables) > mostVariables {
		c.room = 0
	}
	// A state ends with the variables placed so far. nil is where the rejected words stay.
	states, numbers := [][]int32{make([]int32, m.size+1)}, map[string]int32{}
	numbers[keyOf(states[0])] = 0
	for all := int32(1)<<len(a.variables) - 1; len(a.next) < len(states) && c.room > 0; {
		from := states[len(a.next)]
		row := make([]int32, len(c.samples)<<len(a.variables))
		for letter := range row {
			var to []int32
			if placing := int32(letter) & all; from != nil && from[m.size]&placing == 0 {
				e := event{class: letter >> len(a.variables)}
				for bit, x := range a.variables {
					if placing>>bit&1 != 0 {
						e.variables = append(e.variables, x)
					}
				}
				to = slices.Clone(from)
				m.step(to, e)
				to[m.size] |= placing
			}
			key := keyOf(to)
			if _, known := numbers[key]; !known {
				numbers[key], states = int32(len(states)), append(states, to)
			}
			row[letter] = numbers[key]
		}
		c.room -= len(row) * (m.size + 16)
		a.next, a.accepting = append(a.next, row), append(a.accepting, from != nil && from[m.size] == all && m.accepts(from))
	}
	return c.minimal(a)
}

// minimal merges the states that accept the same words, by Moore's algorithm.
func (c *construction) minimal(a automaton) automaton {
	blocks, merged := make([]int32, len(a.next)), automaton{}
	for before := -1; before < len(merged.next) && c.room > 0; {
		before, merged = len(merged.next), automaton{variables: a.variables}
		refined, numbers := make([]int32, len(blocks)), map[string]int32{}
		for q, row := range a.next {
			targets := make([]int32, len(row))
			for letter, to := range row {
				targets[letter] = blocks[to]
			}
			key := keyOf(targets) + map[bool]string{true: "+", false: "-"}[a.accepting[q]]
			if _, known := numbers[key]; !known {
				numbers[key], merged.next, merged.accepting = int32(len(numbers)), append(merged.next, targets), append(merged.accepting, a.accepting[q])
			}
			refined[q] = numbers[key]
			c.room -= len(row) + 16
		}
		blocks = refined
	}
	return merged
}
