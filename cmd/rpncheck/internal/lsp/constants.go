package lsp

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/lang"
)

// valueOf loads a model of just the lines that a constant depends on, so errors elsewhere do not hide its value.
func (m model) valueOf(constant string) (int64, bool) {
	needed := m.linesBehind(constant)
	var text strings.Builder
	var write func(d *document, block []*statement)
	write = func(d *document, block []*statement) {
		for _, s := range block {
			if !needed[s] {
				continue
			}
			if text.WriteString("\n" + d.text[s.at():s.headEnd()]); s.hasBlock {
				text.WriteString(" {")
				write(d, s.block)
				text.WriteString(" }")
			}
		}
	}
	for _, d := range slices.Backward(m) {
		write(d, d.index().top)
	}
	net, err := lang.Parse("constants.rpn", []byte("place p"+text.String()), lang.Options{})
	if err != nil {
		return 0, false
	}
	value, known := opaque.Net(*net).Open().Source.Constants[constant]
	return value, known
}

// linesBehind returns the definitions that a constant uses, directly or not, and the branches that choose among them.
func (m model) linesBehind(constant string) map[*statement]bool {
	definitions := map[string][]*symbol{}
	for s := range m.symbols() {
		if s.kind&(constantKind|defKind) != 0 && s.statement.within("for", "transition") == nil {
			definitions[s.token().text] = append(definitions[s.token().text], s)
		}
	}
	needed, names := map[*statement]bool{}, []string{constant}
	need := func(s *statement) {
		needed[s] = true
		for _, t := range s.tokens[1:] {
			names = append(names, t.text)
		}
	}
	for ; len(names) > 0; names = names[1:] {
		for _, definition := range definitions[names[0]] {
			for s := definition.statement; s != nil; s = s.parent {
				for need(s); s.keyword == "else" && s.previous != nil; need(s) {
					s = s.previous
				}
			}
		}
		delete(definitions, names[0])
	}
	return needed
}
