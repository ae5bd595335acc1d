package lsp

import (
	"context"
	"encoding/json"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"
)

const (
	checkCommand = "rpncheck.check"
	stopCommand  = "rpncheck.stop"
)

// A target is the argument of the check command. The line only tells apart properties of one name.
type target struct {
	URI      uri.URI `json:"uri"`
	Property string  `json:"property"`
	Line     int     `json:"line"`
}

func propertiesOf(d *document) (properties []*symbol) {
	for _, s := range d.index().symbols {
		if s.kind == propertyKind {
			properties = append(properties, s)
		}
	}
	return properties
}

// find returns the property of that name which is nearest to the line, or nil.
func (t target) find(d *document) (nearest *symbol) {
	distance := func(s *symbol) int {
		line := d.lineOf(s.statement.at())
		return max(line-t.Line, t.Line-line)
	}
	for _, s := range propertiesOf(d) {
		if oneLine(s.written()) == t.Property && (nearest == nil || distance(s) < distance(nearest)) {
			nearest = s
		}
	}
	return nearest
}

// commandFor checks a property, or stops its check if that is running. The title has the last verdict.
func (s *server) commandFor(m model, property *symbol) protocol.Command {
	name := oneLine(property.written())
	verdict, running := s.checks.status(m, property)
	if running {
		return protocol.Command{Title: "Stop checking " + name, Command: stopCommand}
	}
	if verdict == "" {
		verdict = "Check " + name
	}
	argument, _ := json.Marshal(target{property.doc.uri, name, property.doc.lineOf(property.statement.at())}) // Strings and numbers always encode.
	return protocol.Command{Title: verdict, Command: checkCommand, Arguments: []protocol.LSPAny{argument}}
}

func (s *server) lenses(_ context.Context, w workspace, p *protocol.CodeLensParams) ([]protocol.CodeLens, error) {
	lenses := []protocol.CodeLens{}
	if d := w.open[p.TextDocument.URI]; d != nil {
		m := w.modelOf(d)
		for _, property := range propertiesOf(d) {
			lenses = append(lenses, protocol.CodeLens{Range: d.span(property.statement.at(), property.token().End), Command: s.commandFor(m, property)})
		}
	}
	return lenses, nil
}

// actions offers the command of a lens in editors that have no lenses.
func (s *server) actions(_ context.Context, w workspace, p *protocol.CodeActionParams) ([]protocol.Command, error) {
	commands := []protocol.Command{}
	d := w.open[p.TextDocument.URI]
	if d == nil || len(p.Context.Only) > 0 {
		return commands, nil
	}
	m := w.modelOf(d)
	for _, property := range propertiesOf(d) {
		if lines := d.span(property.statement.at(), property.statement.end); lines.Start.Line <= p.Range.End.Line && p.Range.Start.Line <= lines.End.Line {
			command := s.commandFor(m, property)
			if command.Command == checkCommand {
				command.Title = "Check " + oneLine(property.written())
			}
			commands = append(commands, command)
		}
	}
	return commands, nil
}

func (s *server) refreshLenses() {
	if s.refreshesLenses {
		go func() { _, _ = s.conn.Call(s.ctx, protocol.MethodWorkspaceCodeLensRefresh, nil, nil) }() // The message has the verdict too.
	}
}
