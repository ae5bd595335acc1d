package pt

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/system"
)

// enablingTables find the enabled transitions many at a time, with no branch on the marking.
// A few neighbouring fields are read as one number, and a table gives for each such
// number the transitions that those places allow.
type enablingTables struct {
	blocks []block
	// An entry of a table serves so many blocks side by side, and each such group has its lookups.
	lanes   int
	lookups [][]lookup
	tables  []uint64
}

const mostLanes = 4

// A block is up to 64 consecutive transitions.
type block struct {
	// possible are those that the constant places allow.
	possible uint64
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
	largeTables            = 1 << 18
)

func (s *System) newEnablingTables() enablingTables {
	if v, fits := s.enablingTablesOf(wideChunk, largeTables); fits {
		return v
	}
	v, _ := s.enablingTablesOf(narrowChunk, 1<<32)
	return v
}

func (s *System) enablingTablesOf(chunkBits int, limit int64) (v enablingTables, fits bool) {
	if v.lanes = 1; len(s.all) > 64 {
		v.lanes = mostLanes
	}
	chunks, tableOf := s.chunks(chunkBits), map[bitfield.Field]int{}
	v.blocks = make([]block, (len(s.all)+63)/64)
	for t, rule := range s.all {
		if t%(64*v.lanes) == 0 {
			v.lookups = append(v.lookups, nil)
			clear(tableOf)
		}
		b, bit := &v.blocks[t/64], uint64(1)<<(t%64)
		b.possible, b.checks = b.possible|bit, append(b.checks, nil)
		for _, n := range rule.Needs {
			field, chunk := s.fields[n.Place], chunks[n.Place]
			switch {
			case !s.changing[n.Place]:
				b.possible &^= bit * uint64(system.Truth(!n.Met(s.net.Places[n.Place].Tokens)))
			case chunk.Max == 0, s.extensionsOf(n.Place) != nil && !sameFrom(n, int64(field.Max)):
				b.untabled, b.checks[t%64] = b.untabled|bit, append(b.checks[t%64], n)
			default:
				if _, known := tableOf[chunk]; !known {
					tableOf[chunk] = v.addTable(chunk)
				}
				lane := v.tables[tableOf[chunk]+t/64%v.lanes:]
				for value := range chunk.Max + 1 {
					count := int64(value >> (field.Shift - chunk.Shift) & field.Max)
					lane[int(value)*v.lanes] &^= bit * uint64(system.Truth(!n.Met(count)))
				}
			}
		}
		if int64(len(v.tables)) > limit {
			return v, false
		}
	}
	return v, true
}

func (v *enablingTables) addTable(chunk bitfield.Field) (start int) {
	start, last := len(v.tables), &v.lookups[len(v.lookups)-1]
	*last = append(*last, lookup{uint32(chunk.Word), uint32(chunk.Shift), uint32(chunk.Max), uint32(start)})
	for range int(chunk.Max+1) * v.lanes {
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
	first, placeAt := e.extensionsAt/64, e.placeAt()
	for word := first; word < min(len(s), e.words); word++ {
		set := s[word]
		if word == first {
			set &^= 1<<(e.extensionsAt%64) - 1
		}
		for ; set != 0; set &= set - 1 {
			field := &e.fields[placeAt[64*word+bits.TrailingZeros64(set)]]
			e.view[field.Word] |= field.Max << field.Shift
		}
	}
	return e.padded, e.view
}

// lookUp sets the sets to what the tables allow. They have room for whole groups.
func (v *enablingTables) lookUp(view system.State, sets []uint64) {
	const all = ^uint64(0)
	tables := v.tables
	for group, lookups := range v.lookups {
		a, b, c, d := all, all, all, all
		if v.lanes == 1 {
			for _, l := range lookups {
				a &= tables[l.table+uint32(view[l.word]>>(l.shift&63))&l.mask]
			}
			sets[group] = a
			continue
		}
		for _, l := range lookups {
			at := int(l.table) + int(uint32(view[l.word]>>(l.shift&63))&l.mask)*mostLanes
			entry := tables[at : at+mostLanes]
			a, b, c, d = a&entry[0], b&entry[1], c&entry[2], d&entry[3]
		}
		*(*[mostLanes]uint64)(sets[group*mostLanes : (group+1)*mostLanes]) = [...]uint64{a, b, c, d}
	}
}

// enabled sets a bit for each enabled transition and returns how many there are.
func (e *expander) enabled(s, view system.State) (count int) {
	e.lookUp(view, e.sets)
	for i := range e.blocks {
		b := &e.blocks[i]
		set := e.sets[i] & b.possible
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
