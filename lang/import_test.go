package lang_test

import (
	"encoding/binary"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/lang/internal/formattest"
)

type files map[string]string

func (f files) load() (*lang.Net, error) {
	return lang.Load("m.rpn", lang.Options{ReadFile: func(path string) ([]byte, error) {
		if text, ok := f[filepath.ToSlash(path)]; ok {
			return []byte(text), nil
		}
		return nil, fs.ErrNotExist
	}})
}

func TestImportsStandWhereTheyAreFirstNamed(t *testing.T) {
	net, err := files{
		"m.rpn":     "place first = N\nimport \"lib/a.rpn\"\nimport \"./lib/../b.rpn\"\nplace last",
		"lib/a.rpn": formattest.EncodeUTF16("\ufeffimport \"../b.rpn\"\r\nplace größe = 2", binary.LittleEndian),
		"b.rpn":     "net b: pt\nconst N = 1\nplace caf\xe9",
	}.load()
	if err != nil {
		t.Fatal(err)
	}
	if got := net.Places(); net.Name() != "m" || !slices.Equal(got, []string{"first", "café", "größe", "last"}) {
		t.Errorf("net %s has the places %v", net.Name(), got)
	}
}

func TestImportErrors(t *testing.T) {
	const a = "import \"a.rpn\"\n"
	deep, wide := files{"m.rpn": `import "0"`}, files{}
	for i := range 1001 {
		deep[fmt.Sprint(i)] = fmt.Sprintf(`import "%d"`, i+1)
		wide[fmt.Sprint(i)], wide["m.rpn"] = "", wide["m.rpn"]+fmt.Sprintf("import \"%d\"\n", i)
	}
	for want, model := range map[string]files{
		"m.rpn:1:8: cannot read a.rpn: file does not exist":                          {"m.rpn": a},
		"m.rpn:1:8: cannot read a.rpn: this is not a text file":                      {"m.rpn": a, "a.rpn": "\x00\x00\x00"},
		"m.rpn:1:8: this file imports itself":                                        {"m.rpn": `import "./m.rpn"`},
		"m.rpn:1:8: only .rpn files can be imported":                                 {"m.rpn": `import "a.pnml"`},
		"m.rpn:1:8: internal is not a plain file":                                    {"m.rpn": `import "internal"`},
		"a.rpn:1:8: the imports form a cycle through m.rpn and a.rpn":                {"m.rpn": a, "a.rpn": `import "m.rpn"`},
		"a.rpn:2:8: this [ is never closed":                                          {"m.rpn": a, "a.rpn": "\nplace é[1"},
		"a.rpn:1:8: this line ends too early":                                        {"m.rpn": a + `import "b.rpn"`, "a.rpn": "const N ", "b.rpn": "place p"},
		"m.rpn:2:1: constant N is already declared on line 3 of a.rpn":               {"m.rpn": a + "const N = 1; place p", "a.rpn": "\n\nconst N = 2"},
		"a.rpn:1:1: this is a reversing net, and line 2 of m.rpn declares a place/t": {"m.rpn": a + "net m: pt", "a.rpn": "net a"},
		"m.rpn:2:1: the strategy is already causal, from line 1 of a.rpn":            {"m.rpn": a + "strategy forward", "a.rpn": "strategy causal; place p"},
		"m.rpn:1:8: with its imports, the model is larger than 64 MiB":               {"m.rpn": a, "a.rpn": strings.Repeat(" ", 64<<20)},
		"49:1:8: imports are nested more than 50 deep":                               deep,
		"m.rpn:1001:8: the model imports more than 1000 files":                       wide,
	} {
		if _, err := model.load(); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestWarningsNameTheImportedFile(t *testing.T) {
	net, err := files{"m.rpn": "place p\nimport \"a.rpn\"", "a.rpn": "type H\ntoken h: H # \xce\xef\xeb\xe0\xf2\xe0"}.load()
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, w := range net.Warnings() {
		got = append(got, fmt.Sprint(w.File, ":", w.Line, ":", w.Column))
	}
	if !slices.Equal(got, []string{"a.rpn:2:14", "a.rpn:2:7"}) {
		t.Errorf("got %v", net.Warnings())
	}
}
