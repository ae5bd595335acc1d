package source

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
)

// A ReadFunc returns the content of a file.
type ReadFunc = func(path string) ([]byte, error)

// Disk returns the ReadFunc of the file system. It reads one byte more than is allowed, so that Decode can
// refuse the input. A ctx that can end is for use inside Within.
func Disk(ctx context.Context) ReadFunc {
	return func(path string) (data []byte, err error) {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		return readUpToLimit(ctx, file)
	}
}

func readUpToLimit(ctx context.Context, file *os.File) ([]byte, error) {
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(file, 4096)); err != nil {
		return nil, err
	}
	limit := int64(SizeLimit(data.Bytes())) + 1
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), limit)) + bytes.MinRead)
	}
	_, err := data.ReadFrom(io.LimitReader(PollingReader(ctx, file), limit-int64(data.Len())))
	return data.Bytes(), err
}

// WithoutPath returns the cause of an error about a file.
func WithoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

// NearFile returns the name in the folder of a missing file that is likely to be meant, among those that fit.
func NearFile(path string, fits func(name string) bool) (string, bool) {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // without the folder there is just no hint
	var names []string
	for _, entry := range entries {
		if entry.Name() == name {
			return "", false
		}
		if fits(entry.Name()) {
			names = append(names, entry.Name())
		}
	}
	if slices.Contains(names, name+".rpn") {
		return name + ".rpn", true
	}
	return Nearest(name, names)
}

// An Identity tells files apart however their paths are spelt. The file need not be on the disk.
type Identity struct {
	path string
	info fs.FileInfo
}

// Identify returns the identity of the file at path.
func Identify(path string) Identity {
	info, _ := os.Stat(path) // a file that is not on the disk goes by its path alone
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	return Identity{path, info}
}

// Is reports whether both are the same file.
func (id Identity) Is(other Identity) bool {
	return id.path == other.path || id.info != nil && other.info != nil && os.SameFile(id.info, other.info)
}

// IsSpecial reports whether the file is a folder, a pipe or a device.
func (id Identity) IsSpecial() bool { return id.info != nil && !id.info.Mode().IsRegular() }

// Resolve returns the path that an import line of the file importer means. If the importer
// was reached by a link, the path starts from where the file really lies.
func Resolve(importer, written string) string {
	if written = filepath.FromSlash(written); filepath.IsAbs(written) {
		return filepath.Clean(written)
	}
	path := filepath.Join(filepath.Dir(importer), written)
	if target, err := filepath.EvalSymlinks(importer); err == nil {
		beside := filepath.Join(filepath.Dir(target), written)
		if id := Identify(beside); id.info != nil && !id.Is(Identify(path)) {
			return beside
		}
	}
	return path
}
