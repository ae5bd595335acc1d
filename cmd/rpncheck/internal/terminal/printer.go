// Package terminal writes text that is safe to show on a terminal, and progress. A Printer spells out the
// control characters in whatever it is given, and colours verdicts. A Meter redraws one line with the progress
// of a search, and erases it while something else is printed.
package terminal

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
)

// Escape spells out whatever a terminal would act on instead of showing:
// control characters, changes of writing direction and bytes that are not UTF-8.
func Escape(text string) string {
	var escaped strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if IsControl(r) || r == utf8.RuneError && size == 1 {
			escaped.WriteString(strings.Trim(strconv.QuoteToASCII(text[:size]), `"`))
		} else {
			escaped.WriteString(text[:size])
		}
		text = text[size:]
	}
	return escaped.String()
}

// IsControl reports whether Escape spells r out.
func IsControl(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// A Printer writes escaped lines. It remembers its first error, which Flush returns.
type Printer struct {
	out    *bufio.Writer
	indent string
	colour bool
}

// NewPrinter returns a Printer that buffers its writes to w.
func NewPrinter(w io.Writer) *Printer {
	return &Printer{out: bufio.NewWriter(w), colour: wantsColour(w)}
}

// Is reports whether w is a terminal.
func Is(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Render returns what write would print on p, colours included, without printing it.
func (p *Printer) Render(write func(*Printer)) []byte {
	var text bytes.Buffer
	draft := &Printer{out: bufio.NewWriter(&text), indent: p.indent, colour: p.colour}
	write(draft)
	_ = draft.Flush() // A buffer takes everything.
	return text.Bytes()
}

// Indented returns a Printer that writes to the same place, further to the right.
func (p *Printer) Indented() *Printer { return &Printer{out: p.out, indent: p.indent + "  "} }

// Linef writes exactly one line, whatever the arguments hold.
func (p *Printer) Linef(format string, args ...any) {
	line := strings.TrimRight(p.indent+Escape(fmt.Sprintf(format, args...)), " ")
	if p.colour {
		line = coloured(line)
	}
	fmt.Fprintln(p.out, line)
}

// Blank writes an empty line.
func (p *Printer) Blank() { fmt.Fprintln(p.out) }

// Lines writes a message that has line breaks of its own.
func (p *Printer) Lines(text string) {
	for line := range strings.SplitSeq(text, "\n") {
		p.Linef("%s", line)
	}
}

// Raw returns the writer underneath, for text that is already safe.
func (p *Printer) Raw() io.Writer { return p.out }

// Flush writes what is buffered.
func (p *Printer) Flush() error { return p.out.Flush() }
