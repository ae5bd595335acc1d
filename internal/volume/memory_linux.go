package volume

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

func inMemory(dir string) bool {
	var stat unix.Statfs_t
	return unix.Statfs(dir, &stat) == nil && (stat.Type == unix.TMPFS_MAGIC || stat.Type == unix.RAMFS_MAGIC)
}

// These are fields of /proc/self/statm.
const addressSpaceField, mappedField = 0, 2

// statmBytes returns 0 if the field is not known.
func statmBytes(field int) int64 {
	var text [128]byte
	n, _ := unix.Pread(statm(), text[:], 0)
	fields := strings.Fields(string(text[:max(n, 0)]))
	if len(fields) <= field {
		return 0
	}
	pages, _ := strconv.ParseInt(fields[field], 10, 64)
	return pages * int64(os.Getpagesize())
}

// mappedBytes is the part of the process's memory that is pages of files.
func mappedBytes() int { return int(statmBytes(mappedField)) }

// AddressSpaceLeft returns the bytes that the process may still map, for its heap or for files.
func AddressSpaceLeft() int64 {
	limit := softLimit(unix.RLIMIT_AS)
	if limit == Unlimited {
		return Unlimited
	}
	return max(limit-statmBytes(addressSpaceField), 0)
}

// statm stays open, since it is read every few blocks.
var statm = sync.OnceValue(func() int {
	descriptor, _ := unix.Open("/proc/self/statm", unix.O_RDONLY|unix.O_CLOEXEC, 0)
	return descriptor
})

// LimitMapped takes the pages of the folder's mapped files with this ending out of the
// process's memory, if more than most bytes were mapped since the last time. Their contents
// stay in the files. The caller must keep those files from being mapped or unmapped meanwhile.
func (s *Scratch) LimitMapped(ending string, most int) {
	if mappedBytes() < s.mappedBefore+most {
		return
	}
	defer func() { s.mappedBefore = mappedBytes() }()
	maps, _ := os.ReadFile("/proc/self/maps") // Without it, the pages just stay.
	folder := "/" + filepath.Base(s.Dir) + "/"
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		var mode string
		if !strings.HasSuffix(line, ending+"\n") || !strings.Contains(line, folder) {
			continue
		}
		if _, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &mode); err == nil && strings.HasSuffix(mode, "s") {
			_, _, _ = unix.Syscall(unix.SYS_MADVISE, start, end-start, unix.MADV_DONTNEED)
		}
	}
}

// Discard frees, in memory and on disk, the whole pages of a part of a mapped file. They then read as zeros.
func Discard(mapped []byte) {
	page := os.Getpagesize()
	skip := min(int(-uintptr(unsafe.Pointer(unsafe.SliceData(mapped)))%uintptr(page)), len(mapped))
	if pages := mapped[skip:]; len(pages) >= page {
		_ = unix.Madvise(pages[:len(pages)/page*page], unix.MADV_REMOVE) // Not every file system can.
	}
}
