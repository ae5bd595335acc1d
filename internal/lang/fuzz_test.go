package lang_test

import (
	"io/fs"
	"maps"
	"strings"
	"testing"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/models"
)

func FuzzRPN(f *testing.F) { fuzzFormat(f, "rpn", sampleRPN) }

func FuzzLP(f *testing.F) { fuzzFormat(f, "lp", sampleLP) }

func FuzzTAPAAL(f *testing.F) { fuzzWritable(f, "tapn", sampleTAPAAL) }

func FuzzDeclare(f *testing.F) { fuzzWritable(f, "decl", fromLibrary(f, "order.decl")...) }

func FuzzTypes(f *testing.F) {
	fuzzWritable(f, "types.rpn", fromLibrary(f, "water.rpn", "ammonium.rpn", "antennas.rpn")...)
}

func FuzzTimed(f *testing.F) {
	fuzzWritable(f, "timed.rpn", fromLibrary(f, "fischer.rpn", "n21.rpn")...)
}

func FuzzGuards(f *testing.F) {
	fuzzWritable(f, "guards.rpn", fromLibrary(f, "requests.rpn", "traffic-lights.rpn", "cases.rpn")...)
}

func FuzzSON(f *testing.F) {
	fuzzWritable(f, "son.rpn", fromLibrary(f, "son-figure-6.rpn", "son-figure-14.rpn", "son-figure-18.rpn", "son-figure-22.rpn", "son-judgement.rpn")...)
}

const sampleTAPAAL = `<pnml><shared-place name="S" initialMarking="1" invariant="&lt;= D"/><shared-transition name="t" urgent="false"/>
<constant name="D" value="4"/><net active="true" id="N"><place id="S" name="S"/><place id="q" name="q" initialMarking="0"/>
<transition id="t" name="t"/><arc source="S" target="t" type="transport" inscription="[1,D):1" weight="1"/>
<arc source="t" target="q" type="transport" inscription="[1,D):1"/><arc source="q" target="t" type="tapnInhibitor" weight="2"/></net>
<query active="true" name="Q" query="AG (N.q = 0 or !(S &gt;= 1))"/></pnml>`

func fromLibrary(f *testing.F, names ...string) (texts []string) {
	for _, name := range names {
		text, err := fs.ReadFile(models.FS, name)
		if err != nil {
			f.Fatal(err)
		}
		texts = append(texts, string(text))
	}
	return texts
}

// fuzzWritable asks that whatever is accepted can be written as .rpn, which Write reads back.
func fuzzWritable(f *testing.F, format string, samples ...string) {
	fuzzReader(f, format, samples, func(t *testing.T, net *petri.Net) {
		if _, _, err := lang.Write(net, lang.RPN); err != nil {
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
		net, err := lang.Parse("m."+format, []byte(text), lang.Options{})
		if err == nil {
			check(t, net)
		} else if strings.ContainsFunc(err.Error(), func(r rune) bool { return r != '\n' && unicode.IsControl(r) }) {
			t.Errorf("control character in %q", err)
		}
	})
}

func fuzzFormat(f *testing.F, format, sample string) {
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
