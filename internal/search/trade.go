package search

import (
	"encoding/binary"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
	"github.com/rpncheck/rpncheck/internal/tree"
)

// A load is a batch with what it takes to send its foreign states.
type load struct {
	*store.Batch
	*courier
	// out and in have a segment for each rank.
	out, in [][]byte
}

func (s *search) newLoad(batch *store.Batch, forest *tree.Forest) *load {
	batch.Spread(s.rank, s.ranks)
	return &load{batch, newCourier(forest, s.ranks), make([][]byte, s.ranks), make([][]byte, s.ranks)}
}

// The first byte of a segment says how its states are packed.
const inWords, byCourier = 0, 1

// trade sends the foreign states of some stretches to their owners, and returns the stretches that now hold this rank's.
// A round is a few thousand states for each stretch, so that bounds a message.
func (s *search) trade(stretches []*stretch) []*stretch {
	s.workers.each(len(stretches), func(i int) {
		for _, l := range stretches[i].loads {
			for rank, data := range l.out {
				if !l.HasKeys {
					l.out[rank] = l.AppendForeign(append(data[:0], inWords), rank)
					continue
				}
				data = append(data[:0], byCourier)
				l.TakeForeign(rank, func(key system.State, link store.Link) { data = l.pack(data, rank, key, link) })
				l.out[rank] = data
			}
		}
	})
	for rank := range s.outboxes {
		box := s.outboxes[rank][:0]
		for _, stretch := range stretches {
			for _, l := range stretch.loads {
				box = append(binary.AppendUvarint(box, uint64(len(l.out[rank]))), l.out[rank]...)
			}
		}
		s.outboxes[rank] = box
	}
	// The segments of another rank's stretch go to the stretch with the same number, whose couriers know what came before.
	count := len(stretches)
	for rank, data := range s.group.AllToAll(s.outboxes) {
		for i := 0; len(data) > 0; i++ {
			if i == count {
				s.stretch(i).emptyBatches()
				s.stretches[i].piece, count = nil, count+1
			}
			for _, l := range s.stretches[i].loads {
				size, n := binary.Uvarint(data)
				l.in[rank], data = data[n:][:size], data[n+int(size):]
			}
		}
	}
	s.workers.each(count, func(i int) {
		for _, l := range s.stretches[i].loads {
			for rank, data := range l.in {
				if l.in[rank] = nil; len(data) == 0 {
					continue
				} else if data[0] == inWords {
					l.AddForeign(data[1:])
					continue
				}
				for data = data[1:]; len(data) > 0; {
					var key store.Key
					var link store.Link
					key, link, data = l.unpack(data, rank)
					l.AddKey(key, link)
				}
			}
		}
	})
	return s.stretches[:count]
}
