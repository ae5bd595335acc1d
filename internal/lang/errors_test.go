package lang_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/lang"
)

// chunks returns the models of testdata/FORMAT.errors.
func chunks(t testing.TB, format string) []string {
	data, err := os.ReadFile(filepath.Join("testdata", format+".errors"))
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.ReplaceAll(string(data), "\r", ""), "\n---\n")[1:]
}

func diagnose(t *testing.T, name, text string) lang.Diagnostics {
	net, err := lang.Parse(name, []byte(text), lang.Options{})
	if err == nil {
		return net.Source.Warnings
	}
	var list lang.Diagnostics
	if !errors.As(err, &list) || len(list) == 0 {
		t.Fatalf("error %v holds no diagnostics", err)
	}
	return list
}

func TestDiagnosticsStandOnTheirLines(t *testing.T) {
	for _, format := range []string{"rpn", "types.rpn", "pt.rpn", "timed.rpn", "tapn", "guards.rpn", "decl", "son.rpn", "lp", "pnml"} {
		for number, chunk := range chunks(t, format) {
			t.Run(fmt.Sprint(format, number+1), func(t *testing.T) {
				wanted := map[int]string{}
				lines := strings.Split(chunk, "\n")
				for i, line := range lines {
					if code, want, ok := strings.Cut(line, " ### "); ok {
						lines[i], wanted[i+1] = code, want
					}
				}
				for _, d := range diagnose(t, "m."+format, strings.Join(lines, "\n")) {
					headline, _, _ := strings.Cut(d.String(), "\n")
					if want, ok := wanted[d.Line]; !ok || !strings.Contains(headline+"; "+d.Hint, want) {
						t.Errorf("wanted %q, got %v", want, d)
					}
					delete(wanted, d.Line)
				}
				for line, want := range wanted {
					t.Errorf("line %d: missing %q", line, want)
				}
			})
		}
	}
}

func TestHostileInputIsRefusedBriefly(t *testing.T) {
	million := func(text string) string { return strings.Repeat(text, 1_000_000) }
	for _, c := range []struct{ name, text, want string }{
		{"a.rpn", "const N = " + million("(") + "1" + million(")"), "nested more than 1000"},
		{"a.rpn", "place " + million("p["), "nested more than 1000"},
		{"a.rpn", "const N = 1" + million("+1"), "more than 1000000 words"},
		{"a.rpn", "const N = 1" + strings.Repeat("+1", 100_000), "more than 100000 operands"},
		{"a.rpn", "const N = 1" + strings.Repeat("*1", 2000), "nested more than 1000"},
		{"a.rpn", "property p = " + strings.Repeat("not ", 2000) + "true", "nested more than 1000"},
		{"a.rpn", million("for i in 1..1 {"), "nested more than 50"},
		{"a.rpn", million("?\n"), "further errors are not shown"},
		{"a.lp", "holds(" + million("f("), "nested more than 100"},
		{"a.rpn", "# nothing\n", "the model is empty"},
		{"a.lp", "", "the model is empty"},
		{"a.rpn", "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "not a text file"},
		{"a.xml", "<pnml>" + million("<a>"), "nested more than 1000"},
		{"a.pnml", "\n", "the model is empty"},
		{"a.rpn", "net n: pt; transition t {}", "it has no places"},
		{"a.pnml", "place p", "not PNML"},
		{"a.txt", "<?xml version='1.0'?>", "XML"},
		{"a.rpn", "place \x1b[2J", `unexpected character '\x1b'`},
	} {
		got := diagnose(t, c.name, c.text).Error()
		if !strings.Contains(got, c.want) || len(got) > 10_000 || strings.Contains(got, "\x1b") {
			t.Errorf("%.30q: wanted %q, got %.500q", c.text, c.want, got)
		}
	}
}

func TestCaretStandsUnderTheMistake(t *testing.T) {
	got := diagnose(t, "m.rpn", "\tplace 水 = a ?").Error()
	if want := "m.rpn:1:14: unexpected character '?'\n     place 水 = a ?\n" + strings.Repeat(" ", 18) + "^\n"; !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUnknownDefine(t *testing.T) {
	_, err := lang.Parse("m.rpn", []byte("const Size = 1; place p"), lang.Options{Defines: map[string]int64{"size": 2}})
	if err == nil || !strings.Contains(err.Error(), "did you mean Size?") {
		t.Errorf("got %v", err)
	}
}

func TestMissingFile(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "model.rpn"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := lang.Load(filepath.Join(folder, "modle.rpn"), lang.Options{})
	if err == nil || !strings.HasSuffix(err.Error(), "model.rpn?") {
		t.Errorf("got %v", err)
	}
}
