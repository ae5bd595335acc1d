package store

import (
	"cmp"
	"runtime"
)

// Usage is what some sets take up.
type Usage struct {
	// Tables are the bytes that a spill frees, Filters those that it does not.
	Tables, Filters int64
	// Archived is the number of states on disk.
	Archived int64
	// Settled says that Fit settled the states held back, and perhaps moved all to disk.
	Settled bool
	// blocks is the part of Filters that cannot be shrunk.
	blocks int64
	// heldBack is what the states take that are still to be settled.
	heldBack int64
}

// Every spill adds a run that later states are checked against. With very little
// memory there would be thousands, so tables may always grow by a share of what is
// on disk, and filters are left alone, up to these sizes.
const (
	leastTables  = 16 << 20
	leastFilters = 8 << 20
)

// The states held back get one part in so many of the room. The rest keeps recent levels, where most duplicates are.
const heldBackShare = 8

// Fit moves the states of the sets to disk if they outgrow room, and returns what
// they took before. inParallel runs a task for every partition.
func Fit(sets []*Set, room int64, inParallel func(task func(partition int) error) error) (Usage, error) {
	u := usage(sets)
	allowed := max(room-u.Filters, min(2*u.Archived, leastTables))
	if u.Tables <= allowed && (u.Archived == 0 || u.heldBack <= allowed/heldBackShare) {
		return u, nil
	}
	// Most of the states held back are on disk already, so settling them may make room enough.
	u.Settled = true
	err := inParallel(func(partition int) (err error) {
		for _, s := range sets {
			err = cmp.Or(err, s.Settle(partition))
		}
		return err
	})
	if err != nil || usage(sets).Tables <= allowed-allowed/heldBackShare/2 {
		return u, err
	}
	shrink := u.Filters > room/2 && u.Filters-u.blocks > leastFilters
	err = inParallel(func(partition int) error {
		for _, s := range sets {
			p := &s.parts[partition]
			if shrink {
				p.archive.shrinkFilters()
			}
			if err := p.spill(); err != nil {
				return err
			}
		}
		return nil
	})
	for _, s := range sets {
		s.renewTables()
	}
	if u.Tables > leastTables {
		// Otherwise the new tables would grow beside the old ones.
		runtime.GC()
	}
	return u, err
}

// usage includes what the tables will take once the states held back have joined them.
func usage(sets []*Set) (u Usage) {
	for _, s := range sets {
		var joining int64
		for i := range s.parts {
			p := &s.parts[i]
			joining += p.pending.bytes()
			u.Tables += p.recent.growth(p.pending.count) + p.pending.growth(0)
			// Settling numbers the states held back, and a spill makes the filter before it frees the table.
			u.Tables += 4*int64(p.pending.count) + bytesPerState*int64(p.recent.count+p.pending.count)
			filters, blocks := p.archive.indexBytes()
			u.Filters, u.blocks = u.Filters+filters+blocks, u.blocks+blocks
			u.Archived += int64(p.archive.count)
		}
		u.heldBack += joining
		u.Tables += 8*int64(s.arena.used) + max(joining-8*int64(s.arena.idle), 0)
	}
	return u
}
