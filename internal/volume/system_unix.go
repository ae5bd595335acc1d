//go:build unix

package volume

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/unix"
)

// SparseFiles says that a file gets its room on the disk only as it is written, not when its size is set.
const SparseFiles = true

func freeBytes(dir string) (uint64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(dir, &stat)
	return freeOf(&stat), err
}

func freeOf(stat *unix.Statfs_t) uint64 {
	return available(stat.Blocks, uint64(max(stat.Bavail, 0)), blockBytes(stat)) //nolint:unconvert // Bavail is signed on FreeBSD.
}

func softLimit(resource int) int64 {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return Unlimited
	}
	return int64(min(limit.Cur, Unlimited))
}

func largestFile() int64 { return softLimit(unix.RLIMIT_FSIZE) }

// SyncFolder makes the names in a folder outlast a power cut, where the file system can and the folder may be read.
func SyncFolder(dir string) error {
	folder, err := os.Open(dir)
	if err == nil {
		err = errors.Join(folder.Sync(), folder.Close())
	}
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.EINVAL) || errors.Is(err, fs.ErrPermission) {
		return nil
	}
	return FailureIn(dir, err)
}
