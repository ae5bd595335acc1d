package store

import "slices"

// A partition holds the states with one hash prefix. The oldest are in the archive,
// the rest follow them in recent.
type partition struct {
	first  uint64
	recent table
	// pending are states that are not in recent but may be in the archive.
	pending      table
	pendingLinks []Link
	archive      archive
	keepsLinks   bool
	links        linkLog
	// settled has the numbers that the states last held back, from settledFrom on, got in the end.
	// It is kept only if a tracked batch has given them out.
	answered    bool
	settled     []uint64
	settledFrom uint64

	numbers, doubtful [group]uint32
	lacking           []uint64
}

func (p *partition) end() uint64 { return p.archive.end + uint64(p.recent.count) }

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
		if answer && p.end()+uint64(p.pending.count)+group > mostTargets {
			return ErrTooManyTargets
		}
		some := records[:min(len(records), group*step)]
		records = records[len(some):]
		if len(p.archive.runs) == 0 {
			p.links.open = p.recent.addAll(some, step, &p.numbers, &p.doubtful, p.links.open)
			p.packLinks()
		} else {
			p.holdBack(some, step)
		}
		for i := 0; answer && i*step < len(some); i++ {
			some[i*step] = p.archive.end + uint64(p.numbers[i%group])
		}
	}
	return nil
}

// holdBack puts the records that recent lacks into pending, and numbers them as if that followed recent.
func (p *partition) holdBack(records []uint64, step int) {
	var positions, numbers [group]uint32
	lacking, held := p.lacking[:0], positions[:0]
	for _, i := range p.recent.sift(records, step, &p.numbers, &p.doubtful) {
		record := records[int(i)*step:][:step]
		var found bool
		if p.numbers[i%group], found = p.recent.find(uint32(record[0]), record[headerWords:]); !found {
			lacking, held = append(lacking, record...), append(held, i)
		}
	}
	p.pendingLinks = p.pending.addAll(lacking, step, &numbers, &p.doubtful, p.pendingLinks)
	for at, i := range held {
		p.numbers[i%group] = p.recent.count + numbers[at]
	}
	p.lacking = lacking
}

// settle keeps the order of arrival, so states get the numbers they would have got in memory.
func (p *partition) settle() error {
	if p.pending.count == 0 {
		return nil
	}
	buffers := sorters.Get().(*sorter)
	defer sorters.Put(buffers)
	hashes := buffers.hashes[:0]
	for number := range p.pending.count {
		hashes = append(hashes, p.pending.hash(number))
	}
	buffers.hashes = hashes
	numbers, err := p.archive.find(hashes, p.pending.state, buffers)
	if err != nil {
		return err
	}
	p.settledFrom = p.end()
	for i := range hashes {
		if numbers[i] == notFound {
			numbers[i] = p.end()
			p.recent.append(p.pending.state(uint32(i)))
			p.links.open = append(p.links.open, p.pendingLinks[i])
			p.packLinks()
		}
	}
	if p.recent.index(); p.answered {
		p.settled = slices.Clone(numbers)
	}
	p.pending.reset()
	p.pendingLinks = p.pendingLinks[:0]
	return nil
}

// spill moves all but about so many of the latest states to disk.
func (p *partition) spill(keep uint32) error {
	if err := p.settle(); err != nil {
		return err
	}
	count := p.recent.count
	if keep > 0 {
		count = p.recent.wholePages(count - keep)
	}
	if count == 0 {
		return nil
	}
	if err := p.archive.append(&p.recent.rows, count); err != nil {
		return err
	}
	p.recent.dropFirst(count)
	if err := p.links.spill(); err != nil {
		return err
	}
	return p.archive.mergeRuns()
}
