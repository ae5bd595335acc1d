package lsp

import (
	"context"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A kindDescription has the noun for a kind of name, and its icons.
type kindDescription struct {
	kind   kind
	noun   string
	symbol protocol.SymbolKind
	item   protocol.CompletionItemKind
}

var kindDescriptions = []kindDescription{
	{placeKind, "place", protocol.SymbolKindField, protocol.CompletionItemKindField},
	{tokenKind, "token", protocol.SymbolKindEnumMember, protocol.CompletionItemKindEnumMember},
	{typeKind, "token type", protocol.SymbolKindEnum, protocol.CompletionItemKindEnum},
	{transitionKind, "transition", protocol.SymbolKindMethod, protocol.CompletionItemKindMethod},
	{propertyKind, "property", protocol.SymbolKindProperty, protocol.CompletionItemKindProperty},
	{constantKind, "constant", protocol.SymbolKindConstant, protocol.CompletionItemKindConstant},
	{defKind, "definition", protocol.SymbolKindFunction, protocol.CompletionItemKindFunction},
	{variableKind, "variable", protocol.SymbolKindVariable, protocol.CompletionItemKindVariable},
	{labelKind, "label", protocol.SymbolKindString, protocol.CompletionItemKindText},
	{netKind, "net", protocol.SymbolKindModule, protocol.CompletionItemKindModule},
	{occurrenceKind, "occurrence net", protocol.SymbolKindClass, protocol.CompletionItemKindClass},
	{conditionKind, "condition", protocol.SymbolKindField, protocol.CompletionItemKindField},
	{eventKind, "event", protocol.SymbolKindEvent, protocol.CompletionItemKindEvent},
}

func describeKind(k kind) kindDescription {
	i := 0
	for kindDescriptions[i].kind != k {
		i++
	}
	return kindDescriptions[i]
}

func (*server) outline(_ context.Context, w workspace, p *protocol.DocumentSymbolParams) (protocol.DocumentSymbolSlice, error) {
	d := w.open[p.TextDocument.URI]
	if d == nil {
		return protocol.DocumentSymbolSlice{}, nil
	}
	declared, typed := map[*statement][]*symbol{}, map[string]bool{}
	m := w.modelOf(d)
	for s := range m.symbols() {
		if s.kind == tokenKind && !s.implied {
			typed[s.token().text] = true
		}
	}
	for s := range m.symbols() {
		repeated := s.kind == tokenKind && s.implied && typed[s.token().text]
		if s.doc == d && s.kind&(variableKind|labelKind) == 0 && !repeated && strings.TrimSpace(s.token().text) != "" {
			declared[s.statement] = append(declared[s.statement], s)
		}
	}
	return outlineOf(d, d.index().top, declared), nil
}

// outlineOf has an entry for each name, and one for each loop or branch that holds any.
func outlineOf(d *document, block []*statement, declared map[*statement][]*symbol) []protocol.DocumentSymbol {
	entries := []protocol.DocumentSymbol{}
	for _, s := range block {
		children, whole := outlineOf(d, s.block, declared), d.span(s.at(), s.end)
		for _, name := range declared[s] {
			about := describeKind(name.kind)
			entries = append(entries, protocol.DocumentSymbol{
				Name: oneLine(name.written()), Detail: &about.noun, Kind: about.symbol,
				Range: whole, SelectionRange: d.span(name.token().At, name.token().End), Children: children,
			})
			children = nil
		}
		if len(children) > 0 {
			entries = append(entries, protocol.DocumentSymbol{
				Name: oneLine(d.text[s.at():s.headEnd()]), Kind: protocol.SymbolKindNamespace,
				Range: whole, SelectionRange: d.span(s.at(), s.headEnd()), Children: children,
			})
		}
	}
	return entries
}

func oneLine(text string) string { return source.Clip(strings.Join(strings.Fields(text), " "), 200) }
