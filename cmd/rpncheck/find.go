package main

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// A foundModel is the path of a model, or of a folder that could not be searched.
type foundModel struct {
	path string
	err  error
}

// findModels lists each model under the paths once. It leaves out hidden files
// and folders unless they are named, and follows no link to a folder on the way.
func findModels(paths []string, isModel func(path string) bool) []foundModel {
	var found []foundModel
	seen := map[string]bool{}
	add := func(path string, err error) {
		key, absErr := filepath.Abs(path)
		if absErr != nil {
			key = path
		}
		if !seen[key] {
			seen[key] = true
			found = append(found, foundModel{path, err})
		}
	}
	for _, root := range paths {
		if info, err := os.Stat(root); err != nil || !info.IsDir() {
			add(root, nil) // Loading it reports what is wrong.
			continue
		}
		walkModels(root, isModel, add)
	}
	return found
}

func walkModels(folder string, isModel func(path string) bool, add func(path string, err error)) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		add(folder, err)
	}
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		switch {
		case strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			walkModels(path, isModel, add)
		case isModel(path) && entry.Type()&^fs.ModeSymlink == 0:
			add(path, nil)
		}
	}
}
