package search

import (
	"context"
	"errors"
	"sync"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A MarkingSet holds the markings that a search visited. Close it when done.
type MarkingSet struct {
	set  *store.Set
	disk *store.Disk
}

// CollectMarkings searches like Within and keeps the markings.
func CollectMarkings(ctx context.Context, sys system.System, opts Options) (*MarkingSet, Outcome, error) {
	m := &MarkingSet{disk: &store.Disk{}}
	var closeErr error
	out, err := Within(ctx, sys, Query{keep: func(set *store.Set, disk *store.Disk) {
		closeErr = errors.Join(closeErr, m.Close())
		m.set, m.disk = set, disk
	}}, opts)
	if err = errors.Join(err, closeErr); err != nil {
		return nil, out, errors.Join(err, m.Close())
	}
	return m, out, nil
}

// Lacks is the Goal of a state, in any system of the same net, whose marking is not in the set.
func (m *MarkingSet) Lacks(sys system.System) system.Predicate {
	marker := sys.(system.Marker)
	buffers := sync.Pool{New: func() any { return new(system.State) }}
	return func(s system.State, _ *system.Successors) (bool, error) {
		marking := buffers.Get().(*system.State)
		defer buffers.Put(marking)
		*marking = marker.AppendMarking((*marking)[:0], s)
		has, err := m.set.Contains(*marking)
		return !has, err
	}
}

// Close removes what the set had moved to disk.
func (m *MarkingSet) Close() error { return m.disk.Close() }
