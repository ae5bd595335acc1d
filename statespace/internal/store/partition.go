package store

// A partition holds the states with one hash prefix. The oldest are in the archive,
// the rest follow them in recent.
type partition struct {
	recent table
	// pending are states that are not in recent but may be in the archive.
	pending  table
	archive  archive
	doubtful [group]uint32
}

func (p *partition) count() uint32 { return p.archive.count + p.recent.count }

func (p *partition) insert(records []uint64, stride int) error {
	step := stride + 1
	for len(records) > 0 {
		if p.count()+p.pending.count+group > maxPerPartition {
			return ErrFull
		}
		some := records[:min(len(records), group*step)]
		records = records[len(some):]
		for _, at := range p.recent.sift(some, step, &p.doubtful) {
			hash, parent, state := headerHash(some[at]), headerParent(some[at]), some[at+1:int(at)+step]
			if p.archive.count == 0 {
				p.recent.add(hash, state, parent)
			} else if !p.recent.contains(hash, state) {
				p.pending.add(hash, state, parent)
			}
		}
	}
	return nil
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
