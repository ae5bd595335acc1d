package store

import (
	"cmp"
	"runtime"

	"github.com/rpncheck/rpncheck/internal/system"
)

// Usage is what some sets take up.
type Usage struct {
	// Tables are the bytes that a spill can free, and Index those that find states on disk.
	Tables, Index int64
	// Archived is the number of states on disk.
	Archived int64
	// Settled says that Fit settled the states, and perhaps moved states to disk.
	Settled bool

	// held is all that the tables have taken from the system.
	held int64
	// crowded says that some table is running out of numbers.
	crowded bool
}

// With very little memory there would be a spill for every few states. So tables may always
// grow by a share of what is on disk, and the index is left alone, up to these sizes.
const (
	leastTables = 16 << 20
	leastIndex  = 8 << 20
)

// Once there are states on disk, the index gets indexPercent of the room. A spill leaves
// one state in keptShare, since most duplicates are of recent ones.
const indexPercent, keptShare = 35, 4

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
	if u.Archived > 0 && max(u.Tables, u.held-u.held/16) <= later && !u.crowded {
		return u, nil
	}
	// Many unsettled states may be on disk already, and settling them then makes room enough.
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
	if !renew && !u.crowded && settled.Tables <= later-later/4 {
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
		s.renewTables(max(later, 1))
	}
	if u.Tables > leastTables {
		// Otherwise the new tables would grow beside the old ones.
		runtime.GC()
	}
	return u, nil
}

// usage includes what the tables are about to take, and what settling and spilling need.
func usage(sets []*Set, workers int) (u Usage) {
	for _, s := range sets {
		var inMemory, archived, others int64
		for i := range s.parts {
			p := &s.parts[i]
			u.Tables, u.Index = u.Tables+p.recent.growth(), u.Index+p.archive.indexBytes()
			others += p.links.bytes + p.names.bytes + 8*int64(p.unsettled)*system.Truth(p.answered)
			inMemory, archived = inMemory+int64(p.recent.count), archived+int64(p.archive.end-p.first)
			u.crowded = u.crowded || p.recent.count > mostInTable
		}
		// A sorter has two entries of 16 bytes for each state of a partition, and to settle them four words more.
		if sorted := inMemory * int64(min(workers, mostSorters)) / Partitions; archived == 0 {
			others += 32*sorted + filterBytes*inMemory
		} else {
			others += 64 * sorted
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
