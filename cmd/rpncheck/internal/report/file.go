package report

import (
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// ErrWrite marks a report that the machine would not store.
var ErrWrite = errors.New("cannot write")

// replaceFile leaves either the old file or the whole new one, with the old permissions.
func replaceFile(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	var file *os.File
	temporary, err := volume.MakeTemporary(func() (name string, err error) {
		// Not os.CreateTemp, whose files only their owner may read.
		name = filepath.Join(filepath.Dir(path), ".rpncheck-"+rand.Text())
		file, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return name, err
	})
	if err != nil {
		return fmt.Errorf("%w %s: %w", ErrWrite, path, err)
	}
	defer volume.ForgetTemporary(temporary)
	_, err = file.Write(data)
	if old, statErr := os.Stat(path); statErr == nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions.
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		_ = os.Remove(temporary)
		return fmt.Errorf("%w %s: %w", ErrWrite, path, err)
	}
	return nil
}
