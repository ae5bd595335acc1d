// Package contest reads a folder of Model Checking Contest instances: sets.tsv
// sorts them into sets, models/NAME.tgz holds one, and answers/NAME.txt has the
// result lines that the competing tools agreed on.
package contest

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"path/filepath"
	"strings"
)

// An Instance is one net with its formulas and answers.
type Instance struct {
	Name   string
	folder string
}

// Set lists the instances of a set, of which there must be some.
func Set(folder, name string) ([]Instance, error) {
	index := filepath.Join(folder, "sets.tsv")
	text, err := os.ReadFile(index)
	if err != nil {
		return nil, err
	}
	var instances []Instance
	for line := range strings.Lines(string(text)) {
		if cells := strings.Fields(line); len(cells) == 2 && cells[0] == name {
			instances = append(instances, Instance{cells[1], folder})
		}
	}
	if len(instances) == 0 {
		return nil, fmt.Errorf("%s has no set %q", index, name)
	}
	return instances, nil
}

// Unpack writes the instance's files to a new folder under parent, and returns that folder.
func (in Instance) Unpack(parent string) (string, error) {
	dir, err := os.MkdirTemp(parent, in.Name+"-")
	if err != nil {
		return "", err
	}
	archive := filepath.Join(in.folder, "models", in.Name+".tgz")
	if err := extract(archive, dir); err != nil {
		return "", fmt.Errorf("unpacking %s: %w", archive, err)
	}
	return dir, nil
}

// extract drops the folders of the archive, so nothing lands outside dir.
func extract(archive, dir string) error {
	file, err := os.Open(archive)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }()
	unzipped, err := gzip.NewReader(file)
	if err != nil {
		return err
	}
	for entries := tar.NewReader(unzipped); ; {
		header, err := entries.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if header.Typeflag != tar.TypeReg {
			continue
		}
		out, err := os.Create(filepath.Join(dir, filepath.Base(path.Base(header.Name))))
		if err != nil {
			return err
		}
		_, err = io.Copy(out, entries)
		if err := errors.Join(err, out.Close()); err != nil {
			return err
		}
	}
}
