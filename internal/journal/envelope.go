package journal

import (
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"

	"github.com/cespare/xxhash/v2"

	"github.com/rpncheck/rpncheck/internal/volume"
)

// An envelope is a JSON file that carries its format and a checksum of its content.
type envelope struct {
	Format   int             `json:"format"`
	Checksum string          `json:"checksum"`
	Content  json.RawMessage `json:"content"`
}

func checksum(content []byte) string { return fmt.Sprintf("%016x", xxhash.Sum64(content)) }

func load[T Identity | Record](path string, content *T) (format int, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0, volume.Failure(err)
	}
	var e envelope
	switch err := json.Unmarshal(data, &e); {
	case e.Format > Format:
		return 0, fmt.Errorf("%s has format %d, and this rpncheck reads only up to %d; use a newer one", path, e.Format, Format)
	case err != nil || e.Format < 1:
		return 0, damaged(path, "it cannot be read")
	case e.Checksum != checksum(e.Content) || json.Unmarshal(e.Content, content) != nil:
		return 0, damaged(path, "its checksum is wrong")
	}
	return e.Format, nil
}

func save[T Identity | Record](path string, content T) error {
	encoded, err := json.Marshal(content)
	if err != nil {
		return err
	}
	file, err := os.Create(path + partialEnding)
	if err != nil {
		return volume.Failure(err)
	}
	_, err = fmt.Fprintf(file, `{"format":%d,"checksum":%q,"content":%s}`+"\n", Format, checksum(encoded), encoded)
	if err = cmp.Or(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // If it stays, the next run overwrites it.
		return volume.Failure(err)
	}
	return volume.SyncFolder(filepath.Dir(path))
}
