package lts

import (
	"errors"
	"os"
	"path/filepath"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A spill is a scratch file, made when it is first written. A depth-first search reads a few
// edges here and a few there, which is many times cheaper from a plain file than through Badger.
type spill struct {
	parent  string
	once    sync.Once
	scratch *volume.Scratch
	file    *os.File
	err     error
	size    atomic.Int64
}

// reserve returns the offset of so many bytes that nobody else has.
func (s *spill) reserve(bytes int) int64 { return s.size.Add(int64(bytes)) - int64(bytes) }

func (s *spill) write(data []byte, offset int64) error {
	s.once.Do(func() {
		if s.scratch, s.err = volume.NewScratch(s.parent); s.err == nil {
			s.file, s.err = os.Create(filepath.Join(s.scratch.Dir, "graph"))
		}
	})
	err := s.err
	if err == nil {
		err = volume.Need(s.scratch.Dir, len(data))
	}
	if err == nil {
		_, err = s.file.WriteAt(data, offset)
	}
	return volume.Failure(err)
}

// read fills block with what was sealed, or abandons the check at hand.
func (s *spill) read(block []byte, offset int64) {
	_, err := s.file.ReadAt(block, offset)
	if err == nil {
		_, err = volume.Unseal(block)
	}
	if err != nil {
		panic(abandoned{err: volume.Failure(err)})
	}
}

func (s *spill) close() (err error) {
	if s.file != nil {
		err = s.file.Close()
	}
	if s.scratch != nil {
		err = errors.Join(err, s.scratch.Remove())
	}
	s.file, s.scratch = nil, nil
	return volume.Failure(err)
}

// bytesOf is the memory of values that hold no pointers. It never leaves the process, so byte order is of no concern.
func bytesOf[T any](values []T) []byte {
	var zero T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*int(unsafe.Sizeof(zero)))
}
