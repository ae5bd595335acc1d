package store

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/testdisk"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// unwarned makes every look at the disk find room, as if it were filled just afterwards.
func unwarned(t *testing.T) {
	realFree := volume.Free
	t.Cleanup(func() { volume.Free = realFree })
	volume.Free = func(string) (uint64, error) { return volume.Unlimited, nil }
}

func wantFull(t *testing.T, disk *Disk, err error) {
	t.Helper()
	if !errors.Is(err, volume.ErrMachine) || !strings.Contains(err.Error(), "make room") {
		t.Errorf("a full disk gave %v", err)
	}
	check(t, disk.Close())
	if left, _ := filepath.Glob(filepath.Join(disk.Parent, "rpncheck-*")); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestDiskFillsAsBadgerOpens(t *testing.T) {
	unwarned(t)
	// Badger begins after the discard file, and each page in turn is the one too many.
	for pages := range 8 {
		small := testdisk.Mount(t, "size=2m")
		small.FillBlocks(discardBytes + int64((pages-1)*os.Getpagesize()))
		disk := &Disk{Parent: small.Dir}
		_, err := writeNumbered(disk, 0, 1, 100)
		wantFull(t, disk, err)
	}
}

func TestDiskFillsBetweenWrites(t *testing.T) {
	unwarned(t)
	// Small blocks use up the memtable first, and large ones the value log.
	for _, words := range []int{2, 1000, 100_000} {
		small := testdisk.Mount(t, "size=8m,nr_inodes=32")
		disk := &Disk{Parent: small.Dir}
		first, err := writeNumbered(disk, 0, 1, words)
		check(t, err)
		small.FillBlocks(0)
		small.FillInodes(0)
		for i := 1; err == nil; i++ {
			_, err = writeNumbered(disk, i, 1, words)
		}
		check(t, readNumbered(disk, first, 0, 1, words))
		wantFull(t, disk, err)
		if small.Empty(); small.Used() != 0 {
			t.Errorf("%d bytes are still held", small.Used())
		}
	}
}

func TestClosingNeedsNoRoom(t *testing.T) {
	unwarned(t)
	small := testdisk.Mount(t, "size=8m,nr_inodes=32")
	disk := &Disk{Parent: small.Dir}
	_, err := writeNumbered(disk, 0, 100, 100)
	check(t, err)
	small.FillBlocks(0)
	small.FillInodes(0)
	db := disk.databases[0].badger
	check(t, disk.Close())
	if small.Empty(); small.Used() != 0 || !db.IsClosed() {
		t.Errorf("%d bytes are still held; closed is %v", small.Used(), db.IsClosed())
	}
}

func TestAPageThatCannotBeReadIsAnError(t *testing.T) {
	disk := &Disk{Parent: t.TempDir()}
	written, err := writeNumbered(disk, 0, 100, 100)
	check(t, err)
	check(t, os.Truncate(filepath.Join(disk.databases[0].dir, valueLogFile), 0))
	wantFull(t, disk, readNumbered(disk, written, 0, 100, 100))
}
