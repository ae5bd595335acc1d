package volume

import (
	"errors"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
)

// A Scratch is a folder that lasts as long as one search.
type Scratch struct {
	Dir  string
	lock *flock.Flock
	// mappedBefore is what stayed mapped after the last release.
	mappedBefore int
}

const scratchPrefix, ownerLock = "rpncheck-scratch-", "owner.lock"

// scratchFiles may be open at once to lock a folder and to remove it again.
const scratchFiles = 4

// NewScratch makes a folder in parent or, if that is empty, in a temporary folder on a real disk.
func NewScratch(parent string) (*Scratch, error) {
	if parent == "" {
		parent = onDisk()
	}
	if err := NeedFiles(scratchFiles); err != nil {
		return nil, err
	}
	RemoveAbandoned(parent)
	dir, err := MakeTemporary(func() (string, error) { return os.MkdirTemp(parent, scratchPrefix) })
	if err != nil {
		return nil, Failure(err)
	}
	// The lock gets its name only once it is held, so no other process takes the folder for abandoned.
	s := &Scratch{Dir: dir, lock: flock.New(filepath.Join(dir, "new.lock"))}
	if err := s.lock.Lock(); err != nil {
		return nil, Failure(errors.Join(err, s.Remove()))
	}
	_ = os.Link(s.lock.Path(), filepath.Join(dir, ownerLock)) // Without it, the folder just outlives a kill.
	return s, nil
}

// Remove deletes the folder.
func (s *Scratch) Remove() error {
	defer ForgetTemporary(s.Dir)
	return Failure(errors.Join(s.lock.Close(), os.RemoveAll(s.Dir)))
}

// RemoveAbandoned deletes, as far as it can, the scratch folders of processes that were killed.
func RemoveAbandoned(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), scratchPrefix) {
			continue
		}
		dir := filepath.Join(parent, entry.Name())
		lock := flock.New(filepath.Join(dir, ownerLock), flock.SetFlag(os.O_RDWR))
		if free, _ := lock.TryLock(); free {
			_ = (&Scratch{Dir: dir, lock: lock}).Remove()
		}
	}
}

// onDisk passes over folders that live in memory, where spilling would free nothing.
func onDisk() string {
	cache, _ := os.UserCacheDir()
	for _, dir := range []string{os.TempDir(), "/var/tmp", cache} {
		if !inMemory(dir) && (dir == os.TempDir() || writable(dir)) {
			return dir
		}
	}
	return "."
}

func writable(dir string) bool {
	if dir == "" {
		return false
	}
	probe, err := os.MkdirTemp(dir, scratchPrefix)
	return err == nil && os.Remove(probe) == nil
}
