package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// separated is a system with stubborn sets, and perhaps with symmetry.
type separated struct {
	untabled
	of       *System
	symmetry *symmetry
}

// Separated implements system.Reducible. Backtracking orders all steps, so none are independent.
func (s *System) Separated(symmetric bool, named []int) (system.Separated, bool) {
	if s.memory == sequence || s.memory == lastOccurrence {
		return nil, false
	}
	sep := separated{untabled: newUntabled(s.analysis, s.memory, 0), of: s}
	if symmetric && (s.memory == nothing || s.memory == counts) {
		sep.symmetry = s.analysis.findSymmetry(named)
	}
	return sep, sep.symmetry != nil
}

func (s separated) FirstBound() int { return s.of.FirstBound() }

func (s separated) Bounded(maxFires int) system.System {
	s.untabled = newUntabled(s.analysis, s.memory, maxFires)
	return s
}

func (s separated) NewExpander() system.Expander {
	if s.symmetry != nil {
		return s.symmetry.newSorter(s.machine)
	}
	return s.newExpander()
}

// A closure rests on this: nothing about a molecule changes until a step, forward or undo,
// names one of its tokens. Out of causal order the history also orders steps whose tokens
// could come to share a molecule, so there a whole family counts as one.
type closure struct {
	e *expander
	// For each transition, named has the tokens it may name and read those it only asks about.
	named, read [][]int
	// For each unit, molecule or family, namers and readers are found through its members.
	namers, readers [][]int
	families        [][]int
	set, enabled    system.WorkSet
	// frozen units have their namers in the set, and watched ones their readers as well.
	frozen, watched marks
}

// NewClosure implements system.Separated.
func (s separated) NewClosure() system.Closure {
	tokens, transitions := len(s.tokens), len(s.net.Transitions)
	c := &closure{
		e: s.newExpander(), named: make([][]int, transitions), read: make([][]int, transitions),
		namers: make([][]int, tokens), readers: make([][]int, tokens), families: make([][]int, tokens),
		set: system.NewWorkSet(transitions), enabled: system.NewWorkSet(transitions), frozen: newMarks(tokens), watched: newMarks(tokens),
	}
	for token, family := range s.family {
		c.families[family] = append(c.families[family], token)
	}
	for _, t := range s.live {
		c.named[t], c.read[t] = s.involved(t)
		for _, token := range c.named[t] {
			c.namers[token] = append(c.namers[token], t)
		}
		for _, token := range c.read[t] {
			c.readers[token] = append(c.readers[token], t)
		}
	}
	return c
}

func (c *closure) Load(s system.State, next *system.Successors) {
	c.e.load(s)
	c.enabled.SetToEnabled(next)
}

func (c *closure) Clear() {
	c.set.Clear()
	c.frozen.clear()
	c.watched.clear()
}

func (c *closure) Add(t int)      { c.set.Add(t) }
func (c *closure) Has(t int) bool { return c.set.Has(t) }

func (c *closure) unit(token int) int32 {
	if c.e.memory == mergedSequence {
		return c.e.family[token]
	}
	return c.e.molecule[token]
}

// addAround adds, once, the transitions that lists has for the members of each token's unit.
func (c *closure) addAround(tokens []int, done *marks, lists [][]int) {
	for _, token := range tokens {
		unit := c.unit(token)
		if done.has(unit) {
			continue
		}
		done.add(unit)
		if c.e.memory == mergedSequence {
			for _, member := range c.families[unit] {
				c.set.Add(lists[member]...)
			}
			continue
		}
		for member := unit; member != none; member = c.e.nextMember[member] {
			c.set.Add(lists[member]...)
		}
	}
}

func (c *closure) freeze(tokens ...int) { c.addAround(tokens, &c.frozen, c.namers) }

func (c *closure) AddChangers(q petri.Quantity, _ bool) {
	switch q.Kind {
	case petri.TokenIn:
		c.freeze(q.Token)
	case petri.BondIn, petri.Bonded, petri.Together:
		c.freeze(q.Bond.A)
	case petri.Fired:
		c.set.Add(q.Transition)
	default:
		for token := range c.e.tokens {
			if q.Kind == petri.AtInitial || c.e.localPlaceOf(token, q.Place) != impossible {
				c.freeze(token)
			}
		}
	}
}

func (c *closure) AddDisablers(t int) {
	c.freeze(c.named[t]...)
	c.freeze(c.read[t]...)
}

// AddEnablers needs only one token that is out of place, as long as t has nothing to undo.
func (c *closure) AddEnablers(t int) {
	p := c.e.patternOf[t]
	if p == nil {
		return
	}
	missing := none
	for _, s := range p.slots {
		if token := p.terms[s.token]; token != none && c.e.localPlaces[token] != s.from && (missing == none || c.frozen.has(c.unit(int(token)))) {
			missing = int(token)
		}
	}
	if missing == none || c.e.fires[p.number] > 0 {
		c.AddDisablers(t)
	} else {
		c.freeze(missing)
	}
}

func (c *closure) Close(limit int) (enabled int) {
	for t, ok := c.set.Next(); ok; t, ok = c.set.Next() {
		if !c.enabled.Has(t) {
			c.AddEnablers(t)
			continue
		}
		if enabled++; enabled >= limit {
			break
		}
		// Its other bindings and its undo must stay as they are too.
		c.AddDisablers(t)
		c.addAround(c.named[t], &c.watched, c.readers)
	}
	return enabled
}

// involved lists the tokens that a transition may name, and those that it only asks about.
func (a *analysis) involved(transition int) (named, read []int) {
	t := &a.net.Transitions[transition]
	for _, arc := range t.In {
		for _, term := range arc.Named.Tokens {
			named = append(named, a.candidates(t, term)...)
		}
		absent := slices.Clone(arc.Named.AbsentTokens)
		for _, bond := range arc.Named.AbsentBonds {
			absent = append(absent, bond.A, bond.B)
		}
		for _, term := range absent {
			read = append(read, a.candidates(t, term)...)
		}
	}
	for _, condition := range []*petri.Condition{t.Reversing.When, t.Reversing.UndoWhen} {
		if condition != nil {
			read = append(read, condition.Reads()...)
		}
	}
	slices.Sort(named)
	return slices.Compact(named), read
}
