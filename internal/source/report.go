package source

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// MaxDiagnostics is how many errors, and how many warnings, one input gets.
const MaxDiagnostics = 20

// A Report collects the diagnostics of one File and its imports. It keeps one error and one
// warning per position, so a mistake inside a loop is told once.
type Report struct {
	File *File
	// Context is what Poll watches, or nil. If it can end, the reader must run inside Within.
	Context context.Context

	polls            uint
	errors, warnings pile
}

type pile struct {
	notes      []*Note
	overflowed bool
}

// A Note is a diagnostic that may still get a hint. It is nil if the Report
// dropped it, and then its methods do nothing.
type Note struct {
	pos           Pos
	message, hint string
}

// Errorf records an error.
func (r *Report) Errorf(pos Pos, format string, args ...any) *Note {
	return r.errors.add(pos, format, args...)
}

// Warnf records a warning.
func (r *Report) Warnf(pos Pos, format string, args ...any) *Note {
	return r.warnings.add(pos, format, args...)
}

// AdoptWarnings records the warnings of another report about the same file.
func (r *Report) AdoptWarnings(other *Report) {
	for _, note := range other.warnings.notes {
		r.Warnf(note.pos, "%s", note.message).Hintf("%s", note.hint)
	}
}

// Decode is the function Decode, under the Context of the report.
func (r *Report) Decode(name string, data []byte) (*File, error) {
	return Decode(cmp.Or(r.Context, context.Background()), name, data)
}

// Failed reports whether there is an error.
func (r *Report) Failed() bool { return len(r.errors.notes) > 0 }

// ErrorCount returns the number of errors that were kept.
func (r *Report) ErrorCount() int { return len(r.errors.notes) }

// Full reports whether errors are being dropped, so that reading on is of no use.
func (r *Report) Full() bool { return r.errors.overflowed }

// Err returns the errors in the order of the file, as a Diagnostics, or nil.
// A doubt about the encoding follows them, since it may be their cause.
func (r *Report) Err() error {
	if !r.Failed() {
		return nil
	}
	return append(r.errors.list(r.File, "errors"), r.encodingDoubts()...)
}

// Warnings returns any doubt about the encoding, and then the warnings in the order of the file.
func (r *Report) Warnings() []Diagnostic {
	list := r.warnings.list(r.File, "warnings")
	for i := range list {
		list[i].Warning = true
	}
	return append(r.encodingDoubts(), list...)
}

func (r *Report) encodingDoubts() (doubts []Diagnostic) {
	for _, file := range r.File.Files() {
		if doubt, ok := file.EncodingDoubt(); ok {
			doubts = append(doubts, doubt)
		}
	}
	return doubts
}

func (p *pile) add(pos Pos, format string, args ...any) *Note {
	if pos != NoPos && slices.ContainsFunc(p.notes, func(n *Note) bool { return n.pos == pos }) {
		return nil
	}
	if len(p.notes) == MaxDiagnostics {
		p.overflowed = true
		return nil
	}
	note := &Note{pos: pos, message: fmt.Sprintf(format, args...)}
	p.notes = append(p.notes, note)
	return note
}

func (p *pile) list(file *File, plural string) Diagnostics {
	slices.SortStableFunc(p.notes, func(a, b *Note) int { return cmp.Compare(a.pos, b.pos) })
	var list Diagnostics
	for _, note := range p.notes {
		list = append(list, file.Diagnose(note.pos, note.message, note.hint))
	}
	if p.overflowed {
		list = append(list, file.Diagnose(NoPos, "further "+plural+" are not shown", ""))
	}
	return list
}

// Hintf sets the likely fix.
func (n *Note) Hintf(format string, args ...any) *Note {
	if n != nil {
		n.hint = fmt.Sprintf(format, args...)
	}
	return n
}

// Suggest replaces the hint by the near spelling of word, if there is one.
func (n *Note) Suggest(word string, candidates []string) {
	if n == nil {
		return
	}
	if near, ok := Nearest(word, candidates); ok {
		n.hint = "did you mean " + Show(near) + "?"
	}
}
