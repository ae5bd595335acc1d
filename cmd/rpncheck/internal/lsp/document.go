package lsp

import (
	"net/url"
	"sort"
	"strings"
	"sync"
	"unicode/utf16"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
	"golang.org/x/text/unicode/norm"
)

const byteOrderMark = "\ufeff"

// A document is one version of a file, as the editor holds it. It never changes.
// All offsets in this package count the bytes of its text.
type document struct {
	uri        uri.URI
	path, text string
	version    protocol.Optional[int32]
	lines      func() *lineTable
	index      func() *index
}

func newDocument(address uri.URI, text string) *document {
	d := &document{uri: address, path: address.FsPath(), text: text}
	if !address.IsFile() {
		// An unsaved buffer, or another version of a file, must not pass for a file on the disk.
		d.path = url.PathEscape(string(address))
	}
	d.lines = sync.OnceValue(func() *lineTable { return newLineTable(text) })
	d.index = sync.OnceValue(func() *index { return newIndex(d) })
	return d
}

// A lineTable has the starts of lines. The language ends lines at more characters than the protocol does.
type lineTable struct {
	ofProtocol, ofLanguage []int
	ascii                  bool
}

// plainBreaks makes each line break of the language end in "\n", and moves nothing.
var plainBreaks = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer("\r\n", " \n", "\r", "\n", "\u0085", " \n", "\u2028", "  \n", "\u2029", "  \n")
})

func newLineTable(text string) *lineTable {
	table := &lineTable{[]int{0}, []int{len(text) - len(strings.TrimPrefix(text, byteOrderMark))}, true}
	plain := plainBreaks().Replace(text)
	for i := range len(text) {
		table.ascii = table.ascii && text[i] < utf8.RuneSelf
		if plain[i] != '\n' {
			continue
		}
		table.ofLanguage = append(table.ofLanguage, i+1)
		if text[i] == '\n' || text[i] == '\r' {
			table.ofProtocol = append(table.ofProtocol, i+1)
		}
	}
	return table
}

// line returns where a line starts, counting from 0, and its text without the break.
func (d *document) line(starts []int, number int) (start int, text string) {
	if number < 0 || number >= len(starts) {
		return len(d.text), ""
	}
	text = d.text[starts[number]:]
	if number+1 < len(starts) {
		text = d.text[starts[number]:starts[number+1]]
	}
	return starts[number], strings.TrimRight(text, "\r\n")
}

// position counts in UTF-16 units, as the protocol does.
func (d *document) position(offset int) protocol.Position {
	table := d.lines()
	line := sort.SearchInts(table.ofProtocol, offset+1) - 1
	units := offset - table.ofProtocol[line]
	if !table.ascii {
		units = 0
		for _, r := range d.text[table.ofProtocol[line]:offset] {
			units += utf16.RuneLen(r)
		}
	}
	return protocol.Position{Line: uint32(line), Character: uint32(units)}
}

func (d *document) span(at, end int) protocol.Range {
	return protocol.Range{Start: d.position(at), End: d.position(end)}
}

// offset takes a position beyond its line for the end of that line.
func (d *document) offset(position protocol.Position) int {
	start, text := d.line(d.lines().ofProtocol, int(position.Line))
	units := int64(position.Character)
	for i, r := range text {
		if units -= int64(utf16.RuneLen(r)); units < 0 {
			return start + i
		}
	}
	return start + len(text)
}

// offsetOfColumn finds the line and column of a diagnostic, which count from 1 in the composed form of the text.
func (d *document) offsetOfColumn(line, column int) int {
	start, text := d.line(d.lines().ofLanguage, line-1)
	var composed norm.Iter
	composed.InitString(norm.NFC, text)
	for column > 1 && !composed.Done() {
		column -= utf8.RuneCount(composed.Next())
	}
	return start + composed.Pos()
}

// lineOf is the number that a diagnostic at offset would have for its line.
func (d *document) lineOf(offset int) int { return sort.SearchInts(d.lines().ofLanguage, offset+1) }
