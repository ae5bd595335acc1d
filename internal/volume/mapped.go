package volume

import (
	"errors"
	"os"
	"runtime/debug"
)

var zeros [256 << 10]byte

// Allocate gives the bytes from start to end of a sparse file, which must be unused, their room on the disk.
// A full disk is then an error here, where a write through a memory map would die of SIGBUS.
func Allocate(path string, start, end int64) error {
	if !SparseFiles {
		return nil
	}
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	for at := start; at < end && err == nil; at += int64(len(zeros)) {
		_, err = file.WriteAt(zeros[:min(end-at, int64(len(zeros)))], at)
	}
	return errors.Join(err, file.Close())
}

// ErrFault says that the system could not supply a page of a mapped file.
var ErrFault = errors.New("a scratch file could not be read or written, so its disk is full or failing; make room and run the command again")

// CatchFault runs a task that uses mapped files on this goroutine, and returns ErrFault in place of SIGBUS.
func CatchFault(task func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case interface{ Addr() uintptr }:
			err = ErrFault
		default:
			panic(cause)
		}
	}()
	return task()
}
