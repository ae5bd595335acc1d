package journal

import (
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/volume"
)

const searchPrefix = "search-"

// A Record says how far a search has come: its file holds the levels 0 to Levels-1, and
// all but the last of them have been expanded.
type Record struct {
	// Packing is a hash of how the first states and their steps are packed.
	Packing string `json:"packing"`
	Bytes   int64  `json:"bytes"`
	Levels  int    `json:"levels"`
	States  int64  `json:"states"`
	// Edges, Work and FirstCut are those of the expanded levels.
	Edges    int64 `json:"edges"`
	Work     int64 `json:"work"`
	FirstCut int   `json:"first_cut"`
	// Finished says that the last level is empty, and Grows that the net may be unbounded.
	Finished bool `json:"finished"`
	Grows    bool `json:"grows"`
	// Query names the goals that were sought; Hits has the state that met each, or -1.
	Query string  `json:"query"`
	Hits  []int64 `json:"hits"`
	// The edges that leave the first EdgeLevels levels are kept too, in a file of EdgeBytes.
	EdgeLevels int   `json:"edge_levels"`
	EdgeBytes  int64 `json:"edge_bytes"`
}

// A Journal is the files of one search. In that of the states, a row is a parent in 4 bytes and
// the words of a state, all little-endian, and an empty row ends a level.
type Journal struct {
	folder *Folder
	name   string
	// edges is nil unless they were asked for.
	states, edges *log
	// Saved is the record that the journal was opened with.
	Saved Record

	state []uint64
	row   []byte
}

// Journal opens the search of this name, which may be new.
func (f *Folder) Journal(name, packing string, withEdges bool) (j *Journal, err error) {
	record, known := f.Records[name]
	if known && record.Packing != packing {
		return nil, fmt.Errorf("the store %s packs its states in a way that this rpncheck does not; choose another folder", f.Dir)
	}
	record.Packing = packing
	j = &Journal{folder: f, name: name, Saved: record}
	if j.states, err = openLog(f.pathOf(name, statesEnding), record.Bytes); err != nil || !withEdges {
		return j, err
	}
	if j.edges, err = openLog(f.pathOf(name, edgesEnding), record.EdgeBytes); err != nil {
		return nil, errors.Join(err, j.Close())
	}
	return j, nil
}

func (f *Folder) pathOf(search, ending string) string {
	return filepath.Join(f.Dir, searchPrefix+search+ending)
}

// ReadLevel passes each state of the next stored level to add, which must not keep it.
func (j *Journal) ReadLevel(add func(state []uint64, parent store.ID) error) error {
	for {
		row, err := j.states.next()
		if err != nil || len(row) == 0 {
			return err
		}
		if len(row)%8 != 4 {
			return j.states.badRow()
		}
		j.state = j.state[:0]
		for words := row[4:]; len(words) > 0; words = words[8:] {
			j.state = append(j.state, binary.LittleEndian.Uint64(words))
		}
		if err := add(j.state, store.ID(binary.LittleEndian.Uint32(row))); err != nil {
			return err
		}
	}
}

// AddState appends a state to the current level.
func (j *Journal) AddState(state []uint64, parent store.ID) error {
	j.row = binary.LittleEndian.AppendUint32(j.row[:0], uint32(parent))
	for _, word := range state {
		j.row = binary.LittleEndian.AppendUint64(j.row, word)
	}
	return j.states.add(j.row)
}

// EndLevel closes the current level of states.
func (j *Journal) EndLevel() error { return j.states.add(nil) }

// Commit makes what was added count, which must be whole levels.
func (j *Journal) Commit(record Record) (err error) {
	if record.Bytes, err = j.states.sync(); err == nil && j.edges != nil {
		record.EdgeBytes, err = j.edges.sync()
	}
	if err == nil {
		err = save(j.folder.pathOf(j.name, recordEnding), record)
	}
	if err == nil {
		j.folder.Records[j.name] = record
	}
	return err
}

// Close drops what was not committed.
func (j *Journal) Close() error {
	err := j.states.file.Close()
	if j.edges != nil {
		err = errors.Join(err, j.edges.file.Close())
	}
	return volume.Failure(err)
}
