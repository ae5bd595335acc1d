package journal

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// A log is a file of rows that only grows. A block is its length in 4 bytes, whole rows, and
// their xxhash in 8, all little-endian. A row is its length, as a varint, and its bytes.
type log struct {
	file   *os.File
	stored *blocks
	unread []byte
	// pending is the block in the making, with room for its length.
	pending []byte
	written int64
}

const (
	blockBytes, mostBlockBytes = 1 << 18, 1 << 30
	lengthBytes                = 4
)

// openLog opens a file of which so many bytes count.
func openLog(path string, bytes int64) (*log, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o600)
	if err != nil {
		return nil, volume.Failure(err)
	}
	return &log{file: file, stored: newBlocks(file, bytes), pending: make([]byte, lengthBytes), written: bytes}, nil
}

// next returns a row that is valid until the next call.
func (l *log) next() (row []byte, err error) {
	if len(l.unread) == 0 {
		if l.unread, err = l.stored.next(); err != nil {
			return nil, err
		}
	}
	length, n := binary.Uvarint(l.unread)
	if n <= 0 || length > uint64(len(l.unread)-n) {
		return nil, l.badRow()
	}
	row, l.unread = l.unread[n:n+int(length)], l.unread[n+int(length):]
	return row, nil
}

func (l *log) badRow() error { return damaged(l.file.Name(), "a row is cut short") }

func (l *log) add(row []byte) error {
	if l.pending = append(binary.AppendUvarint(l.pending, uint64(len(row))), row...); len(l.pending) < blockBytes {
		return nil
	}
	return l.flush()
}

func (l *log) flush() error {
	rows := l.pending[lengthBytes:]
	if len(rows) == 0 {
		return nil
	}
	if err := volume.Need(filepath.Dir(l.file.Name()), len(rows)); err != nil {
		return err
	}
	binary.LittleEndian.PutUint32(l.pending, uint32(len(rows)))
	block := volume.Seal(l.pending, lengthBytes)
	_, err := l.file.WriteAt(block, l.written)
	l.written, l.pending = l.written+int64(len(block)), block[:lengthBytes]
	return volume.Failure(err)
}

// sync returns the size of the file, once every row is safe in it.
func (l *log) sync() (int64, error) {
	if err := l.flush(); err != nil {
		return 0, err
	}
	return l.written, volume.Failure(errors.Join(l.file.Truncate(l.written), l.file.Sync()))
}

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
	var head [lengthBytes]byte
	_, err := io.ReadFull(b.reader, head[:])
	size := int64(binary.LittleEndian.Uint32(head[:]))
	if b.left -= lengthBytes + size + volume.ChecksumBytes; err == nil && (b.left < 0 || size > mostBlockBytes) {
		return nil, damaged(b.path, "a block has a wrong length")
	}
	if err == nil {
		b.buffer = slices.Grow(b.buffer[:0], int(size)+volume.ChecksumBytes)[:size+volume.ChecksumBytes]
		_, err = io.ReadFull(b.reader, b.buffer)
	}
	switch {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, damaged(b.path, "it is cut short")
	case err != nil:
		return nil, volume.Failure(err)
	}
	rows, err := volume.Unseal(b.buffer)
	if err != nil {
		return nil, damaged(b.path, "the checksum of a block is wrong")
	}
	return rows, nil
}

// verify checks the blocks in the first bytes of a log.
func verify(path string, bytes int64) error {
	if bytes == 0 {
		return nil
	}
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
