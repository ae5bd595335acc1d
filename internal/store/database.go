package store

import (
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/dgraph-io/badger/v4"
	"github.com/dgraph-io/badger/v4/options"
	"github.com/dgraph-io/badger/v4/skl"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A database is one Badger database, used so that it cannot fail where we could not catch it.
//
// Badger writes sparse files through memory maps, on goroutines of its own. There a full disk is a
// fatal SIGBUS, and a table that cannot be made is tried again for ever. So those goroutines only
// get to write to bytes that we have allocated, and never to make a file: a database counts as full
// before its memtable would be flushed or its value log followed by another, and is emptied before it is closed.
type database struct {
	dir    string
	badger *badger.DB
	keys   uint32
	// Of the capacity of the value log, at most used bytes are written, and allocated ones are safe to write.
	capacity, used, allocated int64
	// faulted says that Badger was unwound, and may hold locks.
	faulted atomic.Bool
}

// Badger's names for the files that it maps.
const valueLogFile, memtableFile, discardFile = "000001.vlog", "00001.mem", "DISCARD"

const (
	discardBytes  = 1 << 20
	memtableBytes = 512 << 10
	// Values from this size on go to the value log, which leaves the memtable to the keys.
	valueThreshold = 32
	// entryBytes is more than Badger adds to a value in either log, or to a node of the memtable.
	entryBytes = 128
	mostKeys   = memtableBytes/(entryBytes+skl.MaxNodeSize) - 1
	// headerBytes covers what Badger writes to a log as it opens it.
	headerBytes = 4096
	// hugePage is the most that the system allocates for a write to one byte of a map.
	hugePage = 2 << 20
	// filesToOpen is twice what Badger takes, since other goroutines open files too.
	filesToOpen = 12
)

// mappingFor is the size of the file that Badger maps for a value log.
func mappingFor(capacity int64) int64 { return 2 * capacity }

// opening keeps two searches from counting on the same free descriptors and address space.
var opening sync.Mutex

// openDatabase makes a database in a new folder. After an error, the caller removes that.
func openDatabase(dir string, capacity, heapGrowth int64) (*database, error) {
	opening.Lock()
	defer opening.Unlock()
	// Badger exits the process if it cannot list its folder, or make and map its discard file.
	if err := volume.NeedMapping(mappingFor(capacity), heapGrowth); err != nil {
		return nil, err
	}
	if err := volume.NeedFiles(filesToOpen); err != nil {
		return nil, err
	}
	if err := os.Mkdir(dir, 0o700); err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, discardFile), make([]byte, discardBytes), 0o600); err != nil {
		return nil, err
	}
	db := &database{dir: dir, capacity: capacity, used: headerBytes, allocated: headerBytes}
	// What a failed Open returns is half built, and must not be closed.
	err := volume.CatchFault(func() (err error) {
		db.badger, err = badger.Open(badger.DefaultOptions(dir).
			WithLogger(nil).WithMetricsEnabled(false).WithDetectConflicts(false).WithBypassLockGuard(true).
			WithCompression(options.None).WithBlockCacheSize(0).WithNumCompactors(0).
			WithMemTableSize(memtableBytes).WithValueThreshold(valueThreshold).WithValueLogFileSize(capacity))
		return err
	})
	if err != nil {
		return nil, err
	}
	if err := volume.Allocate(filepath.Join(dir, memtableFile), headerBytes, mappingFor(memtableBytes)); err != nil {
		db.discard()
		return nil, err
	}
	return db, nil
}

// fits reports whether there is room for a value. Where files are not sparse, Badger
// can safely begin another value log, and gives back the unused half of the last.
func (db *database) fits(value []byte) bool {
	return int(db.keys) < mostKeys && (db.used+int64(len(value))+entryBytes <= db.capacity || !volume.SparseFiles)
}

func encodeKey(key uint32) []byte { return binary.BigEndian.AppendUint32(nil, key) }

// put stores a value that fits, and returns its key. It does not keep the slice.
func (db *database) put(value []byte) (key uint32, err error) {
	if db.used += int64(len(value)) + entryBytes; db.used > db.allocated {
		end := (db.used + hugePage - 1) / hugePage * hugePage
		if err := volume.Allocate(filepath.Join(db.dir, valueLogFile), db.allocated, end); err != nil {
			return 0, err
		}
		db.allocated = end
	}
	db.keys++
	return db.keys, db.badger.Update(func(txn *badger.Txn) error { return txn.Set(encodeKey(db.keys), value) })
}

// view passes a value to use, which must not keep it. Only the pages that use touches are read.
func (db *database) view(key uint32, use func(value []byte) error) error {
	err := volume.CatchFault(func() error {
		return db.badger.View(func(txn *badger.Txn) error {
			item, err := txn.Get(encodeKey(key))
			if err != nil {
				return err
			}
			return item.Value(use)
		})
	})
	if errors.Is(err, volume.ErrFault) {
		db.faulted.Store(true)
	}
	return err
}

// discard closes the database without writing to the disk. No error matters, since the data is not wanted.
func (db *database) discard() {
	// Close would wait for the value log to be written out.
	_ = os.Truncate(filepath.Join(db.dir, valueLogFile), 0)
	// DropAll deletes the memtable, which Close would flush. With the folder gone, it cannot begin another.
	_ = os.RemoveAll(db.dir)
	if !db.faulted.Load() && !errors.Is(volume.CatchFault(db.badger.DropAll), volume.ErrFault) {
		_ = db.badger.Close()
	}
}
