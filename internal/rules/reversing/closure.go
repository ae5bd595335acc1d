package reversing

import (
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
	named, read [][]scope
	// namers and readers have the transitions of each scope. Those of a unit, molecule or family, are found through its members.
	namers, readers [][]int
	families        [][]int
	set, enabled    system.WorkSet
	// frozen units have their namers in the set, and watched ones their readers as well.
	frozen, watched coverage
}

// A coverage marks what has been dealt with: units, types whose units all have, and types whose own transitions have.
type coverage struct{ units, wholeTypes, listedTypes marks }

func (a *analysis) newCoverage() coverage {
	types := len(a.net.Reversing.Types)
	return coverage{newMarks(len(a.family)), newMarks(types), newMarks(types)}
}

func (c *coverage) clear() {
	c.units.clear()
	c.wholeTypes.clear()
	c.listedTypes.clear()
}

// NewClosure implements system.Separated.
func (s separated) NewClosure() system.Closure {
	tokens, transitions := len(s.tokens), len(s.net.Transitions)
	c := &closure{
		e: s.newExpander(), named: make([][]scope, transitions), read: make([][]scope, transitions),
		namers: make([][]int, s.scopeCount()), readers: make([][]int, s.scopeCount()), families: make([][]int, tokens),
		set: system.NewWorkSet(transitions), enabled: system.NewWorkSet(transitions), frozen: s.newCoverage(), watched: s.newCoverage(),
	}
	for token, family := range s.family {
		c.families[family] = append(c.families[family], token)
	}
	for _, t := range s.live {
		c.named[t], c.read[t] = s.involved(t)
		for _, named := range c.named[t] {
			c.namers[named] = append(c.namers[named], t)
		}
		for _, read := range c.read[t] {
			c.readers[read] = append(c.readers[read], t)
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

// addAround adds, once, the transitions that lists has for the members of the unit of each token in some scopes.
func (c *closure) addAround(scopes []scope, done *coverage, lists [][]int) {
	for _, s := range scopes {
		if kind := int32(s - c.e.typeScope(0)); kind < 0 {
			c.addUnit(int32(s), done, lists)
		} else if !done.wholeTypes.has(kind) {
			done.wholeTypes.add(kind)
			for _, token := range c.e.tokensOfType(s) {
				c.addUnit(int32(token), done, lists)
			}
		}
	}
}

func (c *closure) addUnit(token int32, done *coverage, lists [][]int) {
	unit := c.e.unit(token)
	if done.units.has(unit) {
		return
	}
	done.units.add(unit)
	if c.e.memory == mergedSequence {
		for _, member := range c.families[unit] {
			c.addMember(member, done, lists)
		}
		return
	}
	for member := unit; member != none; member = c.e.nextMember[member] {
		c.addMember(int(member), done, lists)
	}
}

func (c *closure) addMember(token int, done *coverage, lists [][]int) {
	c.set.Add(lists[token]...)
	for _, kind := range c.e.types[token] {
		if !done.listedTypes.has(int32(kind)) {
			done.listedTypes.add(int32(kind))
			c.set.Add(lists[c.e.typeScope(kind)]...)
		}
	}
}

func (c *closure) freeze(token int) { c.addUnit(int32(token), &c.frozen, c.namers) }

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
	c.addAround(c.named[t], &c.frozen, c.namers)
	c.addAround(c.read[t], &c.frozen, c.namers)
}

// AddEnablers needs only one token that is out of place, as long as t has nothing to undo.
func (c *closure) AddEnablers(t int) {
	p := c.e.patternOf[t]
	if p == nil {
		return
	}
	missing := none
	for _, s := range p.slots {
		if token := p.terms[s.token]; token != none && c.e.localPlaces[token] != s.from && (missing == none || c.frozen.units.has(c.e.unit(token))) {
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
