package eventlog

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

// An event is one row of the log.
type event struct {
	component, name, time cell
	mentions              []mention
	instant               instant
}

// A mention is a message id in a row.
type mention struct {
	cell
	direction direction
}

// A tally gives one warning for all the cases of a kind, so that they crowd out no other.
type tally struct {
	at      source.Pos
	message string
	count   int
}

func (t *tally) add(at source.Pos, format string, args ...any) {
	if t.count++; t.count == 1 {
		t.at, t.message = at, fmt.Sprintf(format, args...)
	}
}

func (t *tally) warn(report *source.Report, hint string) {
	if t.count > 1 {
		t.message += fmt.Sprintf(" (and %d more like it)", t.count-1)
	}
	if t.count > 0 {
		report.Warnf(t.at, "%s", t.message).Hintf("%s", hint)
	}
}

// readEvents reads the rows after the header, in the order of the file.
func readEvents(report *source.Report, c columns, header []cell, rows [][]cell) []event {
	events := make([]event, 0, len(rows))
	var skipped, marked, placeholders tally
	for _, row := range rows {
		report.Poll()
		switch first, fits := row[0], len(row) >= len(header) && isBlank(row[len(header):]); {
		case report.Full():
			return nil
		case slices.EqualFunc(row, header, func(a, b cell) bool { return a.text == b.text }):
			skipped.add(first.at, "this line repeats the header and is skipped")
			continue
		case strings.HasPrefix(first.text, "# "), strings.HasPrefix(first.text, "#") && !fits:
			skipped.add(first.at, "this line is skipped as a comment")
			continue
		case len(row) < len(header):
			report.Errorf(row[len(row)-1].at, "the header has %d cells, and this row has %d", len(header), len(row)).
				Hintf("write the separator of the header for each empty cell too")
			continue
		case !fits:
			report.Errorf(row[len(header)].at, "the header has %d cells, and this row has %d", len(header), len(row)).
				Hintf("put a cell that holds the separator in double quotes")
			continue
		case strings.HasPrefix(first.text, "#"):
			marked.add(first.at, "this line starts with # but is read as an event")
		}
		e := event{component: c.of(row, componentColumn), name: c.of(row, eventColumn), time: c.of(row, timeColumn)}
		if c.has(dateColumn) {
			e.time.text = c.of(row, dateColumn).text + " " + e.time.text
		}
		e.component, e.name = readName(report, e.component, "component"), readName(report, e.name, "event")
		e.mention(c.of(row, sentColumn), sends, &placeholders)
		e.mention(c.of(row, receivedColumn), receives, &placeholders)
		stated := c.of(row, directionColumn)
		d := directions[strings.ToLower(stated.text)]
		ids := c.of(row, messageColumn)
		switch e.mention(ids, d, &placeholders); {
		case c.has(directionColumn) && d == unstated && len(e.mentions) > 0:
			report.Errorf(stated.at, "the direction %s does not say whether the message is sent or received", source.Quote(source.Clip(stated.text, 40))).Hintf("write send or receive")
		case d != unstated && len(e.mentions) == 0:
			report.Errorf(ids.at, "this row has a direction but no message id").Hintf("add the id, or leave the direction empty")
		}
		events = append(events, e)
	}
	skipped.warn(report, "remove it")
	marked.warn(report, "to leave it out, put a space after the #")
	placeholders.warn(report, "leave the cell empty, or give the message another id")
	return events
}

// readName makes one space of the line breaks and tabs that a quoted cell may hold.
func readName(report *source.Report, name cell, what string) cell {
	name.text = strings.Join(strings.FieldsFunc(name.text, source.IsBlank), " ")
	if name.text == "" {
		report.Errorf(name.at, "this row names no %s", what).Hintf("fill in the cell, or remove the row")
	}
	report.CheckName(name.at, name.text)
	return name
}

// mention adds the ids in a cell. Brackets and quotes go too, since programs print lists with them.
func (e *event) mention(ids cell, d direction, placeholders *tally) {
	switch strings.ToLower(ids.text) {
	case "", "-":
		return
	case "n/a", "na", "nan", "null", "nil", "none":
		placeholders.add(ids.at, "%s is read as no message", ids.text)
		return
	}
	for id := range strings.FieldsFuncSeq(ids.text, func(r rune) bool { return source.IsBlank(r) || strings.ContainsRune(`,;|[]{}"'`, r) }) {
		e.mentions = append(e.mentions, mention{cell{id, ids.at}, d})
	}
}
