package testdisk

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

// A Disk is a tmpfs that lasts as long as a test.
type Disk struct {
	Dir string
	t   *testing.T
}

// Mount makes a disk with these options of tmpfs in a temporary folder, or skips the test.
func Mount(t *testing.T, options string) Disk {
	t.Helper()
	d := Disk{t.TempDir(), t}
	if err := unix.Mount("tmpfs", d.Dir, "tmpfs", 0, options); err != nil {
		t.Skipf("a full disk is not tested, since a tmpfs cannot be mounted here: %v", err)
	}
	t.Cleanup(func() { d.check(unix.Unmount(d.Dir, unix.MNT_DETACH)) })
	return d
}

// FillBlocks takes all of the free space but so many bytes.
func (d Disk) FillBlocks(leave int64) {
	d.t.Helper()
	file, err := os.CreateTemp(d.Dir, "filler")
	d.check(err)
	stat := d.stat()
	if bytes := int64(stat.Bavail)*int64(os.Getpagesize()) - leave; bytes > 0 {
		d.check(unix.Fallocate(int(file.Fd()), 0, 0, bytes))
	}
	d.check(file.Close())
}

// FillInodes takes all of the free inodes but so many.
func (d Disk) FillInodes(leave int) {
	d.t.Helper()
	for i := range int(d.stat().Ffree) - leave {
		d.check(os.WriteFile(filepath.Join(d.Dir, fmt.Sprint("filler-", i)), nil, 0o600))
	}
}

// Empty removes what FillBlocks and FillInodes have made.
func (d Disk) Empty() {
	d.t.Helper()
	fillers, err := filepath.Glob(filepath.Join(d.Dir, "filler*"))
	for _, filler := range fillers {
		err = errors.Join(err, os.Remove(filler))
	}
	d.check(err)
}

// Used counts the bytes of removed files too, while they are open or mapped.
func (d Disk) Used() int64 {
	stat := d.stat()
	return int64(stat.Blocks-stat.Bfree) * int64(os.Getpagesize())
}

func (d Disk) stat() (stat unix.Statfs_t) {
	d.check(unix.Statfs(d.Dir, &stat))
	return stat
}

func (d Disk) check(err error) {
	d.t.Helper()
	if err != nil {
		d.t.Fatal(err)
	}
}
