package store

import (
	"cmp"
	"math"
	"path/filepath"
	"slices"
	"sort"
	"strconv"
	"sync"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A Disk keeps the blocks of one or more sets in Badger, in as many databases as they fill. Its zero
// value is ready, and creates a temporary folder only when the first block is written.
type Disk struct {
	// Parent is where the folder is made. Empty means a temporary folder.
	Parent string
	// HeapGrowth is the address space that mapped files must leave to the heap.
	HeapGrowth int64

	sorters spares[sorter]
	buffers spares[[]byte]
	heads   spares[head]

	// mu is held for the fields below, and while Badger may map or unmap a value log, which only writing makes it do.
	mu        sync.Mutex
	scratch   *volume.Scratch
	databases []*database
	written   int64
	mapped    int
	// err is that of the first failed write, after which Badger gets no other.
	err error
}

// An extent is consecutive blocks, each with its checksum, that make one value in Badger.
// With a key for each block, a database would soon be full.
type extent struct {
	db  *database
	key uint32
	// first is the index of its first block, and bounds has where each starts and the last ends.
	first  int
	bounds []uint32
}

// extents hold the blocks of one write.
type extents []extent

// extentBytes keeps the memory that a write takes small.
const extentBytes = 512 << 10

// write stores so many blocks, each of which encode appends to data.
func (d *Disk) write(blocks int, encode func(data []byte, index int) []byte) (extents, error) {
	buffer := d.buffers.take(math.MaxInt)
	defer d.buffers.giveBack(buffer)
	var written extents
	for index := 0; index < blocks; {
		e, data := extent{first: index, bounds: []uint32{0}}, (*buffer)[:0]
		for ; index < blocks && len(data) < extentBytes; index++ {
			data = volume.Seal(encode(data, index), len(data))
			e.bounds = append(e.bounds, uint32(len(data)))
		}
		*buffer, e.bounds = data, slices.Clone(e.bounds)
		if err := d.put(&e, data); err != nil {
			return nil, err
		}
		written = append(written, e)
	}
	return written, nil
}

// put stores the data of an extent and notes in it where.
func (d *Disk) put(e *extent, data []byte) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.scratch == nil && d.err == nil {
		d.scratch, d.err = volume.NewScratch(d.Parent)
	}
	if d.err != nil {
		return d.err
	}
	var err error
	if e.db, err = d.databaseFor(data); err == nil {
		e.key, err = e.db.put(data)
	}
	d.written += int64(len(data))
	d.touch(len(data))
	d.err = volume.FailureIn(filepath.Dir(d.scratch.Dir), err)
	return d.err
}

// Each database is as large as all before it, within these bounds, so that few files are open.
const leastCapacity, mostCapacity = 128 << 20, 1000 << 20

// databaseFor returns a database with room for a value. It needs d.mu.
func (d *Disk) databaseFor(value []byte) (*database, error) {
	if err := volume.Need(filepath.Dir(d.scratch.Dir), len(value)); err != nil {
		return nil, err
	}
	count := len(d.databases)
	if count > 0 && d.databases[count-1].fits(value) {
		return d.databases[count-1], nil
	}
	capacity := min(d.written, mostCapacity)
	if capacity < leastCapacity || volume.NeedMapping(mappingFor(capacity), d.HeapGrowth) != nil {
		capacity = leastCapacity
	}
	capacity = max(capacity, headerBytes+int64(len(value))+entryBytes)
	db, err := openDatabase(filepath.Join(d.scratch.Dir, strconv.Itoa(count)), capacity, d.HeapGrowth)
	if err == nil {
		d.databases = append(d.databases, db)
	}
	return db, err
}

// The value logs are mapped, and each page of them that was used counts as the process's memory
// until it is released. A read may map a whole huge page.
const mostMapped = 8 << 20

// touch needs d.mu.
func (d *Disk) touch(bytes int) {
	if d.mapped += bytes; d.mapped > mostMapped {
		d.scratch.LimitMapped(filepath.Ext(valueLogFile), mostMapped)
		d.mapped = 0
	}
}

// read passes one block of a write to decode, which must not keep it.
func (d *Disk) read(written extents, index int, decode func([]byte) error) error {
	var decoded error
	err := d.readFrom(written, index, func(_ int, data []byte) int {
		decoded = decode(data)
		return math.MaxInt
	})
	return cmp.Or(err, decoded)
}

// readFrom passes a block to decode, and then each later one that decode asks for, until there is no such block.
func (d *Disk) readFrom(written extents, index int, decode func(index int, data []byte) (next int)) error {
	for len(written) > 0 {
		e := &written[sort.Search(len(written), func(i int) bool { return written[i].first > index })-1]
		if index-e.first >= len(e.bounds)-1 {
			break
		}
		d.mu.Lock()
		d.touch(hugePage)
		d.mu.Unlock()
		err := e.db.view(e.key, func(value []byte) error {
			// Badger passes an empty value for one that it cannot read.
			if len(value) < int(e.bounds[len(e.bounds)-1]) {
				return volume.ErrDamaged
			}
			for index-e.first < len(e.bounds)-1 {
				data, err := volume.Unseal(value[e.bounds[index-e.first]:e.bounds[index-e.first+1]])
				if err != nil {
					return err
				}
				index = decode(index, data)
			}
			return nil
		})
		if err != nil {
			return volume.Failure(err)
		}
	}
	return nil
}

// release gives the room of a write back to the file system, where that can be done. It must not be read again.
func (d *Disk) release(written extents) {
	for _, e := range written {
		// If that fails, the room is just kept.
		_ = e.db.view(e.key, func(value []byte) error {
			volume.Discard(value)
			return nil
		})
	}
}

// Close removes whatever was written.
func (d *Disk) Close() (err error) {
	for _, db := range d.databases {
		db.discard()
	}
	if d.scratch != nil {
		err = d.scratch.Remove()
	}
	d.databases, d.scratch = nil, nil
	return err
}

// InUse reports whether anything has been written. It must not run beside a spill.
func (d *Disk) InUse() bool { return len(d.databases) > 0 }
