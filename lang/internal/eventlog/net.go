// Package eventlog reads a table of events, with the messages that they send and receive, as a structured
// occurrence net. Each component becomes a chain, and each message an asynchronous link.
package eventlog

import (
	"fmt"
	"strings"

	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// rpnLine matches what may look like a header, as "place a, component, event" does.
var rpnLine = source.Pattern(`(?m)^\s*(?:(?:place|transition|import|const|for|net|occurrence)\s|//)`)

// Recognise reports whether a text starts with the header of a log.
func Recognise(text string) bool {
	l := findLayout(text)
	line := text[l.start:source.LineEnd(text, l.start)]
	return l.complete && l.title == source.NoPos && !strings.HasPrefix(strings.TrimSpace(line), "#") && !rpnLine().MatchString(line)
}

// ReadNet reads a log. It returns nil after an error.
func ReadNet(report *source.Report, opts build.Options) *petri.Net {
	(&scope.Scope{Report: report}).DefineConstants(nil, opts)
	events := readLog(report)
	if report.Failed() {
		return nil
	}
	deliveries := matchMessages(report, events)
	if report.Failed() {
		return nil
	}
	s, nodes := chains(report, events)
	for _, d := range deliveries {
		s.Links = append(s.Links, occurrence.Link{
			Relation: occurrence.Async, Item: occurrence.Item{Node: nodes[d.from.event], Head: occurrence.None}, To: nodes[d.to.event], At: int(d.to.at),
		})
	}
	// Chains joined by messages can break no other clause than that against cycles.
	for _, problem := range s.Check() {
		report.Errorf(source.Pos(problem.At), "%s", strings.TrimPrefix(problem.Message, "Definition 5: ")).
			Hintf("a message would arrive before it is sent; check the ids of these events, and the order of each component's rows")
	}
	if report.Failed() {
		return nil
	}
	net := &petri.Net{}
	net.Adopt(s.Level(false))
	var together tally
	for _, step := range net.Occurrences.Steps {
		if len(step.Events) > 1 {
			together.add(source.Pos(s.Nodes[step.Events[0]].At), "the messages of %s form a cycle, so these events are read as one synchronous step", source.List(s.Names(step.Events), "and"))
		}
	}
	together.warn(report, "if they did not occur together, give the sending and the receiving a row each")
	return net
}

// readLog returns the events in the order in which they occurred.
func readLog(report *source.Report) []event {
	l := findLayout(report.File.Text)
	rows := readRows(report, l)
	if len(rows) == 0 {
		if !report.Failed() {
			report.Errorf(source.NoPos, "the event log is empty").Hintf(headerHint)
		}
		return nil
	}
	if l.title != source.NoPos {
		report.Warnf(l.title, "the text above the header, which is on %s, is skipped", report.File.Cite(source.Pos(l.start))).Hintf("remove it, or move any events below the header")
	}
	header := rows[0]
	for header[len(header)-1].text == "" && isUnused(rows[1:], len(header)-1) {
		report.Poll()
		header = header[:len(header)-1]
	}
	c := chooseColumns(report, header, rows[1:])
	if report.Failed() {
		return nil
	}
	events := readEvents(report, c, header, rows[1:])
	if len(events) == 0 && !report.Failed() {
		report.Errorf(header[0].at, "the event log has a header but no events").Hintf("add a row for each event")
	}
	if c.has(messageColumn) && !c.has(directionColumn) {
		heading := header[c[messageColumn]]
		report.Warnf(heading.at, "%s is read as message ids with no direction: the first event with an id sends it, unless the names of the events say send or receive", source.Show(heading.text)).
			Hintf("add a column direction, with send or receive")
	}
	if c.has(timeColumn) && !report.Failed() {
		return inOrderOfTime(report, events)
	}
	return events
}

func isUnused(rows [][]cell, column int) bool {
	for _, row := range rows {
		if column < len(row) && row[column].text != "" {
			return false
		}
	}
	return true
}

// chains returns a net for each component, and the node of each event.
func chains(report *source.Report, events []event) (s *occurrence.Structure, nodes []int) {
	s, nodes = &occurrence.Structure{}, make([]int, len(events))
	s.Reserve(2*len(events)+1, len(events))
	names := newNamer(events)
	var components, folded build.NameTable
	var last []int
	var alike tally
	for i, e := range events {
		report.Poll()
		c, isNew := components.Intern(e.component.text)
		condition := func() int {
			name := names.unused(fmt.Sprintf("%s_%d", e.component.text, len(s.Components[c].Nodes)/2))
			return s.Add(occurrence.Node{Name: name, Component: c, At: int(e.name.at)})
		}
		if isNew {
			s.Components = append(s.Components, occurrence.Component{Name: e.component.text, At: int(e.component.at)})
			last = append(last, condition())
			if _, isNew := folded.Intern(normalise(e.component.text)); !isNew {
				alike.add(e.component.at, "%s differs from another component only in case or punctuation, and is read as a component of its own", source.Show(e.component.text))
			}
		}
		nodes[i] = s.Add(occurrence.Node{Name: names.of(e), IsEvent: true, Component: c, At: int(e.name.at)})
		s.Join(last[c], nodes[i])
		last[c] = condition()
		s.Join(nodes[i], last[c])
	}
	alike.warn(report, "if they are one, spell them alike")
	return s, nodes
}
