package store

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"
	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
)

// ErrMachine marks trouble with the disk rather than with the model.
var ErrMachine = errors.New("the store failed")

var errDamaged = errors.New("a block is damaged")

// A Disk is the Badger database behind one or more sets. Its zero value is ready,
// and creates a temporary folder only when the first block is written. Every value ends in a checksum.
type Disk struct {
	once    sync.Once
	dir     string
	db      *badger.DB
	err     error
	shelves atomic.Uint32
}

type blockKind uint8

const (
	inOrder blockKind = iota
	sortedByHash
)

// A blockKey locates a block. A shelf is the share of one set.
type blockKey struct {
	shelf, partition uint8
	kind             blockKind
	run, index       uint32
}

func (k blockKey) encode() []byte {
	key := append(make([]byte, 0, 11), k.shelf, k.partition, byte(k.kind))
	return binary.BigEndian.AppendUint32(binary.BigEndian.AppendUint32(key, k.run), k.index)
}

// A Shelf is a share of a disk, for numbered values.
type Shelf struct {
	disk   *Disk
	number uint8
}

// NewShelf returns a share that nobody else has.
func (d *Disk) NewShelf() Shelf { return Shelf{d, uint8(d.shelves.Add(1))} }

// Put stores a value and keeps data.
func (s Shelf) Put(index uint32, data []byte) error {
	return s.disk.write(func(put func(blockKey, []byte) error) error {
		return put(blockKey{shelf: s.number, index: index}, data)
	})
}

// Get passes a value to decode, which must not keep it.
func (s Shelf) Get(index uint32, decode func([]byte) error) error {
	return s.disk.read(blockKey{shelf: s.number, index: index}, decode)
}

func (d *Disk) open() {
	if d.dir, d.err = os.MkdirTemp("", "rpncheck-"); d.err != nil {
		return
	}
	// Blocks go to the value log, where compaction never copies them, so the tree
	// holds keys alone and its buffers can be small.
	d.db, d.err = badger.Open(badger.DefaultOptions(d.dir).
		WithLogger(nil).WithMetricsEnabled(false).WithDetectConflicts(false).
		WithCompression(options.None).WithBlockCacheSize(0).
		WithMemTableSize(4 << 20).WithNumMemtables(2).WithNumCompactors(2).
		WithValueThreshold(256).WithValueLogFileSize(128 << 20))
}

func (d *Disk) write(blocks func(put func(blockKey, []byte) error) error) error {
	if d.once.Do(d.open); d.err != nil {
		return d.failure(d.err)
	}
	batch := d.db.NewWriteBatch()
	defer batch.Cancel()
	if err := blocks(func(key blockKey, data []byte) error {
		return batch.Set(key.encode(), binary.LittleEndian.AppendUint64(data, xxhash.Sum64(data)))
	}); err != nil {
		return d.failure(err)
	}
	return d.failure(batch.Flush())
}

func (d *Disk) read(key blockKey, decode func([]byte) error) error {
	return d.failure(d.db.View(func(txn *badger.Txn) error {
		item, err := txn.Get(key.encode())
		if err != nil {
			return err
		}
		return item.Value(func(data []byte) error {
			end := len(data) - 8
			if end < 0 || xxhash.Sum64(data[:end]) != binary.LittleEndian.Uint64(data[end:]) {
				return errDamaged
			}
			return decode(data[:end])
		})
	}))
}

func (d *Disk) failure(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrMachine, err)
}

// Close removes whatever was written.
func (d *Disk) Close() error {
	var err error
	if d.db != nil {
		err = d.db.Close()
	}
	if d.dir != "" {
		err = errors.Join(err, os.RemoveAll(d.dir))
	}
	d.db, d.dir = nil, ""
	return d.failure(err)
}

// InUse reports whether anything has been written. It must not run beside a spill.
func (d *Disk) InUse() bool { return d.db != nil }
