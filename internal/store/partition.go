package store

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/system"
)

// A partition holds the states with one hash prefix. The oldest are in the archive,
// the rest follow them in recent.
type partition struct {
	first  uint64
	recent table
	// unsettled counts the last states of recent, which may turn out to be in the archive.
	unsettled  uint32
	archive    archive
	keepsLinks bool
	links      linkLog
	// names has, as parents, the IDs under which a journal knows the first states.
	names linkLog
	// final has the numbers that the states last settled, from finalFrom on, got in the end.
	// It is kept only if a tracked batch has given out others.
	answered  bool
	final     []uint64
	finalFrom uint64

	numbers, doubtful [group]uint32
}

// end is the number that follows those of the settled states.
func (p *partition) end() uint64 { return p.archive.end + uint64(p.recent.count-p.unsettled) }

func (p *partition) packLinks() {
	if !p.keepsLinks {
		p.links.open = p.links.open[:0]
	} else if len(p.links.open) >= linkRows {
		p.links.pack()
	}
}

// insert adds records, and if asked to answer replaces the hash of each with the number of the state.
func (p *partition) insert(records []uint64, stride int, answer bool) error {
	if len(records) == 0 {
		return nil
	}
	p.recent.index()
	p.answered = p.answered || answer
	for step := stride + headerWords; len(records) > 0; {
		before := p.recent.count
		if answer && p.archive.end+uint64(before)+group > mostTargets {
			return ErrTooManyTargets
		}
		some := records[:min(len(records), group*step)]
		records = records[len(some):]
		p.links.open = p.recent.addAll(some, step, &p.numbers, &p.doubtful, p.links.open)
		if p.packLinks(); len(p.archive.runs) > 0 {
			p.unsettled += p.recent.count - before
		}
		for i := 0; answer && i*step < len(some); i++ {
			some[i*step] = p.archive.end + uint64(p.numbers[i%group])
		}
	}
	return nil
}

// settle drops the unsettled states that are in the archive. The others keep their order, so they get the
// numbers that they would have got in memory. They are findable again after recent.index.
func (p *partition) settle() error {
	if p.unsettled == 0 {
		return nil
	}
	buffers := p.archive.disk.sorters.take(mostSorters)
	defer p.archive.disk.sorters.giveBack(buffers)
	from := p.recent.count - p.unsettled
	hashes := slices.Grow(buffers.hashes[:0], int(p.unsettled))[:p.unsettled]
	for i := range hashes {
		hashes[i] = p.recent.hash(from + uint32(i))
	}
	buffers.hashes = hashes
	numbers, err := p.archive.find(hashes, func(i uint32) system.State { return p.recent.state(from + i) }, buffers)
	if err != nil {
		return err
	}
	p.unsettled = 0
	kept := slices.IndexFunc(numbers, func(number uint64) bool { return number != notFound })
	if kept < 0 {
		return nil
	}
	from, hashes, numbers = from+uint32(kept), hashes[kept:], numbers[kept:]
	p.finalFrom = p.archive.end + uint64(from)
	if p.keepsLinks {
		p.links.keepFrom(p.finalFrom-p.first, func(i int) bool { return numbers[i] == notFound })
	}
	p.recent.unindex(hashes)
	p.recent.keepFrom(from, func(i int) bool { return numbers[i] == notFound })
	if p.answered {
		p.final = slices.Clone(numbers)
		for i, next := 0, p.finalFrom; i < len(numbers); i++ {
			if numbers[i] == notFound {
				p.final[i], next = next, next+1
			}
		}
	}
	return nil
}

// spill moves all but about so many of the latest states to disk.
func (p *partition) spill(keep uint32) error {
	if err := p.settle(); err != nil {
		return err
	}
	count := p.recent.count
	if keep > 0 {
		count = p.recent.wholePages(count - min(keep, count))
	}
	if count == 0 {
		return nil
	}
	if err := p.archive.append(&p.recent.rows, count); err != nil {
		return err
	}
	p.recent.dropFirst(count)
	if err := cmp.Or(p.links.spill(), p.names.spill()); err != nil {
		return err
	}
	return p.archive.mergeRuns()
}
