package store

// A partition holds the states with one hash prefix. The oldest are in the archive,
// the rest follow them in recent.
type partition struct {
	recent table
	// pending are states that are not in recent but may be in the archive.
	pending table
	archive archive
}

// prefetchGroup is the number of records whose cache lines are fetched together.
const prefetchGroup = 64

func (p *partition) count() uint32 { return p.archive.count + p.recent.count }

func (p *partition) insert(records []uint64, stride int) error {
	step := stride + 1
	for len(records) > 0 {
		if p.count()+p.pending.count+prefetchGroup > maxPerPartition {
			return ErrFull
		}
		group := records[:min(len(records), prefetchGroup*step)]
		records = records[len(group):]
		p.recent.prefetch(group, step)
		if p.archive.count > 0 {
			p.holdBack(group, step)
			continue
		}
		for ; len(group) > 0; group = group[step:] {
			p.recent.add(headerHash(group[0]), group[1:step], headerParent(group[0]))
		}
	}
	return nil
}

func (p *partition) holdBack(records []uint64, step int) {
	for ; len(records) > 0; records = records[step:] {
		if hash, state := headerHash(records[0]), records[1:step]; !p.recent.contains(hash, state) {
			p.pending.add(hash, state, headerParent(records[0]))
		}
	}
}

// settle keeps the order of arrival, so states get the numbers they would have got in memory.
func (p *partition) settle() error {
	if p.pending.count == 0 {
		return nil
	}
	hashes := make([]uint32, p.pending.count)
	for i := range hashes {
		hashes[i] = p.pending.hash(uint32(i))
	}
	archived, err := p.archive.find(hashes, p.pending.state)
	if err != nil {
		return err
	}
	for i, hash := range hashes {
		if number := uint32(i); archived[i] == notFound {
			p.recent.add(hash, p.pending.state(number), p.pending.parent(number))
		}
	}
	p.pending.reset()
	return nil
}

func (p *partition) spill() error {
	if err := p.settle(); err != nil || p.recent.count == 0 {
		return err
	}
	if err := p.archive.append(&p.recent); err != nil {
		return err
	}
	p.recent.reset()
	return nil
}
