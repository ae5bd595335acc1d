package journal

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/rpncheck/rpncheck/internal/statespace/internal/volume"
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
}

// A Journal is the file of one search. A block is its length in 4 bytes, rows, and their
// xxhash in 8. A row is a state's length in words, as a varint, its parent in 4 bytes and
// its words, all little-endian. A length of 0 ends a level.
type Journal struct {
	folder *Folder
	name   string
	file   *os.File
	// Saved is the record that the journal was opened with.
	Saved Record

	stored  *blocks
	unread  []byte
	state   []uint64
	pending []byte
	written int64
}

const blockBytes, mostBlockBytes = 1 << 18, 1 << 30

// Journal opens the search of this name, which may be new. Its levels must be read before more are added.
func (f *Folder) Journal(name, packing string) (*Journal, error) {
	record, known := f.Records[name]
	if known && record.Packing != packing {
		return nil, fmt.Errorf("the store %s packs its states in a way that this rpncheck does not; choose another folder", f.Dir)
	}
	record.Packing = packing
	file, err := os.OpenFile(filepath.Join(f.Dir, searchPrefix+name+statesEnding), os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, volume.Failure(err)
	}
	return &Journal{folder: f, name: name, file: file, Saved: record, stored: newBlocks(file, record.Bytes), written: record.Bytes}, nil
}

// ReadLevel passes each state of the next stored level to add, which must not keep it.
func (j *Journal) ReadLevel(add func(state []uint64, parent uint32) error) (err error) {
	for {
		if len(j.unread) == 0 {
			if j.unread, err = j.stored.next(); err != nil {
				return err
			}
		}
		words, n := binary.Uvarint(j.unread)
		if j.unread = j.unread[max(n, 0):]; words == 0 && n > 0 {
			return nil
		}
		if n <= 0 || len(j.unread) < 4 || words > uint64(len(j.unread)-4)/8 {
			return damaged(j.file.Name(), "a row is cut short")
		}
		j.state = j.state[:0]
		for i := range int(words) {
			j.state = append(j.state, binary.LittleEndian.Uint64(j.unread[4+8*i:]))
		}
		if err := add(j.state, binary.LittleEndian.Uint32(j.unread)); err != nil {
			return err
		}
		j.unread = j.unread[4+8*words:]
	}
}

// Add appends a state to the current level.
func (j *Journal) Add(state []uint64, parent uint32) error {
	j.pending = binary.LittleEndian.AppendUint32(binary.AppendUvarint(j.pending, uint64(len(state))), parent)
	for _, word := range state {
		j.pending = binary.LittleEndian.AppendUint64(j.pending, word)
	}
	if len(j.pending) < blockBytes {
		return nil
	}
	return j.flush()
}

// EndLevel closes the current level.
func (j *Journal) EndLevel() { j.pending = append(j.pending, 0) }

func (j *Journal) flush() error {
	if len(j.pending) == 0 {
		return nil
	}
	if err := volume.Need(j.folder.Dir, len(j.pending)); err != nil {
		return err
	}
	block := slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(len(j.pending))), j.pending, binary.LittleEndian.AppendUint64(nil, xxhash.Sum64(j.pending)))
	_, err := j.file.WriteAt(block, j.written)
	j.written, j.pending = j.written+int64(len(block)), j.pending[:0]
	return volume.Failure(err)
}

// Commit makes the levels so far count. The last call before it must be EndLevel.
func (j *Journal) Commit(record Record) error {
	if err := j.flush(); err != nil {
		return err
	}
	if err := errors.Join(j.file.Truncate(j.written), j.file.Sync()); err != nil {
		return volume.Failure(err)
	}
	record.Packing, record.Bytes = j.Saved.Packing, j.written
	if err := save(filepath.Join(j.folder.Dir, searchPrefix+j.name+recordEnding), record); err != nil {
		return err
	}
	j.folder.Records[j.name] = record
	return nil
}

// Close drops what was not committed.
func (j *Journal) Close() error { return volume.Failure(j.file.Close()) }

type blocks struct {
	path   string
	reader *bufio.Reader
	left   int64
	buffer []byte
}

func newBlocks(file *os.File, bytes int64) *blocks {
	return &blocks{path: file.Name(), reader: bufio.NewReader(io.NewSectionReader(file, 0, bytes)), left: bytes}
}

func (b *blocks) next() ([]byte, error) {
	var head [4]byte
	_, err := io.ReadFull(b.reader, head[:])
	size := int64(binary.LittleEndian.Uint32(head[:]))
	if b.left -= size + 12; err == nil && (b.left < 0 || size > mostBlockBytes) {
		return nil, damaged(b.path, "a block has a wrong length")
	}
	if err == nil {
		b.buffer = slices.Grow(b.buffer[:0], int(size)+8)[:size+8]
		_, err = io.ReadFull(b.reader, b.buffer)
	}
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, damaged(b.path, "it is cut short")
	case err != nil:
		return nil, volume.Failure(err)
	case xxhash.Sum64(b.buffer[:size]) != binary.LittleEndian.Uint64(b.buffer[size:]):
		return nil, damaged(b.path, "the checksum of a block is wrong")
	}
	return b.buffer[:size], nil
}

func verify(path string, bytes int64) error {
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return damaged(path, "it is missing")
	} else if err != nil {
		return volume.Failure(err)
	}
	for b := newBlocks(file, bytes); b.left > 0 && err == nil; {
		_, err = b.next()
	}
	return errors.Join(err, file.Close())
}
