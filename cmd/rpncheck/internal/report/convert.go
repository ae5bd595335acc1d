package report

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Converted reports a model that was written to the file Output, or else is in Text.
type Converted struct {
	Format string `json:"format"`
	Output string `json:"output,omitempty"`
	Text   string `json:"text,omitempty"`
	// Notes say which theorems removed the guards.
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings"`
}

// Verdict is always Holds.
func (Converted) Verdict() formula.Verdict { return formula.Holds }

// WriteText prints the model, unless it went to a file.
func (c Converted) WriteText(out *terminal.Printer) { writeModel(out, c.Text) }

func (c Converted) document(failureJSON) any {
	c.Warnings = list(c.Warnings)
	return c
}

// writeModel escapes what a terminal would act on, but for line breaks and tabs.
func writeModel(out *terminal.Printer, text string) {
	for line := range strings.Lines(text) {
		cells := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		for i, cell := range cells {
			cells[i] = terminal.Escape(cell)
		}
		fmt.Fprintln(out.Raw(), strings.Join(cells, "\t"))
	}
}

// SaveModel writes a whole file or none, over an existing one only if asked to replace it.
func SaveModel(path string, text []byte, replace bool) error {
	if err := CanSave(path, replace); err != nil {
		return err
	}
	return replaceFile(path, text)
}

// CanSave returns the reason why SaveModel would refuse a path, or nil.
func CanSave(path string, replace bool) error {
	_, err := os.Lstat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
		}
	case err != nil:
		return err
	case !replace:
		return fmt.Errorf("%s exists and is left alone; choose another name, or replace it with --force", path)
	default:
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return fmt.Errorf("%s is not a regular file, so it is left alone", path)
		}
	}
	return nil
}
