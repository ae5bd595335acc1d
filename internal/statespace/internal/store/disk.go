package store

import (
	"encoding/binary"
	"errors"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"

	"github.com/rpncheck/rpncheck/internal/statespace/internal/volume"
)

// A Disk is the Badger database behind one or more sets. Its zero value is ready,
// and creates a temporary folder only when the first block is written. Every value ends in a checksum.
type Disk struct {
	// Parent is where the folder is made. Empty means a temporary folder.
	Parent string

	once    sync.Once
	scratch *volume.Scratch
	// mapping is held while Badger may map or unmap its value log, which only writing makes it do.
	mapping sync.Mutex
	mapped  int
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

func (d *Disk) open() {
	if d.scratch, d.err = volume.NewScratch(d.Parent); d.err == nil {
		d.err = volume.Need(d.scratch.Dir, 0)
	}
	if d.err != nil {
		return
	}
	// Blocks go to the value log, where compaction never copies them, so the tree
	// holds keys alone and its buffers can be small.
	d.db, d.err = badger.Open(badger.DefaultOptions(d.scratch.Dir).
		WithLogger(nil).WithMetricsEnabled(false).WithDetectConflicts(false).
		WithCompression(options.None).WithBlockCacheSize(0).
		WithMemTableSize(4 << 20).WithNumMemtables(2).WithNumCompactors(2).
		WithValueThreshold(256).WithValueLogFileSize(128 << 20))
}

func (d *Disk) write(blocks func(put func(blockKey, []byte) error) error) error {
	if d.once.Do(d.open); d.err != nil {
		return volume.Failure(d.err)
	}
	var entries []*badger.Entry
	bytes := 0
	// Small batches keep the memory that they, and the pages they are written to, take small.
	flush := func() error {
		d.mapping.Lock()
		defer d.mapping.Unlock()
		if err := volume.Need(d.scratch.Dir, bytes); err != nil {
			return err
		}
		batch := d.db.NewWriteBatch()
		defer batch.Cancel()
		for _, entry := range entries {
			if err := batch.SetEntry(entry); err != nil {
				return err
			}
		}
		err := batch.Flush()
		d.touch(bytes)
		entries, bytes = entries[:0], 0
		return err
	}
	err := blocks(func(key blockKey, data []byte) error {
		entries = append(entries, badger.NewEntry(key.encode(), volume.Seal(data, 0)))
		if bytes += len(data); bytes < batchBytes {
			return nil
		}
		return flush()
	})
	if err == nil {
		err = flush()
	}
	return volume.Failure(err)
}

const (
	batchBytes = 1 << 20
	// The value log is mapped, and each page of it that was used counts as the process's memory
	// until it is released. A read may map a whole huge page.
	mostMapped, mappedPerRead = 12 << 20, 2 << 20
)

// touch needs d.mapping.
func (d *Disk) touch(bytes int) {
	if d.mapped += bytes; d.mapped > mostMapped {
		d.scratch.LimitMapped(".vlog", mostMapped)
		d.mapped = 0
	}
}

func (d *Disk) read(key blockKey, decode func([]byte) error) error {
	d.mapping.Lock()
	d.touch(mappedPerRead)
	d.mapping.Unlock()
	return volume.Failure(d.db.View(func(txn *badger.Txn) error {
		item, err := txn.Get(key.encode())
		if err != nil {
			return err
		}
		return item.Value(func(block []byte) error {
			data, err := volume.Unseal(block)
			if err != nil {
				return err
			}
			return decode(data)
		})
	}))
}

// Close removes whatever was written.
func (d *Disk) Close() error {
	var err error
	if d.db != nil {
		err = d.db.Close()
	}
	if d.scratch != nil {
		err = errors.Join(err, d.scratch.Remove())
	}
	d.db, d.scratch = nil, nil
	return volume.Failure(err)
}

// InUse reports whether anything has been written. It must not run beside a spill.
func (d *Disk) InUse() bool { return d.db != nil }
