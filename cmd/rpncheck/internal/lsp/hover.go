package lsp

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// nameAt finds the name at a position. The statement is nil if there is none.
func (w workspace) nameAt(p protocol.TextDocumentPositionParams) (d *document, s *statement, i int) {
	if d = w.open[p.TextDocument.URI]; d != nil {
		s, i = tokenAt(d.index().all, d.offset(p.Position))
	}
	if s == nil || !s.tokens[i].isName() {
		return d, nil, 0
	}
	return d, s, i
}

func (*server) definition(_ context.Context, w workspace, p *protocol.DefinitionParams) (protocol.LocationSlice, error) {
	locations := protocol.LocationSlice{}
	d, s, i := w.nameAt(p.TextDocumentPositionParams)
	if s == nil {
		return locations, nil
	}
	if s.keyword == "import" {
		if target := w.imported(d, s); target != nil {
			locations = append(locations, protocol.Location{URI: target.uri})
		}
		return locations, nil
	}
	found, _ := w.modelOf(d).meaning(d, s, i)
	for _, declared := range narrow(found, d.text[s.tokens[i].At:s.nameEnd(i)]) {
		locations = append(locations, protocol.Location{URI: declared.doc.uri, Range: declared.doc.span(declared.token().At, declared.token().End)})
	}
	return locations, nil
}

// narrow keeps the members of a family that are written with the same indices, if there are any.
func narrow(family []*symbol, written string) (same []*symbol) {
	for _, member := range family {
		if member.written() == written {
			same = append(same, member)
		}
	}
	if len(same) == 0 {
		same = family
	}
	return same[:min(len(same), mostOffers)]
}

func (*server) hover(_ context.Context, w workspace, p *protocol.HoverParams) (*protocol.Hover, error) {
	d, s, i := w.nameAt(p.TextDocumentPositionParams)
	if s == nil {
		return nil, nil
	}
	m, t := w.modelOf(d), s.tokens[i]
	var text string
	switch found, meant := m.meaning(d, s, i); {
	case len(found) > 0:
		text = m.describe(narrow(found, d.text[t.At:s.nameEnd(i)])[0])
	case meant != nil:
		form := cmp.Or(meant.form, meant.text)
		for _, keyword := range syntax.Keywords(m.class(), s.blocks()) {
			if i == 0 && keyword.Word == meant.text {
				form = keyword.Example
			}
		}
		text = fenced(strings.ReplaceAll(form, "  or  ", "\n")) + meant.help
	default:
		return nil, nil
	}
	return &protocol.Hover{Contents: markdown(text), Range: new(d.span(t.At, t.End))}, nil
}

// describe shows the declaration of a name, and says what it is.
func (m model) describe(declared *symbol) string {
	d, s, noun := declared.doc, declared.statement, describeKind(declared.kind).noun
	end := s.headEnd()
	if declared.kind == transitionKind {
		end = s.end
	}
	text := fenced(source.Clip(d.text[s.at():end], 600))
	switch {
	case declared.kind == constantKind && declared.isLocal():
		return text + "A constant of this block."
	case declared.kind == constantKind:
		if value, known := m.valueOf(declared.token().text); known {
			if s.parent != nil {
				text = "" // This may not be the branch that gives the value.
			}
			return text + fmt.Sprintf("A constant with the value %d.", value)
		}
	case declared.written() != d.text[declared.token().At:declared.token().End]:
		return text + "A family, with one " + noun + " for each index."
	case strings.ContainsAny(noun[:1], "aeiou"):
		return text + "An " + noun + "."
	}
	return text + "A " + noun + "."
}

func markdown(text string) *protocol.MarkupContent {
	return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: text}
}

// fenced keeps the user's text from being read as Markdown.
func fenced(code string) string {
	fence := "```"
	for strings.Contains(code, fence) {
		fence += "`"
	}
	return fence + "rpn\n" + strings.ReplaceAll(code, "\r\n", "\n") + "\n" + fence + "\n"
}
