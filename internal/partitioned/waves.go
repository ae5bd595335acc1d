package partitioned

import (
	"encoding/binary"
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/lts"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A wave goes back along the edges that lead to some states.
type wave struct {
	// from is emptied as the wave goes.
	from bitfield.Set
	// load, unless nil, gives what is carried from a state.
	load func(index uint32) uint64
	// arrive is called for the source of each edge.
	arrive func(index uint32, load uint64)
}

// exchangeBytes bounds what a rank sends at once, and so what it receives.
const exchangeBytes, leastForEachRank = 4 << 20, 4 << 10

// Each message begins with these flags.
const (
	hasMore = 1 << iota
	hasSent
	givesUp
)

// send carries a wave, and reports whether it went along any edge on any rank. If a rank gives up, all return false.
func (g *Graph) send(w wave, enough bool) (moved bool) {
	if g.outboxes == nil {
		g.outboxes = make([][]byte, g.group.Ranks())
	}
	reader, most := newReader(g.backwards), max(exchangeBytes/len(g.outboxes), leastForEachRank)
	state, edge := w.from.Next(0), 0
	for flags := byte(hasMore); flags&hasMore != 0; {
		for rank := range g.outboxes {
			g.outboxes[rank] = append(g.outboxes[rank][:0], 0)
		}
		flags = 0
		g.guard(g.backwards, func() {
			for ; state >= 0 && !enough; state, edge = w.from.Next(state+1), 0 {
				for sources := reader.Out(uint32(state)); edge < len(sources); edge++ {
					box := &g.outboxes[reader.Label(uint32(state), edge)]
					if len(*box) >= most {
						flags |= hasMore
						return
					}
					if *box, flags = binary.LittleEndian.AppendUint32(*box, sources[edge]), flags|hasSent; w.load != nil {
						*box = binary.LittleEndian.AppendUint64(*box, w.load(uint32(state)))
					}
				}
				w.from.Put(state, false)
			}
		})
		if enough || g.group.GivesUp() {
			flags = givesUp
		}
		for _, box := range g.outboxes {
			box[0] = flags
		}
		for _, box := range g.group.AllToAll(g.outboxes) {
			flags |= box[0]
			w.receive(g, box[1:])
		}
		if moved = moved || flags&hasSent != 0; flags&givesUp != 0 {
			return false
		}
	}
	return moved
}

func (w wave) receive(g *Graph, data []byte) {
	for len(data) > 0 {
		index, load := g.indexOf(store.Target(binary.LittleEndian.Uint32(data))), uint64(0)
		if data = data[4:]; w.load != nil {
			load, data = binary.LittleEndian.Uint64(data), data[8:]
		}
		w.arrive(index, load)
	}
}

func (g *Graph) ordered(set lts.Set) bitfield.Set {
	ordered := bitfield.NewSet(int(g.size()))
	for index := range set.Below(g.size()) {
		ordered.Put(int(index), true)
	}
	return ordered
}

// spread sends waves, each from the states that arrive returned true for in the one before, until one goes nowhere.
func (g *Graph) spread(first lts.Set, load func(uint32) uint64, arrive func(uint32, uint64) bool, enough func() bool) {
	from, next := g.ordered(first), bitfield.NewSet(int(g.size()))
	note := func(index uint32, load uint64) {
		if arrive(index, load) {
			next.Put(int(index), true)
		}
	}
	for g.send(wave{from, load, note}, enough != nil && enough()) {
		from, next = next, from
	}
}

// successors has, for each state, one that it has an edge to, as packed by loadOf, or 0.
type successors []uint64

func (g *Graph) loadOf(via successors) func(uint32) uint64 {
	if via == nil {
		return nil
	}
	return func(index uint32) uint64 {
		s := g.stateAt(index)
		return uint64(s.Rank+1)<<32 | uint64(s.ID)
	}
}

// before returns the states with an edge to a target, and puts one such target in via, unless that is nil.
func (g *Graph) before(targets lts.Set, via successors) lts.Set {
	found := g.newSet()
	g.send(wave{g.ordered(targets), g.loadOf(via), func(index uint32, target uint64) {
		if found.Add(index); via != nil {
			via[index] = target
		}
	}}, false)
	return found
}

// canReach puts in via, unless that is nil, the next state on a shortest way. It stops early once it has found until, unless that is nil.
func (g *Graph) canReach(within, targets lts.Set, via successors, until *State) lts.Set {
	found := slices.Clone(targets)
	g.spread(targets, g.loadOf(via), func(index uint32, next uint64) bool {
		if found.Has(index) || !within.Has(index) {
			return false
		}
		if found.Add(index); via != nil {
			via[index] = next
		}
		return true
	}, func() bool { return until != nil && g.owns(*until) && found.Has(g.indexOf(until.ID)) })
	return found
}

// canStay counts the edges by which each state stays within, and takes out those that are left with none.
func (g *Graph) canStay(within, ends lts.Set) lts.Set {
	staying, leaving, edges := slices.Clone(within), within.Minus(ends), make([]uint32, g.size())
	g.send(wave{g.ordered(within), nil, func(index uint32, _ uint64) {
		edges[index]++
		leaving.Remove(index)
	}}, false)
	staying = staying.Minus(leaving)
	g.spread(leaving, nil, func(index uint32, _ uint64) bool {
		if edges[index]--; edges[index] > 0 || !staying.Has(index) || ends.Has(index) {
			return false
		}
		staying.Remove(index)
		return true
	}, nil)
	return staying
}

// eachFiring passes on each edge from this rank's states that fires a transition forwards.
func (g *Graph) eachFiring(visit func(index uint32, transition int)) {
	g.guard(g.local.Graph, func() {
		indices, reader := make([]uint32, g.local.Graph.Len()), newReader(g.local.Graph)
		g.eachVisited(func(index, number uint32) { indices[number] = index })
		for number, index := range indices {
			for edge := range reader.Out(uint32(number)) {
				if label := reader.Label(uint32(number), edge); label.Kind() == system.Fire {
					visit(index, label.Transition())
				}
			}
		}
	})
}

func (g *Graph) firing(wanted int) lts.Set {
	set := g.newSet()
	g.eachFiring(func(index uint32, transition int) {
		if transition == wanted {
			set.Add(index)
		}
	})
	return set
}

// dying finds, for 64 transitions at a time, those that each state can still come to fire. A state that can
// return to the initial one can come to fire all that fire anywhere, and in many nets that is every state.
func (g *Graph) dying(transitions []int) (dying []int) {
	ahead, rest := make([]uint64, g.size()), g.sets[all]
	if g.complete {
		rest = rest.Minus(g.canReach(g.sets[all], g.sets[initial], nil, nil))
	}
	bits := make([]uint64, slices.Max(transitions)+1)
	for some := range slices.Chunk(transitions, 64) {
		clear(bits)
		clear(ahead)
		for i, t := range some {
			bits[t] |= 1 << i
		}
		var masks struct{ Fired, Lacked uint64 }
		g.eachFiring(func(index uint32, t int) {
			if t < len(bits) {
				ahead[index], masks.Fired = ahead[index]|bits[t], masks.Fired|bits[t]
			}
		})
		for index := range g.sets[open].Below(g.size()) {
			ahead[index] = ^uint64(0)
		}
		g.spread(rest, func(index uint32) uint64 { return ahead[index] }, func(index uint32, more uint64) bool {
			grows := more&^ahead[index] != 0 && rest.Has(index)
			ahead[index] |= more
			return grows
		}, nil)
		for index := range rest.Below(g.size()) {
			masks.Lacked |= ^ahead[index]
		}
		shares, err := cluster.Gather(g.group, masks)
		if g.group.Fail(err); err != nil || g.group.Stopped() != nil {
			return nil
		}
		for _, share := range shares {
			masks.Fired, masks.Lacked = masks.Fired|share.Fired, masks.Lacked|share.Lacked
		}
		for i, t := range some {
			if masks.Lacked>>i&1 != 0 || g.complete && masks.Fired>>i&1 == 0 {
				dying = append(dying, t)
			}
		}
	}
	return dying
}
