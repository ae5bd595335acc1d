package journal

import (
	"encoding/binary"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An Entry is a state of a level. A short one has Words. A long one has none, and Changes say how it differs from the
// long state before it in the file, or from zeros.
//
// Its row is the link, a byte that says which it is, and then the words, or for each change the number of words
// skipped, as a varint, and the bits. Words are little-endian, and an empty row ends a level. In format 1 a row
// is the parent in 4 bytes, and the words.
type Entry struct {
	Link    store.Link
	Words   system.State
	Changes []system.Change
}

const wholeRow, changedRow = 0, 1

// AddState appends a state to the current level.
func (j *Journal) AddState(e Entry) error {
	row := append(store.AppendLink(j.row[:0], j.link, e.Link), changedRow)
	if len(e.Words) > 0 {
		row[len(row)-1] = wholeRow
	}
	for _, word := range e.Words {
		row = binary.LittleEndian.AppendUint64(row, word)
	}
	next := 0
	for _, c := range e.Changes {
		row, next = binary.LittleEndian.AppendUint64(binary.AppendUvarint(row, uint64(c.Word-next)), c.Flip), c.Word+1
	}
	j.row, j.link = row, e.Link
	return j.states.add(row)
}

// EndLevel closes the current level of states.
func (j *Journal) EndLevel() error {
	j.link = 0
	return j.states.add(nil)
}

// ReadLevel passes each state of the next stored level to add, which must not keep it.
func (j *Journal) ReadLevel(add func(*Entry) error) error {
	parse := j.parseRow
	if j.level < j.Saved.Format1Levels {
		parse = j.parseFormat1Row
	}
	for j.level++; ; {
		row, err := j.states.next()
		if err != nil || len(row) == 0 {
			j.link = 0
			return err
		}
		if j.entry.Words, j.entry.Changes = j.entry.Words[:0], j.entry.Changes[:0]; !parse(row) {
			return j.states.badRow()
		}
		if err := add(&j.entry); err != nil {
			return err
		}
	}
}

func (j *Journal) parseRow(row []byte) (ok bool) {
	e := &j.entry
	if e.Link, row, ok = store.ReadLink(row, j.link); !ok || len(row) == 0 {
		return false
	}
	if j.link = e.Link; row[0] == wholeRow {
		return e.parseWords(row[1:])
	}
	next := 0
	for row = row[1:]; len(row) > 0; {
		skipped, n := binary.Uvarint(row)
		if n <= 0 || len(row) < n+8 || skipped > mostBlockBytes {
			return false
		}
		e.Changes = append(e.Changes, system.Change{Word: next + int(skipped), Flip: binary.LittleEndian.Uint64(row[n:])})
		row, next = row[n+8:], next+int(skipped)+1
	}
	return true
}

func (j *Journal) parseFormat1Row(row []byte) bool {
	const parentBytes, noParent = 4, 1<<32 - 1
	if len(row) < parentBytes {
		return false
	}
	j.entry.Link = store.NoLink
	if parent := binary.LittleEndian.Uint32(row); parent != noParent {
		j.entry.Link = store.NewLink(store.ID(parent), system.NoArrival)
	}
	return j.entry.parseWords(row[parentBytes:])
}

func (e *Entry) parseWords(data []byte) bool {
	for ; len(data) >= 8; data = data[8:] {
		e.Words = append(e.Words, binary.LittleEndian.Uint64(data))
	}
	return len(data) == 0 && len(e.Words) > 0
}
