package volume

import (
	"testing"

	"golang.org/x/sys/unix"
)

func TestFreeSpaceOfAFileSystem(t *testing.T) {
	for _, c := range []struct {
		name string
		stat unix.Statfs_t
		want uint64
	}{
		{"large transfers", unix.Statfs_t{Blocks: 100, Bavail: 10, Bsize: 1 << 20, Frsize: 512}, 5120},
		{"no Frsize", unix.Statfs_t{Blocks: 100, Bavail: 10, Bsize: 4096}, 40960},
		{"full but for root", unix.Statfs_t{Blocks: 100, Bfree: 5, Bsize: 4096, Frsize: 4096}, 0},
		{"no size", unix.Statfs_t{Bsize: 4096, Frsize: 4096}, Unlimited},
		{"more than can be counted", unix.Statfs_t{Blocks: 1 << 60, Bavail: 1 << 60, Frsize: 4096}, 1<<63 - 4096},
	} {
		if got := freeOf(&c.stat); got != c.want {
			t.Errorf("%s: %d bytes, want %d", c.name, got, c.want)
		}
	}
}
