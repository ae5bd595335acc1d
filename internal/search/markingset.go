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

// NewMarkingSet holds some markings, of which there must be one, in the form of system.Marker.
func NewMarkingSet(markings []system.State) *MarkingSet {
	m := &MarkingSet{disk: &store.Disk{}}
	m.set = store.NewSet(store.Shape{Width: len(markings[0])}, m.disk)
	for _, marking := range markings {
		m.set.Admit(marking, store.NoLink)
	}
	return m
}

// CollectMarkings searches like Within and keeps the markings. It returns nil unless it has them all.
func CollectMarkings(ctx context.Context, sys system.System, opts Options) (*MarkingSet, error) {
	m := &MarkingSet{disk: &store.Disk{}}
	var closeErr error
	out, err := Within(ctx, sys, Query{keep: func(set *store.Set, disk *store.Disk) {
		closeErr = errors.Join(closeErr, m.Close())
		m.set, m.disk = set, disk
	}}, opts)
	if err = errors.Join(err, closeErr); err != nil || !out.Complete {
		return nil, errors.Join(err, m.Close())
	}
	return m, nil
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
