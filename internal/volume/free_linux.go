package volume

import (
	"cmp"

	"golang.org/x/sys/unix"
)

// Linux counts blocks in Frsize. Bsize is the best size for a transfer, which over a network may be far larger.
func blockBytes(stat *unix.Statfs_t) uint64 { return uint64(cmp.Or(stat.Frsize, stat.Bsize)) }
