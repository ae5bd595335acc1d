package search

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/cluster"
	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// errStopped says that the context ended while a long run was traced back, or a store was read.
var errStopped = errors.New("stopped")

const pollEvery = 1 << 12

// runTo returns the steps from the initial state to a stored one at some depth.
func (s *search) runTo(id store.ID, depth int) ([]system.Step, error) {
	tails, err := s.tailsTo([]store.ID{id}, depth, math.MaxInt)
	if err != nil {
		return nil, err
	}
	return tails[0].steps, nil
}

// A tail is the last steps of a run, and the state before them.
type tail struct {
	start system.State
	steps []system.Step
}

// tailsTo follows up to n links back from each of some states of one depth.
func (s *search) tailsTo(ends []store.ID, depth, n int) ([]tail, error) {
	reader, paths := s.states.NewReader(), make([][]store.ID, len(ends))
	for i, id := range ends {
		for at := depth; id != store.NoParent; at-- {
			if paths[i] = append(paths[i], id); len(paths[i]) > n {
				break
			}
			var err error
			if id, err = s.parentOf(reader, id, at); err != nil {
				return nil, err
			} else if (s.group != nil || len(paths[i])%pollEvery == 0) && s.stopped() != nil {
				return nil, errStopped
			}
		}
		slices.Reverse(paths[i])
	}
	return s.tailsAlong(paths)
}

func (s *search) parentOf(reader *store.Reader, id store.ID, depth int) (parent store.ID, err error) {
	parent = store.NoParent
	if id, own := s.local(id); own {
		var link store.Link
		link, err = reader.Link(id)
		parent = link.Parent()
	}
	if parent, err = s.known(parent, err); err != nil || s.checkpointer == nil || depth <= 0 || depth > s.checkpointer.namedLevels() {
		return parent, err
	}
	for _, sp := range s.checkpointer.named[depth-1] {
		if id, err := s.states.Named(parent, sp.partition, sp.from, sp.to); id != store.NoParent || err != nil {
			return s.known(s.global(id), err)
		}
	}
	return s.known(store.NoParent, nil)
}

// known returns the ID that some rank has, while the others have NoParent.
func (s *search) known(id store.ID, err error) (store.ID, error) {
	if s.group == nil {
		return id, err
	}
	s.group.Fail(err)
	ids, err := cluster.Gather(s.group, id)
	return slices.Min(ids), err
}

// tailsAlong finds the step between each two states of some paths. Their states are fetched together, since that may go through all that is on disk.
func (s *search) tailsAlong(paths [][]store.ID) ([]tail, error) {
	keys, err := s.fetch(slices.Concat(paths...))
	if err != nil {
		return nil, err
	}
	g, tails := s.newGenerator(), make([]tail, len(paths))
	g.mayTrack = true
	for i, path := range paths {
		run := keys[:len(path)]
		keys, tails[i] = keys[len(path):], tail{slices.Clone(g.load(run[0])), make([]system.Step, len(path)-1)}
		for at := 0; at < len(path)-1 && err == nil; at++ {
			g.load(run[at])
			if _, err = g.expand(system.NoArrival); err == nil {
				tails[i].steps[at] = g.stepTo(run[at+1])
			}
			if at%pollEvery == pollEvery-1 {
				err = cmp.Or(err, s.poll())
			}
		}
	}
	return tails, s.agreeOrStop(err)
}

// poll returns errStopped if the context of this rank has ended.
func (s *search) poll() error {
	if s.ctx.Err() != nil {
		return errStopped
	}
	return nil
}

// agreeOrStop is agree for an error that may be errStopped.
func (s *search) agreeOrStop(err error) error {
	if s.group == nil {
		return err
	}
	if errors.Is(err, errStopped) {
		err = nil
	}
	if err = s.group.Agree(err); err == nil && s.stopped() != nil {
		return errStopped
	}
	return err
}

// fetch returns the keys of some states, from whichever ranks have them.
func (s *search) fetch(ids []store.ID) ([]system.State, error) {
	if s.group == nil {
		return s.states.Fetch(ids, s.poll)
	}
	var own []store.ID
	for _, id := range ids {
		if id, isOwn := s.local(id); isOwn {
			own = append(own, id)
		}
	}
	keys, err := s.states.Fetch(own, s.poll)
	if err = s.agreeOrStop(err); err != nil {
		return nil, err
	}
	courier, data := newCourier(s.forest, s.ranks), []byte(nil)
	for _, key := range keys {
		data = courier.pack(data, 0, key, store.NoLink)
	}
	shares := cluster.Share(s.group, data)
	keys = make([]system.State, len(ids))
	for i, id := range ids {
		rank := int(id >> s.rankShift)
		var key store.Key
		key, _, shares[rank] = courier.unpack(shares[rank], rank)
		keys[i] = slices.Clone(key.Words)
	}
	return keys, nil
}
