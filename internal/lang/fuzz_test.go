package lang_test

import (
	"maps"
	"strings"
	"testing"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/lang"
)

func FuzzRPN(f *testing.F) { fuzzFormat(f, "rpn", sampleRPN) }

func FuzzLP(f *testing.F) { fuzzFormat(f, "lp", sampleLP) }

func fuzzFormat(f *testing.F, format, sample string) {
	f.Add(sample)
	for _, chunk := range chunks(f, format) {
		if !strings.Contains(chunk, "000000") { // large loops slow the fuzzer down
			f.Add(chunk)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		net, err := lang.Parse("m."+format, []byte(text), lang.Options{})
		if err != nil {
			if strings.ContainsFunc(err.Error(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
				t.Errorf("control character in %q", err)
			}
			return
		}
		for _, transition := range net.Transitions {
			in, _ := namedTokens(transition.In)
			out, mentions := namedTokens(transition.Out)
			if len(in) == 0 || !maps.Equal(in, out) || mentions != len(out) {
				t.Errorf("ill-formed transition accepted: %+v", transition)
			}
		}
		for _, token := range net.Tokens {
			if term, err := net.ParseTerm("name", lang.Spell(token.Name)); err != nil || term.Kind != lang.NameTerm {
				t.Errorf("the spelling of %q is not a name: %v", token.Name, err)
			}
		}
	})
}

func namedTokens(arcs []lang.Arc) (tokens map[int]bool, mentions int) {
	tokens = map[int]bool{}
	for _, arc := range arcs {
		for _, token := range arc.Tokens {
			tokens[token] = true
			mentions++
		}
	}
	return tokens, mentions
}
