package lsp

import (
	"context"
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// mostOffers keeps a list short enough to send at every keystroke. A longer one is narrowed to what is typed.
const mostOffers = 1000

func (*server) complete(_ context.Context, w workspace, p *protocol.CompletionParams) (*protocol.CompletionList, error) {
	list := &protocol.CompletionList{Items: []protocol.CompletionItem{}}
	d := w.open[p.TextDocument.URI]
	if d == nil {
		return list, nil
	}
	m, cursor := w.modelOf(d), d.offset(p.Position)
	s, i := tokenAt(d.index().all, cursor)
	if s == nil || !s.tokens[i].isName() {
		// With a name at the cursor, it is clear which statement the cursor is in.
		d = newDocument(d.uri, d.text[:cursor]+"_"+d.text[cursor:])
		m = m.replace(d)
		if s, i = tokenAt(d.index().all, cursor); s == nil || !s.tokens[i].isName() {
			return list, nil
		}
	}
	start := s.tokens[i].At
	list.Items = append(list.Items, m.offers(d, s, i)...)
	if list.IsIncomplete = len(list.Items) > mostOffers; list.IsIncomplete {
		list.Items = slices.DeleteFunc(list.Items, func(item protocol.CompletionItem) bool { return !strings.HasPrefix(item.Label, d.text[start:cursor]) })
		list.Items = list.Items[:min(len(list.Items), mostOffers)]
	}
	typed := d.span(start, cursor)
	if s.tokens[i].Kind == syntax.QuotedLexeme {
		typed = d.span(start, s.tokens[i].End)
	}
	for n := range list.Items {
		list.Items[n].TextEdit = &protocol.TextEdit{Range: typed, NewText: list.Items[n].Label}
	}
	return list, nil
}

// offers lists what may stand in place of the token at i.
func (m model) offers(d *document, s *statement, i int) (items []protocol.CompletionItem) {
	where, seen := m.siteOf(s, i), map[string]bool{}
	offer := func(label string, k protocol.CompletionItemKind, detail string, help protocol.InlayHintTooltip) {
		if !seen[label] {
			seen[label] = true
			items = append(items, protocol.CompletionItem{Label: label, Kind: k, Detail: protocol.NewOptional(detail), Documentation: help})
		}
	}
	for declared := range m.visible(d, s.tokens[i].At, where.names) {
		if itself := declared.statement == s && (declared.i == i || declared.kind&(propertyKind|constantKind|defKind) != 0); !itself {
			about := describeKind(declared.kind)
			offer(source.Spell(declared.token().text), about.item, about.noun, nil)
		}
	}
	if where.words == startsStatement {
		for _, keyword := range syntax.Keywords(m.class(), s.blocks()) {
			var help protocol.InlayHintTooltip
			if w := findWord(keyword.Word, startsStatement); w != nil {
				help = markdown(w.help)
			}
			offer(keyword.Word, protocol.CompletionItemKindKeyword, keyword.Example, help)
		}
		return items
	}
	reversing := m.isReversing()
	for _, w := range words {
		if w.role&where.words == 0 || w.role&named != 0 && !reversing {
			continue
		}
		k := protocol.CompletionItemKindKeyword
		if strings.Contains(w.form, w.text+"(") {
			k = protocol.CompletionItemKindFunction
		}
		offer(w.text, k, w.form, markdown(w.help))
	}
	return items
}
