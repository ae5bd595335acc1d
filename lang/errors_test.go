package lang_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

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
		got := formattest.Diagnose(t, c.name, c.text).Error()
		if !strings.Contains(got, c.want) || len(got) > 10_000 || strings.Contains(got, "\x1b") {
			t.Errorf("%.30q: wanted %q, got %.500q", c.text, c.want, got)
		}
	}
}

func TestCaretStandsUnderTheMistake(t *testing.T) {
	got := formattest.Diagnose(t, "m.rpn", "\tplace 水 = a ?").Error()
	if want := "m.rpn:1:14: unexpected character '?'\n     place 水 = a ?\n" + strings.Repeat(" ", 18) + "^\n"; !strings.HasPrefix(got, want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestUnknownDefine(t *testing.T) {
	_, err := unboxed.Parse("m.rpn", []byte("const Size = 1; place p"), lang.Options{Defines: map[string]int64{"size": 2}})
	if err == nil || !strings.Contains(err.Error(), "did you mean Size?") {
		t.Errorf("got %v", err)
	}
}

func TestMissingFile(t *testing.T) {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "model.rpn"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := unboxed.Load(filepath.Join(folder, "modle.rpn"), lang.Options{})
	if err == nil || !strings.HasSuffix(err.Error(), "model.rpn?") {
		t.Errorf("got %v", err)
	}
}
