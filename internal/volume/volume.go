// Package volume knows about the disk beneath a folder, and the limits that the system sets on using it.
//
// It makes scratch folders, locked so that a later run can remove those of a killed process, and keeps a list
// of what to remove at exit. It puts checksums on blocks, reserves room before a mapped file is written, and
// turns a full disk or a lack of file descriptors into an error that says what to do.
package volume

import (
	"fmt"
	"math"
	"os"
	"syscall"

	"github.com/dustin/go-humanize"
)

// Unlimited is the size of what has no limit, or none that is known.
const Unlimited = math.MaxInt64

// reserve is left free for other programs, and for file systems that copy on write, where Allocate promises nothing.
const reserve = 32 << 20

// Free returns the bytes that can still be written in a folder. Tests replace it.
var Free = freeBytes

// available takes a file system that reports no size, as ramfs and many over FUSE do, to have room.
func available(totalBlocks, freeBlocks, blockBytes uint64) uint64 {
	if totalBlocks == 0 || blockBytes == 0 {
		return Unlimited
	}
	return min(freeBlocks, Unlimited/blockBytes) * blockBytes
}

// Need returns an error if the disk of a folder says that it lacks room for so many more bytes.
// If it says nothing, the write will tell.
func Need(dir string, bytes int) error {
	if free, err := Free(dir); err == nil && free < uint64(bytes)+reserve {
		return Failure(fmt.Errorf("the disk of %s has only %s free; make room and run the command again", dir, humanize.IBytes(free)))
	}
	return nil
}

// NeedFiles returns an error unless the process may open so many more files.
func NeedFiles(count int) error {
	for range count {
		file, err := os.Open(os.DevNull)
		if cause := errnoOf(err); cause == syscall.EMFILE || cause == syscall.ENFILE {
			return Failure(err)
		} else if err == nil {
			defer func() { _ = file.Close() }() // Nothing was written.
		}
	}
	return nil
}

// HeapStep is the address space that Go takes at a time. It ends the process if that is refused.
const HeapStep = 64 << 20

// NeedMapping returns an error unless the process may make a file of this size and map it, and its heap still grow by so much.
func NeedMapping(bytes, heapGrowth int64) error {
	if limit := largestFile(); bytes > limit {
		return Failure(fmt.Errorf("moving states to disk needs a file of %s, and the limit on a file's size is %s; raise it (ulimit -f) and run the command again",
			humanize.IBytes(uint64(bytes)), humanize.IBytes(uint64(limit))))
	}
	if needs, left := bytes+heapGrowth+2*HeapStep, AddressSpaceLeft(); needs > left {
		return Failure(fmt.Errorf("moving states to disk needs %s more of address space, and its limit leaves %s; raise it (ulimit -v) and run the command again",
			humanize.IBytes(uint64(needs)), humanize.IBytes(uint64(left))))
	}
	return nil
}
