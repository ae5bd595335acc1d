package store

import "github.com/rpncheck/rpncheck/internal/statespace/internal/system"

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
}

func (p *partition) count() uint32 { return p.archive.count + p.recent.count }

// insert adds records, and if asked to answer replaces each header with the number of the state.
func (p *partition) insert(records []uint64, stride int, answer bool) error {
	step := stride + 1
	for len(records) > 0 {
		if p.count()+p.pending.count+group > maxPerPartition {
			return ErrFull
		}
		some := records[:min(len(records), group*step)]
		records = records[len(some):]
		for _, i := range p.recent.sift(some, step, &p.numbers, &p.doubtful) {
			record := some[int(i)*step:][:step]
			p.numbers[i%group] = p.add(headerHash(record[0]), record[1:], headerParent(record[0]))
		}
		for i := 0; answer && i*step < len(some); i++ {
			some[i*step] = uint64(p.archive.count + p.numbers[i%group])
		}
	}
	return nil
}

// add returns the state's number in recent, where the states held back count as following it.
func (p *partition) add(hash uint32, state system.State, parent ID) uint32 {
	if p.archive.count == 0 {
		return p.recent.add(hash, state, parent)
	}
	if number, found := p.recent.find(hash, state); found {
		return number
	}
	return p.recent.count + p.pending.add(hash, state, parent)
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
