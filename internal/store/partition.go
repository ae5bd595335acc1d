package store

// A partition holds the states with one hash prefix. The oldest are in the archive,
// the rest follow them in recent.
type partition struct {
	recent table
	// pending are states that are not in recent but may be in the archive.
	pending table
	archive archive
	// settled has the numbers that the states last held back, from settledFrom on, got in the end.
	settled     []uint32
	settledFrom uint32

	numbers, doubtful [group]uint32
	lacking           []uint64
}

func (p *partition) count() uint32 { return p.archive.count + p.recent.count }

// insert adds records, and if asked to answer replaces each header with the number of the state.
func (p *partition) insert(records []uint64, stride int, answer bool) error {
	if len(records) > 0 && p.recent.count > p.recent.growAt {
		p.recent.grow()
	}
	step := stride + 1
	for len(records) > 0 {
		if p.count()+p.pending.count+group > maxPerPartition {
			return ErrFull
		}
		some := records[:min(len(records), group*step)]
		records = records[len(some):]
		if p.archive.count == 0 {
			p.recent.addAll(some, step, &p.numbers, &p.doubtful)
		} else {
			p.holdBack(some, step)
		}
		for i := 0; answer && i*step < len(some); i++ {
			some[i*step] = uint64(p.archive.count + p.numbers[i%group])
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
		if p.numbers[i%group], found = p.recent.find(headerHash(record[0]), record[1:]); !found {
			lacking, held = append(lacking, record...), append(held, i)
		}
	}
	p.pending.addAll(lacking, step, &numbers, &p.doubtful)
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
	hashes := make([]uint32, p.pending.count)
	for i := range hashes {
		hashes[i] = p.pending.hash(uint32(i))
	}
	archived, err := p.archive.find(hashes, p.pending.state)
	if err != nil {
		return err
	}
	p.settled, p.settledFrom = archived, p.count()
	for i, hash := range hashes {
		if i%group == 0 {
			p.recent.warm(hashes[i:min(i+group, len(hashes))])
		}
		if number := uint32(i); archived[i] == notFound {
			archived[i] = p.archive.count + p.recent.add(hash, p.pending.state(number), p.pending.parent(number))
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
