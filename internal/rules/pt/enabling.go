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
	// untabled are those with checks on fields too wide for a table.
	untabled uint64
	checks   [][]check
}

type lookup struct {
	word, shift, mask, table uint32
}

type check struct {
	field bitfield.Field
	need  need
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
		b := block{possible: 1<<len(some) - 1, checks: make([][]check, len(some))}
		tableOf := map[bitfield.Field]int{}
		for i, t := range some {
			for _, n := range t.Needs {
				field, chunk := s.fields[n.Place], chunks[n.Place]
				switch {
				case !s.changing[n.Place]:
					b.possible &^= uint64(system.Truth(!n.Met(s.net.Places[n.Place].Tokens))) << i
				case chunk.Max == 0:
					b.untabled, b.checks[i] = b.untabled|1<<i, append(b.checks[i], check{field, n})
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

// enabled sets a bit for each enabled transition and returns how many there are.
func (v *enablingTables) enabled(s system.State, sets []uint64) (count int) {
	tables := v.tables
	for i := range v.blocks {
		b := &v.blocks[i]
		set := b.possible
		for _, l := range b.lookups {
			set &= tables[l.table+uint32(s[l.word]>>(l.shift&63))&l.mask]
		}
		for untabled := set & b.untabled; untabled != 0; untabled &= untabled - 1 {
			for _, c := range b.checks[bits.TrailingZeros64(untabled)] {
				if !c.need.Met(int64(c.field.Get(s))) {
					set &^= untabled & -untabled
				}
			}
		}
		sets[i] = set
		count += bits.OnesCount64(set)
	}
	return count
}
