package volume

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyUnfinishedWorkIsRemovedAtExit(t *testing.T) {
	parent := t.TempDir()
	scratch, err := NewScratch(parent)
	if err != nil {
		t.Fatal(err)
	}
	if err := scratch.lock.Close(); err != nil { // Windows keeps open files.
		t.Fatal(err)
	}
	for _, name := range []string{"finished", "half"} {
		path := filepath.Join(parent, name)
		if _, err := MakeTemporary(func() (string, error) { return path, os.WriteFile(path, nil, 0o600) }); err != nil {
			t.Fatal(err)
		}
	}
	ForgetTemporary(filepath.Join(parent, "finished"))
	var left []os.DirEntry
	RemoveTemporaries(func() { left, err = os.ReadDir(parent) })
	if err != nil || len(left) != 1 || left[0].Name() != "finished" {
		t.Errorf("left at exit: %v, %v", left, err)
	}
}
