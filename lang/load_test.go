package lang_test

import (
	"encoding/binary"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestEveryFormatAndEncodingGivesTheSameNet(t *testing.T) {
	want := []any{
		"m", petri.Causal,
		[]petri.Place{{Name: "p"}, {Name: "q"}},
		[]petri.Token{{Name: "a", Place: 0}, {Name: "b", Place: 0}, {Name: "é", Place: 1}},
		[]petri.Bond{{A: 0, B: 1}},
		[]petri.Transition{{
			Name: "t", Reversing: petri.ReversingTransition{Irreversible: true},
			In:  []petri.Arc{{Place: 0, Named: petri.NamedArc{Tokens: []int{0, 1}, Bonds: []petri.Bond{{A: 0, B: 1}}, AbsentTokens: []int{2}, AbsentBonds: []petri.Bond{{A: 0, B: 2}}}}},
			Out: []petri.Arc{{Place: 1, Named: petri.NamedArc{Tokens: []int{0, 1}}}},
		}},
	}
	for _, clean := range []string{formattest.SampleRPN, formattest.SampleLP} {
		for variant, text := range map[string]string{
			"clean":        clean,
			"BOM":          "\ufeff" + clean,
			"CRLF":         strings.ReplaceAll(clean, "\n", "\r\n"),
			"CR":           strings.ReplaceAll(clean, "\n", "\r"),
			"tabs":         strings.ReplaceAll(clean, " ", "\t"),
			"NBSP":         strings.ReplaceAll(clean, " ", "\u00a0"),
			"Latin-1":      strings.ReplaceAll(clean, "é", "\xe9"),
			"decomposed":   strings.Replace(clean, "é", "e\u0301", 2),
			"UTF-16LE":     formattest.EncodeUTF16(clean, binary.LittleEndian),
			"UTF-16BE":     formattest.EncodeUTF16(clean, binary.BigEndian),
			"UTF-16LE BOM": formattest.EncodeUTF16("\ufeff"+clean, binary.LittleEndian),
			"UTF-16BE BOM": formattest.EncodeUTF16("\ufeff"+clean, binary.BigEndian),
		} {
			net := formattest.MustParse(t, "m.txt", text)
			if got := []any{net.Name, net.Strategy, net.Places, net.Reversing.Tokens, net.Reversing.Bonds, net.Transitions}; !reflect.DeepEqual(got, want) {
				t.Errorf("%s of %.10q: got %+v", variant, clean, got)
			}
		}
	}
}

func TestPlaceNames(t *testing.T) {
	for text, want := range map[string][]string{
		`place in, type, F, place, for, "ER Triage", Größe`:                {"in", "type", "F", "place", "for", "ER Triage", "Größe"},
		"place p[A][-7/2][-7%3][010]; const A = B*2+1; const B = 9-3-2":    {"p[9][-3][-1][10]"},
		"for i in 1..2\n{ for j in i..2 { place c[i][j] } }":               {"c[1][1]", "c[1][2]", "c[2][2]"},
		"place p[(1 +\n 2) * 3], \"p[9]\"; for i in 1..0 { place q }":      {"p[9]"},
		"for i in 9223372036854775807..9223372036854775807 { place last }": {"last"},
		`holds(1,a,0). holds(f(x, -2),b,0). holds("A b",c,0).`:             {"1", "f(x,-2)", "A b"},
	} {
		var got []string
		for _, place := range formattest.MustParse(t, "m", text).Places {
			got = append(got, place.Name)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q", text, got)
		}
	}
}

func TestLoopInsideTransition(t *testing.T) {
	net := formattest.MustParse(t, "m.rpn", "for i in 0..2 { place in = a[i] }; place out; transition t { for i in 1..2 { in in: a[i]; out out: a[i] } }")
	if got, want := net.Transitions[0].Out, []petri.Arc{{Place: 1, Named: petri.NamedArc{Tokens: []int{1, 2}}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v", got)
	}
}

func TestSharedModels(t *testing.T) {
	folder := filepath.Join("..", "..", "shared", "reversing")
	if _, err := os.Stat(folder); err != nil {
		t.Skip("the shared models are not beside the checkout")
	}
	invalid := map[string]string{
		"invalid-cloned-token.lp":        "transition f2t puts token i in more than one place: wp (line 19) and xp (line 22)",
		"invalid-token-in-two-places.lp": "token a4 lies in two places: p2 (line 44) and p3 (line 49)",
	}
	paths, _ := filepath.Glob(filepath.Join(folder, "asp", "*.lp"))
	for _, name := range []string{"absence", "catalysis", "cleave", "commit", "cycles", "erk", "lines", "polymer"} {
		paths = append(paths, filepath.Join(folder, "nets", name+".rpn"))
	}
	for _, path := range paths {
		_, err := unboxed.Load(path, lang.Options{})
		want, isInvalid := invalid[filepath.Base(path)]
		if isInvalid != (err != nil) || isInvalid && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v", path, err)
		}
		delete(invalid, filepath.Base(path))
	}
	if len(invalid) > 0 {
		t.Errorf("not found: %v", invalid)
	}
}
