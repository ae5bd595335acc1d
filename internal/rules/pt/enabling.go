package pt

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// enablingTables find the enabled transitions 64 at a time, with no branch on the marking.
// A few neighbouring fields are read as one number, and a table gives for each such
// number the transitions that those places allow.
type enablingTables struct {
	blocks []block
	tables []uint64
}

// A block is up to 64 consecutive transitions.
type block struct {
	// possible are those that the constant places allow.
	possible uint64
	lookups  []lookup
	// untabled are those with needs that no table can test.
	untabled uint64
	checks   [][]need
}

type lookup struct {
	word, shift, mask, table uint32
}

// Wider chunks mean fewer lookups but larger tables; past largeTables words they
// would no longer stay in the cache.
const (
	wideChunk, narrowChunk = 8, 4
	largeTables            = 1 << 17
)

func (s *System) newEnablingTables() enablingTables {
	if v, fits := s.enablingTablesOf(wideChunk, largeTables); fits {
		return v
	}
	v, _ := s.enablingTablesOf(narrowChunk, 1<<32)
	return v
}

func (s *System) enablingTablesOf(chunkBits int, limit int64) (v enablingTables, fits bool) {
	chunks := s.chunks(chunkBits)
	for first := 0; first < len(s.all); first += 64 {
		some := s.all[first:min(first+64, len(s.all))]
		b := block{possible: 1<<len(some) - 1, checks: make([][]need, len(some))}
		tableOf := map[bitfield.Field]int{}
		for i, t := range some {
			for _, n := range t.Needs {
				field, chunk := s.fields[n.Place], chunks[n.Place]
				switch {
				case !s.changing[n.Place]:
					b.possible &^= uint64(system.Truth(!n.Met(s.net.Places[n.Place].Tokens))) << i
				case chunk.Max == 0, s.extensionsOf(n.Place) != nil && !sameFrom(n, int64(field.Max)):
					b.untabled, b.checks[i] = b.untabled|1<<i, append(b.checks[i], n)
				default:
					if _, known := tableOf[chunk]; !known {
						tableOf[chunk] = v.addTable(&b, chunk)
					}
					table := v.tables[tableOf[chunk]:]
					for value := range chunk.Max + 1 {
						count := int64(value >> (field.Shift - chunk.Shift) & field.Max)
						table[value] &^= uint64(system.Truth(!n.Met(count))) << i
					}
				}
			}
		}
		if v.blocks = append(v.blocks, b); int64(len(v.tables)) > limit {
			return v, false
		}
	}
	return v, true
}

func (v *enablingTables) addTable(b *block, chunk bitfield.Field) (start int) {
	start = len(v.tables)
	b.lookups = append(b.lookups, lookup{uint32(chunk.Word), uint32(chunk.Shift), uint32(chunk.Max), uint32(start)})
	for range chunk.Max + 1 {
		v.tables = append(v.tables, ^uint64(0))
	}
	return start
}

// chunks returns for each place the run of fields that it is read with, or no field if its own is too wide.
func (s *System) chunks(chunkBits int) []bitfield.Field {
	chunks := make([]bitfield.Field, len(s.fields))
	var chunk bitfield.Field
	var members []int
	for p, field := range s.fields {
		if field.Max == 0 || bits.Len64(field.Max) > chunkBits {
			continue
		}
		end := int(field.Shift) + bits.Len64(field.Max)
		if len(members) == 0 || field.Word != chunk.Word || end-int(chunk.Shift) > chunkBits {
			chunk, members = field, members[:0]
		}
		chunk.Max, members = 1<<(end-int(chunk.Shift))-1, append(members, p)
		for _, member := range members {
			chunks[member] = chunk
		}
	}
	return chunks
}

// sameFrom reports whether a need treats all counts from one on alike.
func sameFrom(n need, count int64) bool {
	return n.Least <= count && (n.Most < count || n.Most == unlimited)
}

// saturate returns a state with all its words, and the view of it that the tables read. There a field
// is full if its extensions hold anything.
func (e *expander) saturate(s system.State) (padded, view system.State) {
	if e.padded == nil {
		e.padded, e.view = make(system.State, e.words, e.words+8), make(system.State, e.words, e.words+8)
	}
	system.SetRow(e.padded, s)
	system.SetRow(e.view, s)
	for _, place := range e.extended {
		if field := e.fields[place]; e.get(s, place) > int64(field.Max) {
			e.view[field.Word] |= field.Max << field.Shift
		}
	}
	return e.padded, e.view
}

// enabled sets a bit for each enabled transition and returns how many there are.
func (e *expander) enabled(s, view system.State) (count int) {
	tables := e.tables
	for i := range e.blocks {
		b := &e.blocks[i]
		set := b.possible
		for _, l := range b.lookups {
			set &= tables[l.table+uint32(view[l.word]>>(l.shift&63))&l.mask]
		}
		for untabled := set & b.untabled; untabled != 0; untabled &= untabled - 1 {
			for _, n := range b.checks[bits.TrailingZeros64(untabled)] {
				if !n.Met(e.get(s, n.Place)) {
					set &^= untabled & -untabled
				}
			}
		}
		e.sets[i] = set
		count += bits.OnesCount64(set)
	}
	return count
}
