// Package journal keeps searches in a folder, so that they can go on after any interruption.
//
// Each search appends its levels to files of checksummed blocks. A small record, replaced in
// one step, says how much of them counts. A kill thus leaves at worst a tail that is
// ignored, and everything can be checked before anything is changed.
package journal

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gofrs/flock"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// Format is the version of the layout that this package writes.
const Format = 2

const (
	identityFile  = "rpncheck-store.json"
	lockFile      = "rpncheck-store.lock"
	recordEnding  = ".json"
	statesEnding  = ".states"
	edgesEnding   = ".edges"
	partialEnding = ".partial"
)

// An Identity is everything that shapes the state space.
type Identity struct {
	Model    string `json:"model"`
	Hash     string `json:"model_hash"`
	Strategy string `json:"strategy"`
	MaxFires int    `json:"max_fires"`
}

// A Folder is an open store.
type Folder struct {
	Dir      string
	Identity Identity
	// Format is that of the folder, which stays as it is until something is saved.
	Format int
	// Records has the searches that have saved something, by name.
	Records map[string]Record
	lock    *flock.Flock
}

// Open checks the store in dir against an identity and locks it. It makes one in a folder that is missing or empty.
func Open(dir string, want Identity) (_ *Folder, err error) {
	f := &Folder{Dir: dir, Identity: want, Format: Format, lock: flock.New(filepath.Join(dir, lockFile))}
	if _, err := f.checkIdentity(want); err != nil {
		return nil, err
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return nil, volume.Failure(err)
	}
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, volume.Failure(err)
	} else if !locked {
		return nil, volume.Failure(fmt.Errorf("%s is in use by another process; wait for it, or choose another folder", dir))
	}
	// Another process may have made the store since the first look.
	exists, err := f.checkIdentity(want)
	if err == nil && !exists {
		// The folder itself may be new.
		err = cmp.Or(save(filepath.Join(dir, identityFile), want), volume.SyncFolder(filepath.Join(dir, "..")))
	}
	if err == nil {
		err = f.readRecords()
	}
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	volume.RemoveAbandoned(dir)
	f.removeStrayParts()
	return f, nil
}

// Inspect checks the store in dir without locking or changing it.
func Inspect(dir string) (*Folder, error) {
	f := &Folder{Dir: dir}
	var err error
	if f.Format, err = load(filepath.Join(dir, identityFile), &f.Identity); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not a store: it has no %s", dir, identityFile)
	} else if err != nil {
		return nil, err
	}
	return f, f.readRecords()
}

// Close releases the lock.
func (f *Folder) Close() error { return volume.Failure(f.lock.Close()) }

func (f *Folder) checkIdentity(want Identity) (exists bool, err error) {
	if info, err := os.Stat(f.Dir); err == nil && !info.IsDir() {
		return false, fmt.Errorf("%s is a file; a store needs a folder", f.Dir)
	}
	var has Identity
	format, err := load(filepath.Join(f.Dir, identityFile), &has)
	if errors.Is(err, fs.ErrNotExist) {
		entries, _ := os.ReadDir(f.Dir) // A missing folder is as good as an empty one.
		if i := slices.IndexFunc(entries, func(e fs.DirEntry) bool { return e.Name() != lockFile && e.Name() != identityFile+partialEnding }); i >= 0 {
			return false, fmt.Errorf("%s is not a store, and holds %q; choose a new or empty folder", f.Dir, entries[i].Name())
		}
		return false, nil
	} else if err != nil {
		return false, err
	}
	f.Format, f.Identity.Model = format, has.Model
	const advice = "; run it as before, or choose another folder"
	switch {
	case has.Hash != want.Hash:
		return true, fmt.Errorf("the store %s is of another model (%q), or of other constants"+advice, f.Dir, has.Model)
	case has.Strategy != want.Strategy:
		return true, fmt.Errorf("the store %s was made with the strategy %s, not %s"+advice, f.Dir, has.Strategy, want.Strategy)
	case has.MaxFires == 0 && want.MaxFires != 0:
		return true, fmt.Errorf("the store %s was made without --max-fires"+advice, f.Dir)
	case has.MaxFires != want.MaxFires:
		return true, fmt.Errorf("the store %s was made with --max-fires %d"+advice, f.Dir, has.MaxFires)
	}
	return true, nil
}

func (f *Folder) readRecords() error {
	entries, err := os.ReadDir(f.Dir)
	f.Records = map[string]Record{}
	for _, entry := range entries {
		name, isRecord := strings.CutSuffix(entry.Name(), recordEnding)
		if !isRecord || !strings.HasPrefix(name, searchPrefix) {
			continue
		}
		var record Record
		if format, err := load(filepath.Join(f.Dir, entry.Name()), &record); err != nil {
			return err
		} else if format == 1 {
			record.Format1Levels = record.Levels
		}
		name = strings.TrimPrefix(name, searchPrefix)
		if err := cmp.Or(verify(f.pathOf(name, statesEnding), record.Bytes), verify(f.pathOf(name, edgesEnding), record.EdgeBytes), f.verifyParts(record)); err != nil {
			return err
		}
		f.Records[name] = record
	}
	return volume.Failure(err)
}

// upgrade comes before a record is saved, so that an older release refuses the folder whole. Nothing else needs
// to change: a record says how many of its levels are in the old rows.
func (f *Folder) upgrade() error {
	if f.Format == Format {
		return nil
	}
	err := save(filepath.Join(f.Dir, identityFile), f.Identity)
	if err == nil {
		f.Format = Format
	}
	return err
}

func damaged(path, how string) error {
	return fmt.Errorf("%s is damaged: %s; restore it from a copy, or start again in another folder", path, how)
}
