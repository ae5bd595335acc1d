package search

import (
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A generator goes from the key of a state to those of its successors, for one goroutine. A short state is its
// own key and is expanded whole. A long one is held by a cursor, and where the system allows it, tracked.
type generator struct {
	sys system.System
	// forest is nil if every state is its own key.
	forest *tree.Forest
	// mayTrack says that nobody reads the states that the steps lead to.
	mayTrack bool

	state system.State
	next  system.Successors
	// long says that the cursor holds the state, and tracked that next has changes in place of states.
	long, tracked bool

	// These are made on first use.
	expander system.Expander
	pruner   system.Pruner
	tracker  system.Tracker
	cursor   *tree.Cursor
	// untracked says that the system has no tracker.
	untracked bool
}

// use switches to the same system in a wider packing.
func (g *generator) use(sys system.System) {
	g.sys, g.expander, g.pruner, g.tracker = sys, nil, nil, nil
}

func (g *generator) needCursor() *tree.Cursor {
	if g.cursor == nil {
		g.cursor = g.forest.NewCursor()
	}
	return g.cursor
}

// load makes the state with this key the current one, and returns it.
func (g *generator) load(key system.State) system.State {
	if g.state, g.long = key, g.forest != nil && !tree.IsFlat(key); g.long {
		g.needCursor().MoveTo(key)
		g.state = g.cursor.State()
	}
	return g.state
}

// expand finds the steps of the current state, and returns the work of that.
func (g *generator) expand(last system.Arrival) (work int64, err error) {
	g.next.Reset()
	if g.tracked = g.long && g.mayTrack && g.needTracker(); g.tracked {
		err = g.tracker.Track(g.state, g.cursor.Drain(), last, &g.next)
		return g.next.Work(nil), err
	}
	if g.expander == nil {
		g.expander = g.sys.NewExpander()
		g.pruner, _ = g.expander.(system.Pruner)
	}
	if g.pruner != nil {
		err = g.pruner.ExpandAfter(g.state, last, &g.next)
	} else {
		err = g.expander.Expand(g.state, &g.next)
	}
	return g.next.Work(g.state), err
}

func (g *generator) needTracker() bool {
	if g.tracker == nil && !g.untracked {
		if tracked, ok := g.sys.(system.Tracked); ok {
			g.tracker = tracked.NewTracker()
			g.cursor.Rewind()
		}
		g.untracked = g.tracker == nil
	}
	return !g.untracked
}

// mayPrune reports whether the arrival in the current state can make a difference.
func (g *generator) mayPrune() bool { return g.long || g.pruner != nil || g.expander == nil }

func (g *generator) allFlat() bool {
	return g.forest == nil || !g.tracked && g.forest.AllFlat(g.next.Rows())
}

// keyOf returns the key of any state, which is valid until the next call.
func (g *generator) keyOf(state system.State) store.Key {
	if g.forest == nil {
		return store.KeyOf(state)
	}
	return g.needCursor().KeyOf(state)
}

// successor returns the key of the state that a step leads to, which is valid until the next call.
func (g *generator) successor(i int) store.Key {
	if g.tracked {
		return g.cursor.KeyAfter(g.next.Changes(i))
	}
	return g.keyOf(g.next.State(i))
}

// addSuccessors puts them all in a batch.
func (g *generator) addSuccessors(batch *store.Batch, parent store.ID) {
	if g.allFlat() {
		batch.AddAll(&g.next, parent)
		return
	}
	for i, step := range g.next.Steps {
		batch.AddKey(g.successor(i), store.NewLink(parent, system.ArrivalBy(step)))
	}
}

// stepTo returns the first step of the current state that leads to the one with this key.
func (g *generator) stepTo(key system.State) system.Step {
	i := 0
	for !system.Equal(g.successor(i).Words, key) {
		i++
	}
	return g.next.Steps[i]
}
