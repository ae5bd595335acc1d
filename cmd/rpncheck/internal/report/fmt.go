package report

import (
	"slices"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Formatted reports the files that could be laid out.
type Formatted struct {
	Files []FormattedFile
	// Check makes a file that differs a failure.
	Check bool
}

// A FormattedFile has Text only if that is to be printed.
type FormattedFile struct {
	Path    string `json:"path"`
	Differs bool   `json:"differs"`
	Text    string `json:"text,omitempty"`
}

// Verdict is Fails if a checked file is not in the canonical layout.
func (f Formatted) Verdict() formula.Verdict {
	if f.Check && slices.ContainsFunc(f.Files, func(file FormattedFile) bool { return file.Differs }) {
		return formula.Fails
	}
	return formula.Holds
}

// WriteText prints the texts, or the names of the checked files that differ.
func (f Formatted) WriteText(out *terminal.Printer) {
	for _, file := range f.Files {
		writeModel(out, file.Text)
		if f.Check && file.Differs {
			out.Linef("%s", file.Path)
		}
	}
}

func (f Formatted) document(failure failureJSON) any {
	return struct {
		Files []FormattedFile `json:"files"`
		failureJSON
	}{list(f.Files), failure}
}
