package store

import "runtime"

// Usage is what some sets take up.
type Usage struct {
	// Tables are the bytes that a spill frees, Filters those that it does not.
	Tables, Filters int64
	// Archived is the number of states on disk.
	Archived int64
	// Spilled says that Fit moved the states to disk.
	Spilled bool
}

// Every spill adds a run that later states are checked against. With very little
// memory there would be thousands, so tables may always grow by a share of what is
// on disk, and filters are left alone, up to these sizes.
const (
	leastTables  = 16 << 20
	leastFilters = 8 << 20
)

// Fit moves the states of the sets to disk if they outgrow room, and returns what
// they took before. inParallel runs a task for every partition.
func Fit(sets []*Set, room int64, inParallel func(task func(partition int) error) error) (Usage, error) {
	u := usage(sets)
	if u.Tables <= max(room-u.Filters, min(2*u.Archived, leastTables)) {
		return u, nil
	}
	u.Spilled = true
	shrink := u.Filters > max(room/2, leastFilters)
	err := inParallel(func(partition int) error {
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
			u.Filters += p.archive.filterBytes()
			u.Archived += int64(p.archive.count)
		}
		u.Tables += 8*int64(s.arena.used) + max(joining-8*int64(s.arena.idle), 0)
	}
	return u
}
