package store

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// numbered is a block of so many words that no other has.
func numbered(data []byte, number, words int) []byte {
	return append(data, bytes.Repeat(binary.LittleEndian.AppendUint64(nil, uint64(number)), words)...)
}

func writeNumbered(d *Disk, first, blocks, words int) (extents, error) {
	return d.write(blocks, func(data []byte, index int) []byte { return numbered(data, first+index, words) })
}

func readNumbered(d *Disk, written extents, first, blocks, words int) error {
	for index := range blocks {
		err := d.read(written, index, func(data []byte) error {
			if !bytes.Equal(data, numbered(nil, first+index, words)) {
				return fmt.Errorf("block %d came back changed", first+index)
			}
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// A newer Badger must pass this too, or a full disk could meet it on a goroutine of its own.
func TestBadgerMakesNoFileOnceItIsOpen(t *testing.T) {
	// The first fills memtables with values just too small for the value log, and the second a value log.
	for _, c := range []struct{ writes, blocks, words int }{{2 * mostKeys, 1, 2}, {3, 50, 1 << 17}} {
		disk := &Disk{Parent: t.TempDir()}
		var all []extents
		for i := range c.writes {
			written, err := writeNumbered(disk, i*c.blocks, c.blocks, c.words)
			check(t, err)
			all = append(all, written)
		}
		for i, written := range all {
			check(t, readNumbered(disk, written, i*c.blocks, c.blocks, c.words))
		}
		if volume.SparseFiles {
			if len(disk.databases) != 2 {
				t.Errorf("%+v: %d databases", c, len(disk.databases))
			}
			for _, db := range disk.databases {
				want := []string{valueLogFile, memtableFile, discardFile, "KEYREGISTRY", "MANIFEST"}
				if got := namesIn(t, db.dir); !slices.Equal(got, want) {
					t.Errorf("%+v: Badger has the files %v, want %v", c, got, want)
				}
			}
		}
		check(t, disk.Close())
		if left := namesIn(t, disk.Parent); len(left) > 0 {
			t.Errorf("%+v left %v", c, left)
		}
	}
}

func namesIn(t *testing.T, dir string) (names []string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names
}
