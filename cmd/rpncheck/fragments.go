package main

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// withoutImported leaves out the files that are part of another of the models, since they need not make sense alone.
// Files that import each other stay, to get their error.
func withoutImported(ctx context.Context, files []foundModel) []foundModel {
	if len(files) < 2 {
		return files
	}
	kept, err := source.Within(ctx, func() ([]foundModel, error) {
		var imported []source.Identity
		for _, file := range files {
			imported = append(imported, soundImports(ctx, file.path)...)
		}
		return slices.DeleteFunc(slices.Clone(files), func(file foundModel) bool {
			return len(imported) > 0 && slices.ContainsFunc(imported, source.Identify(file.path).Is)
		}), nil
	})
	if err != nil {
		return files // Each is then reported as not run.
	}
	return kept
}

// soundImports returns what a file imports, or nothing if one of its imports is an error.
func soundImports(ctx context.Context, path string) (imported []source.Identity) {
	// A pipe can be read only once.
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || !strings.EqualFold(filepath.Ext(path), ".rpn") {
		return nil
	}
	read := source.Disk(ctx)
	data, err := read(path)
	if err != nil {
		return nil
	}
	report := &source.Report{Context: ctx}
	if report.File, err = report.Decode(path, data); err != nil {
		return nil
	}
	paths := syntax.ImportedFiles(report, read)
	if report.Failed() {
		return nil
	}
	for _, path := range paths {
		imported = append(imported, source.Identify(path))
	}
	return imported
}
