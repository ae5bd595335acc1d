package lang_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

func TestModelsAreCanonical(t *testing.T) {
	paths, err := filepath.Glob("../models/*.rpn")
	if err != nil || len(paths) == 0 {
		t.Fatal("no models: ", err)
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		want := strings.ReplaceAll(string(data), "\r\n", "\n")
		if got, err := lang.Reformat(path, data); err != nil || string(got) != want {
			t.Errorf("%s: %v\n%s", path, err, got)
		}
	}
}

func FuzzReformat(f *testing.F) {
	f.Add(formattest.SampleRPN)
	f.Add(propertiesRPN)
	f.Add("net n:pt;const N=- 1*-2\nplace p=N -1 capacity 9;for i in 0 .. N #c\n{transition t[i]{in p:2,\np}}")
	f.Fuzz(func(t *testing.T, text string) {
		before, loadErr := unboxed.Parse("f.rpn", []byte(text), lang.Options{})
		once, err := lang.Reformat("f.rpn", []byte(text))
		if err != nil {
			// Without its blanks, a text full of control characters may no longer count as text.
			if loadErr == nil && !strings.ContainsFunc(text, func(r rune) bool { return r < '\t' || r > '\r' && r < ' ' }) {
				t.Fatal(err)
			}
			return
		}
		if twice, err := lang.Reformat("f.rpn", once); err != nil || string(twice) != string(once) {
			t.Fatalf("%q becomes %q: %v", once, twice, err)
		}
		if loadErr == nil && !slices.Equal(netFacts(before), netFacts(formattest.MustParse(t, "f.rpn", string(once)))) {
			t.Fatalf("%q is another net", once)
		}
	})
}

func TestReformatGoesByContentWhereAnEndingIsShared(t *testing.T) {
	if got, err := lang.Reformat("model.net", []byte("net n: pt\nplace   p = 1\n")); err != nil || string(got) != "net n: pt\nplace p = 1\n" {
		t.Errorf(".rpn text: got %q and %v", got, err)
	}
	if _, err := lang.Reformat("model.net", []byte("net n\npl p (1)\ntr t p -> p\n")); err == nil || !strings.Contains(err.Error(), "only .rpn") {
		t.Errorf("TINA's text: got %v", err)
	}
}
