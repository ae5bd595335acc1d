package store

import (
	"cmp"
	"runtime"
)

// Usage is what some sets take up.
type Usage struct {
	// Tables are the bytes that a spill can free, and Index those that find states on disk.
	Tables, Index int64
	// Archived is the number of states on disk.
	Archived int64
	// Settled says that Fit settled the states held back, and perhaps moved states to disk.
	Settled bool

	// held is all that the tables have taken from the system, and heldBack what the states take that are still to be settled.
	held, heldBack int64
	// crowded says that some table is running out of numbers.
	crowded bool
}

// With very little memory there would be a spill for every few states. So tables may always
// grow by a share of what is on disk, and the index is left alone, up to these sizes.
const (
	leastTables = 16 << 20
	leastIndex  = 8 << 20
)

// Once there are states on disk, the index gets indexPercent of the room, and the states held back
// one part in heldBackShare of the rest. A spill leaves one state in keptShare, since most duplicates are of recent ones.
const indexPercent, heldBackShare, keptShare = 35, 5, 4

// mostInTable leaves a slot some bits of the hash, whatever is added between two calls of Fit.
const mostInTable = 1 << 28

// Fit moves states of the sets to disk if they outgrow room, and returns what
// they took before. inParallel runs a task for every partition, on so many workers.
func Fit(sets []*Set, room int64, workers int, inParallel func(task func(partition int) error) error) (Usage, error) {
	u := usage(sets, workers)
	indexRoom := max(room/100*indexPercent, leastIndex)
	later := max(room-max(indexRoom, u.Index), min(2*u.Archived, leastTables))
	if u.Archived == 0 && u.Tables <= room && !u.crowded {
		return u, nil
	}
	if u.Archived > 0 && max(u.Tables, u.held-u.held/16) <= later && u.heldBack <= later/heldBackShare && !u.crowded {
		return u, nil
	}
	// Many of the states held back are on disk already, so settling them may make room enough.
	u.Settled = true
	eachPart := func(task func(*partition) error) error {
		return inParallel(func(partition int) (err error) {
			for _, s := range sets {
				err = cmp.Or(err, task(&s.parts[partition]))
			}
			return err
		})
	}
	if err := eachPart((*partition).settle); err != nil {
		return u, err
	}
	settled := usage(sets, workers)
	// Pages are used again, but never leave their arena. So less memory takes new tables.
	renew := u.Archived == 0 || settled.held-settled.held/16 > later
	if !renew && !u.crowded && settled.Tables <= later-later/heldBackShare/2 {
		return u, nil
	}
	err := eachPart(func(p *partition) error {
		keep := p.recent.count / keptShare
		if renew {
			keep = 0
		}
		defer p.archive.limitIndex(indexRoom / Partitions / int64(len(sets)))
		return p.spill(keep)
	})
	if err != nil || !renew {
		return u, err
	}
	for _, s := range sets {
		s.renewTables()
	}
	if u.Tables > leastTables {
		// Otherwise the new tables would grow beside the old ones.
		runtime.GC()
	}
	return u, nil
}

// usage includes what the tables will take once the states held back have joined them, and what a spill needs.
func usage(sets []*Set, workers int) (u Usage) {
	for _, s := range sets {
		var inMemory, archived, others int64
		for i := range s.parts {
			p := &s.parts[i]
			u.heldBack += p.pending.bytes() + 8*int64(p.pending.count)
			u.Tables += p.pending.bytes() + p.recent.growth(p.pending.count) + p.pending.growth(0)
			others += p.links.bytes + 8*int64(cap(p.pendingLinks))
			if p.answered {
				others += 8 * int64(p.pending.count)
			}
			inMemory, archived = inMemory+int64(p.recent.count+p.pending.count), archived+int64(p.archive.end-p.first)
			u.Index += p.archive.indexBytes()
			u.crowded = u.crowded || p.recent.count+p.pending.count > mostInTable
		}
		// Each worker sorts one partition at a time.
		others += sortBytes * inMemory * int64(workers) / Partitions
		if archived == 0 {
			others += filterBytes * inMemory
		}
		u.Tables += 8*int64(s.arena.used-s.arena.idle) + others
		u.held += 8*int64(s.arena.used) + others
		u.Archived += archived
	}
	if u.Archived == 0 {
		u.Tables = max(u.Tables, u.held)
	}
	return u
}

// sortBytes are two entries.
const sortBytes = 32
