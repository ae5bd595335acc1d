package lsp

import (
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"
)

func codeOf(err error) jsonrpc2.Code {
	if failed, ok := errors.AsType[*jsonrpc2.Error](err); ok {
		return failed.Code
	}
	return 0
}

func TestSession(t *testing.T) {
	c := connect(t, Options{})
	expectCode := func(method string, params any, want jsonrpc2.Code) {
		t.Helper()
		if err := c.try(method, params, nil); codeOf(err) != want {
			t.Errorf("%s: %v, want code %d", method, err, want)
		}
	}
	expectCode("textDocument/hover", object{}, -32002)
	c.call("initialize", object{"capabilities": object{}}, nil)
	c.notify("textDocument/didOpen", object{"textDocument": 3})
	c.notify("$/unknown", object{})
	expectCode("unknown", object{}, -32601)
	expectCode("textDocument/hover", object{"position": "here"}, -32602)
	expectCode("workspace/executeCommand", object{"command": checkCommand}, -32602)
	for _, method := range []string{"hover", "completion", "definition", "documentSymbol", "formatting", "codeLens", "codeAction"} {
		c.call("textDocument/"+method, c.about("never-opened.rpn"), nil)
	}
	c.call("shutdown", nil, nil)
	expectCode("textDocument/hover", c.about("a.rpn"), -32600)
	c.notify("exit", nil)
	c.must(<-c.ended)

	c = start(t, Options{})
	c.notify("exit", nil)
	if err := <-c.ended; !errors.Is(err, ErrNoShutdown) {
		t.Errorf("exit without shutdown gave %v", err)
	}
	c = start(t, Options{})
	c.must(c.pipe.Close())
	c.must(<-c.ended)
	if Serve(t.Context(), strings.NewReader("Content-Length: many\r\n\r\n"), io.Discard, Options{}) == nil {
		t.Error("a bad header gave no error")
	}
}

func TestDiagnostics(t *testing.T) {
	const net = "place u = a\nplace v\ntransition t { in u: a; out v: a }\n"
	c := start(t, Options{})
	for _, test := range []struct {
		name, text string
		want       []string
	}{
		{"none", net, nil},
		{"empty", "", []string{"0:0-0:0 error the model is empty*"}},
		{"property", net + "property p = reachabel(a in v)\nexpect p holds", []string{"3:13-3:22 error *hint: did you mean reachable?"}},
		{"expect", net + "expect live(s) holds", []string{"3:12-3:13 error *transition s*"}},
		{"warning", net + "transition s { in u: a, !zz; out v: a }", []string{"3:25-3:27 warning *"}},
		{"half a property", net + "property p = reachable(a in\nproperty q = live(s)\nexpect p holds", []string{"3:22-3:23 error this ( is never closed", "4:18-4:19 error *"}},
		{"half a transition", net + "transition s { in u: }\nproperty p = live(s)\nproperty q = trap(w)", []string{"3:20-3:21 error *", "5:18-5:19 error *place w*"}},
		{"astral", "place \"😀\", 𝛼é, $", []string{"0:17-0:18 error unexpected character*"}},
		{"combining", "place e\u0301e\u0301, $", []string{"0:12-0:13 error *"}},
		{"mark", "\ufeffplace p, $", []string{"0:10-0:11 error *"}},
		{"CRLF", "place p\r\n\r\nplace $\r\n", []string{"2:6-2:7 error *"}},
		{"CR", "# a\rplace $\r", []string{"1:6-1:7 error *"}},
		{"line separator", "place p\u2028place $", []string{"0:14-0:15 error *"}},
		{"pt", "net n: pt\nplace p = 1\ntransition t { in q }", []string{"2:18-2:19 error *"}},
		{"timed", "net n: timed\nplace p = 1\ntransition t { in p: (2,5) }", []string{"2:21-2:22 warning *"}},
		{"son", "net n: son\nb -> e -> c\nasync e -> f", []string{"2:11-2:12 error *"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			c.set("m.rpn", test.text)
			expectLines(t, c.diagnostics("m.rpn"), test.want...)
		})
	}
	c.set("untitled:Untitled-1", "place $")
	expectLines(t, c.diagnostics("untitled:Untitled-1"), "0:6-0:7 error *")
}

func TestChangesToRanges(t *testing.T) {
	c := start(t, Options{})
	c.set("m.rpn", "place 𝛼, b\r\nplace c\r\n")
	c.versions["m.rpn"]++
	c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri("m.rpn"), "version": 2}, "contentChanges": []object{
		{"range": span{position{0, 10}, position{1, 6}}, "text": ""},
		{"range": span{position{0, 99}, position{0, 99}}, "text": "$"},
	}})
	expectLines(t, c.diagnostics("m.rpn"), "0:11-0:12 error *")
}

func TestImportedFiles(t *testing.T) {
	c := start(t, Options{})
	c.save("parts 1.rpn", "\ufeffplace q = M\r\n")
	c.set("m.rpn", "net n: pt\nconst N = 1\nimport \"parts 1.rpn\"")
	expectLines(t, c.diagnostics("m.rpn"), "2:7-2:20 error parts 1.rpn:1: unknown constant M*")
	expectLines(t, c.diagnostics("parts 1.rpn"), "0:10-0:11 error unknown constant M*")
	c.set("parts 1.rpn", "place q = N")
	expectLines(t, c.diagnostics("m.rpn"))
	expectLines(t, c.diagnostics("parts 1.rpn"))
	c.notify("textDocument/didClose", c.about("parts 1.rpn"))
	expectLines(t, c.diagnostics("m.rpn"), "2:7-2:20 error *")
	c.save("parts 1.rpn", "place q = 1")
	c.notify("textDocument/didSave", c.about("m.rpn"))
	expectLines(t, c.diagnostics("m.rpn"))

	c.set("a.rpn", "import \"b.rpn\"\nplace p")
	c.set("b.rpn", "import \"a.rpn\"")
	expectLines(t, c.diagnostics("b.rpn"), "0:*error *")
}

const slowToLoad = "net n: pt\nfor i in 1..3000000 { place p[i] }"

func TestSlowLoading(t *testing.T) {
	c := start(t, Options{LoadLimit: time.Millisecond})
	c.set("m.rpn", slowToLoad)
	expectLines(t, c.diagnostics("m.rpn"), "0:0-0:3 warning the model did not load within 1ms*")

	c = start(t, Options{})
	c.set("m.rpn", slowToLoad)
	time.Sleep(2 * typingPause)
	c.set("m.rpn", "place $")
	if first := c.await(func(n notice) bool { return n.URI != "" }); first.Version != 2 {
		t.Errorf("version %d was loaded to its end", first.Version)
	}
}

func TestFormatting(t *testing.T) {
	c := start(t, Options{})
	for text, want := range map[string][]string{
		"place p\n":                          nil,
		"place p\nplace   𝛼":                 {"1:0-1:10 place 𝛼\n"},
		"place p\r\nplace  q\r\nplace r\r\n": {"1:0-2:0 place q\r\n"},
		"\ufeffplace  p\n":                   {"0:0-1:0 \ufeffplace p\n"},
	} {
		var edits []struct {
			Range   span
			NewText string
		}
		c.call("textDocument/formatting", c.set("m.rpn", text), &edits)
		var got []string
		for _, edit := range edits {
			got = append(got, edit.Range.String()+" "+edit.NewText)
		}
		expectLines(t, got, want...)
	}
	if err := c.try("textDocument/formatting", c.set("m.rpn", "place p\nplace ("), nil); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a broken file gave %v", err)
	}
}
