package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An agenda has the patterns that are worth trying. Each of the others watches one thing that must
// change before it can have a step, as a clause watches a literal in a SAT solver.
type agenda struct {
	// entries are in the order of their steps: ground patterns, open ones, and mirrors.
	entries []*pattern
	due     bitfield.Set
	// watchers has the first entry that waits for each event, and nextWatcher links the others.
	watchers    map[event]int32
	nextWatcher []int32
	// pooled has the ranks in each pool, in order.
	pooled [][]int32
}

// An event is a change that patterns may wait for.
type event struct {
	kind eventKind
	// of is a token, the bit of a bond, a pool or the number of a pattern.
	of    int32
	place localPlace
}

type eventKind int32

const (
	noEvent eventKind = iota
	tokenArrives
	tokenMoves
	bondFlips
	poolFills
	tallyChanges
	// never does not happen.
	never
)

func (m *machine) newAgenda() agenda {
	var ground, mirrors []*pattern
	for _, p := range m.patterns {
		if p.ground != nil {
			ground = append(ground, p)
		}
		if p.mirror != nil {
			mirrors = append(mirrors, p.mirror)
		}
	}
	a := agenda{entries: slices.Concat(ground, m.open, mirrors), watchers: map[event]int32{}, pooled: make([][]int32, len(m.pools))}
	a.due, a.nextWatcher = bitfield.NewSet(len(a.entries)), make([]int32, len(a.entries))
	for i := range a.entries {
		a.due.Put(i, true)
	}
	return a
}

func (a *agenda) watch(entry int, awaited event) {
	a.due.Put(entry, false)
	a.nextWatcher[entry] = none
	if first, watched := a.watchers[awaited]; watched {
		a.nextWatcher[entry] = first
	}
	a.watchers[awaited] = int32(entry)
}

func (a *agenda) announce(happened event) {
	entry, watched := a.watchers[happened]
	if !watched {
		return
	}
	delete(a.watchers, happened)
	for ; entry != none; entry = a.nextWatcher[entry] {
		a.due.Put(int(entry), true)
	}
}

// relocate reads the place of a token again.
func (e *expander) relocate(token int32) {
	a, from, to := &e.index.agenda, e.localPlaces[token], localPlace(e.tokens[token].field.Get(e.state))
	if from == to {
		return
	}
	e.localPlaces[token] = to
	a.announce(event{tokenArrives, token, to})
	a.announce(event{kind: tokenMoves, of: token})
	for _, kind := range e.types[e.tokens[token].index] {
		d := e.domains[kind]
		if left, ok := e.pools[pool{d, from}]; ok {
			at, _ := slices.BinarySearch(a.pooled[left], d.rankOf[token])
			a.pooled[left] = slices.Delete(a.pooled[left], at, at+1)
		}
		if joined, ok := e.pools[pool{d, to}]; ok {
			at, _ := slices.BinarySearch(a.pooled[joined], d.rankOf[token])
			a.pooled[joined] = slices.Insert(a.pooled[joined], at, d.rankOf[token])
			a.announce(event{kind: poolFills, of: joined})
		}
	}
}

// addDue adds the steps of the patterns on the agenda.
func (e *expander) addDue(out *system.Successors) {
	a := &e.index.agenda
	for entry := a.due.Next(0); entry >= 0; entry = a.due.Next(entry + 1) {
		p := a.entries[entry]
		awaited := e.awaited(p)
		switch {
		case awaited.kind != noEvent:
		case p.ground == nil:
			e.match(p, out)
		default:
			awaited = e.tryWatching(p.ground, out)
		}
		if awaited.kind != noEvent {
			a.watch(entry, awaited)
		}
	}
}

// awaited returns an event without which the arcs of a pattern allow no step, if it finds one.
func (e *expander) awaited(p *pattern) event {
	if p.kind == system.Undo && e.memory == counts && e.fires[p.number] == 0 {
		return event{kind: tallyChanges, of: p.number}
	}
	for _, s := range p.slots {
		if token := p.terms[s.token]; token != none && e.localPlaces[token] != s.from {
			return event{tokenArrives, token, s.from}
		}
	}
	for i := range p.plan {
		if source := p.plan[i].pool; len(e.index.pooled[source]) == 0 {
			return event{kind: poolFills, of: source}
		}
	}
	if p.ground == nil {
		return event{}
	}
	switch o := e.obstacle(p.ground); o.kind {
	case tokenPresent:
		return event{kind: tokenMoves, of: o.at}
	case bondMissing, bondUnlisted:
		return event{kind: bondFlips, of: o.at}
	}
	return event{}
}

// tryWatching is try. If the condition was false and asked for the place of one token at most, it returns what could change that.
func (e *expander) tryWatching(r *rule, out *system.Successors) event {
	tries := e.tries
	e.asked, e.refused = event{kind: never}, false
	if e.try(r, out); !e.refused || e.asked.kind == noEvent {
		return event{}
	}
	// The effort must not show whether the rule was already watching.
	e.tries = tries
	return e.asked
}
