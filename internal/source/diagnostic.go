package source

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Diagnostic is one error or warning about the input.
type Diagnostic struct {
	File string
	// Line and Column count from 1, Column in characters. Both are 0 if the whole file is meant.
	Line, Column int
	Warning      bool
	Message      string
	// Hint is a likely fix, or empty.
	Hint string

	// before and after are the source line on either side of the position.
	before, after string
}

// String gives the position and cause, the source line with a caret, and the
// hint. It holds no control character but the breaks between those lines.
func (d Diagnostic) String() string {
	var out strings.Builder
	out.WriteString(printable(d.File))
	if d.Line > 0 {
		fmt.Fprintf(&out, ":%d:%d", d.Line, d.Column)
	}
	out.WriteString(": ")
	if d.Warning {
		out.WriteString("warning: ")
	}
	out.WriteString(printable(d.Message))
	if d.before+d.after != "" {
		before := printable(d.before)
		fmt.Fprintf(&out, "\n    %s%s\n    %s^", before, printable(d.after), strings.Repeat(" ", cells(before)))
	}
	if d.Hint != "" {
		out.WriteString("\n    hint: " + printable(d.Hint))
	}
	return out.String()
}

// Diagnostics is the error that bad input gives.
type Diagnostics []Diagnostic

// Error lists every diagnostic in full.
func (list Diagnostics) Error() string {
	parts := make([]string, len(list))
	for i, d := range list {
		parts[i] = d.String()
	}
	return strings.Join(parts, "\n")
}

// FileError is an error about a file as a whole.
func FileError(name, message, hint string) error {
	return Diagnostics{{File: name, Message: message, Hint: hint}}
}

// window is how many characters of a line are shown on each side of the caret.
const window = 70

// Diagnose returns an error at pos.
func (f *File) Diagnose(pos Pos, message, hint string) Diagnostic {
	d := Diagnostic{File: f.Name, Message: message, Hint: hint}
	if pos == NoPos {
		return d
	}
	file, offset := f.Locate(pos)
	d.File, d.Line = file.Name, file.lineAt(offset)
	d.before = file.Text[file.lineStarts[d.Line-1]:offset]
	d.after = Clip(file.Text[offset:LineEnd(file.Text, offset)], window)
	d.Column = utf8.RuneCountInString(d.before) + 1
	if d.Column > window+1 {
		tail := []rune(d.before[max(0, len(d.before)-window*utf8.UTFMax):])
		d.before = "..." + string(tail[len(tail)-window:])
	}
	return d
}

// Clip shortens text to limit characters, and marks the cut.
func Clip(text string, limit int) string {
	for i := range text {
		if limit == 0 {
			return text[:i] + "..."
		}
		limit--
	}
	return text
}

func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case IsBlank(r):
			return ' '
		case !unicode.IsPrint(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// cells is the width of text on a terminal.
func cells(text string) int {
	total := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			total += 2
		default:
			total++
		}
	}
	return total
}
