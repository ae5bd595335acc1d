package eventlog

import (
	"encoding/csv"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A cell is trimmed text, and where it starts.
type cell struct {
	text string
	at   source.Pos
}

// A layout is where the header of a log starts, and what separates its cells.
type layout struct {
	start     int
	separator rune
	// title is the first line that was passed over, or NoPos.
	title source.Pos
	// complete is set if the header has both a component and an event.
	complete bool
}

const mostTitleLines, longestHeader = 50, 1 << 16

var separatorLine = source.Pattern(`^(?i)"?sep=(.)"?[,;|\s]*$`)

// findLayout returns the first complete header, or else the line that comes closest to one.
func findLayout(text string) layout {
	separators, title := []rune{',', ';', '\t', '|'}, source.NoPos
	best, mostKnown := layout{separator: ',', title: source.NoPos}, -1
	for start, lines := 0, 0; start < len(text) && lines < mostTitleLines; lines++ {
		end := source.LineEnd(text, start)
		line := text[start:min(end, start+longestHeader)]
		if match := separatorLine().FindStringSubmatch(line); match != nil && match[1] != `"` {
			separator, _ := utf8.DecodeRuneInString(match[1])
			separators = slices.Insert(separators, 0, separator)
		} else if strings.Trim(line, " \t,;|") != "" {
			for _, separator := range separators {
				names, _ := newCSV(line, separator).Read()
				found := map[role]bool{}
				for _, name := range names {
					if r, _, known := roleOf(name); known {
						found[r] = true
					}
				}
				if complete := found[componentColumn] && found[eventColumn]; complete || len(found) > mostKnown {
					if best, mostKnown = (layout{start, separator, title, complete}), len(found); complete {
						return best
					}
				}
			}
			if title == source.NoPos {
				title = source.Pos(start)
			}
		}
		start = end + 1
	}
	return best
}

// newCSV takes a quote inside an unquoted cell as text, which logs are full of.
func newCSV(text string, separator rune) *csv.Reader {
	r := csv.NewReader(strings.NewReader(text))
	r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.ReuseRecord = separator, -1, true, true
	r.TrimLeadingSpace = !source.IsBlank(separator)
	return r
}

// readRows returns the header and the rows after it, without the blank ones.
func readRows(report *source.Report, l layout) (rows [][]cell) {
	text := report.File.Text
	reader, line, lineStart := newCSV(text[l.start:], l.separator), 1, l.start
	for {
		report.Poll()
		fields, err := reader.Read()
		if err != nil { // With lazy quotes and any number of fields, that is the end.
			return rows
		}
		row := make([]cell, len(fields))
		for i, field := range fields {
			fieldLine, column := reader.FieldPos(i)
			for ; line < fieldLine; line++ {
				lineStart = source.LineEnd(text, lineStart) + 1
			}
			at := min(lineStart+column-1, len(text))
			// Lazy quotes would let an open cell swallow the rows after it.
			if strings.HasPrefix(text[at:], `"`) && !strings.HasPrefix(text[at+1:], strings.ReplaceAll(field, `"`, `""`)+`"`) {
				report.Errorf(source.Pos(at), "this quoted cell does not end with a quote").
					Hintf(`put the closing quote right before the separator, and write a quote inside the cell as ""`)
				return nil
			}
			row[i] = cell{strings.TrimFunc(field, source.IsBlank), source.Pos(at)}
		}
		if !isBlank(row) {
			rows = append(rows, row)
		}
	}
}

func isBlank(cells []cell) bool {
	return !slices.ContainsFunc(cells, func(c cell) bool { return c.text != "" })
}
