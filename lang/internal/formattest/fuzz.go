package formattest

import (
	"io/fs"
	"maps"
	"strings"
	"testing"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

// FromLibrary returns the texts of some models of the library.
func FromLibrary(f *testing.F, names ...string) (texts []string) {
	for _, name := range names {
		text, err := fs.ReadFile(models.FS, name)
		if err != nil {
			f.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	return texts
}

// FuzzWritable asks that whatever is accepted can be written as .rpn, which Write reads back.
func FuzzWritable(f *testing.F, format string, samples ...string) {
	fuzzReader(f, format, samples, func(t *testing.T, net *petri.Net) {
		if _, _, err := unboxed.Write(net, lang.RPN); err != nil {
			t.Error(err)
		}
	})
}

func fuzzReader(f *testing.F, format string, samples []string, check func(*testing.T, *petri.Net)) {
	for _, sample := range samples {
		f.Add(sample)
	}
	for _, chunk := range chunks(f, format) {
		if !strings.Contains(chunk, "for ") || !strings.Contains(chunk, "000000") { // large loops slow the fuzzer down
			f.Add(chunk)
		}
	}
	f.Fuzz(func(t *testing.T, text string) {
		net, err := unboxed.Parse("m."+format, []byte(text), lang.Options{})
		if err == nil {
			check(t, net)
		} else if strings.ContainsFunc(err.Error(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("control character in %q", err)
		}
	})
}

// FuzzReversing asks that every reversing net that is accepted is well formed.
func FuzzReversing(f *testing.F, format, sample string) {
	fuzzReader(f, format, []string{sample}, func(t *testing.T, net *petri.Net) {
		if net.Class != petri.Reversing {
			return
		}
		for _, transition := range net.Transitions {
			in, _ := namedTokens(transition.In)
			out, mentions := namedTokens(transition.Out)
			if len(in) == 0 || !maps.Equal(in, out) || mentions != len(out) {
				t.Errorf("ill-formed transition accepted: %+v", transition)
			}
		}
		for _, token := range net.Reversing.Tokens {
			if term, err := net.Source.Parser.ParseTerm("name", petri.Spell(token.Name)); err != nil || term.Kind != petri.NameTerm {
				t.Errorf("the spelling of %q is not a name: %v", token.Name, err)
			}
		}
	})
}

func namedTokens(arcs []petri.Arc) (tokens map[int]bool, mentions int) {
	tokens = map[int]bool{}
	for _, arc := range arcs {
		for _, token := range arc.Named.Tokens {
			tokens[token] = true
			mentions++
		}
	}
	return tokens, mentions
}

// FuzzCounted asks that every place/transition net that is accepted is well formed.
func FuzzCounted(f *testing.F, format string, samples ...string) {
	fuzzReader(f, format, samples, func(t *testing.T, net *petri.Net) {
		if net.Class != petri.PlaceTransition {
			return
		}
		names := map[string]bool{}
		for _, place := range net.Places {
			if _, err := net.Source.Parser.ParseTerm("name", petri.Spell(place.Name)); err != nil || names[place.Name] {
				t.Errorf("the name %q is of no use: %v", place.Name, err)
			}
			names[place.Name] = true
			if place.Tokens < 0 || place.Capacity != 0 && place.Capacity < place.Tokens {
				t.Errorf("ill-formed place accepted: %+v", place)
			}
		}
		for _, transition := range net.Transitions {
			for _, arcs := range [][]petri.Arc{transition.In, transition.Out, transition.Read, transition.Inhibit} {
				seen := make([]bool, len(net.Places))
				for _, arc := range arcs {
					if arc.Weight < 1 || seen[arc.Place] {
						t.Errorf("ill-formed transition accepted: %+v", transition)
					}
					seen[arc.Place] = true
				}
			}
		}
	})
}
