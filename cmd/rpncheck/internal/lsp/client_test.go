package lsp

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"go.lsp.dev/jsonrpc2"
)

// The client has types of its own, so that it sees the messages as an editor does.
type (
	object   = map[string]any
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	span struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}
	diagnostic struct {
		Range    span
		Severity int
		Message  string
	}
	notice struct {
		method      string
		URI         string
		Version     int
		Diagnostics []diagnostic
		Message     string
	}
	command struct {
		Title     string `json:"title"`
		Command   string `json:"command"`
		Arguments []any  `json:"arguments,omitempty"`
	}
)

func (s span) String() string {
	return fmt.Sprintf("%d:%d-%d:%d", s.Start.Line, s.Start.Character, s.End.Line, s.End.Character)
}

type plainJSON struct{}

func (plainJSON) Marshal(value any) ([]byte, error)      { return json.Marshal(value) }
func (plainJSON) Unmarshal(data []byte, value any) error { return json.Unmarshal(data, value) }

type client struct {
	t        *testing.T
	conn     jsonrpc2.Conn
	pipe     io.Closer
	dir      string
	versions map[string]int
	notices  chan notice
	ended    chan error
}

// patience only keeps a broken test from hanging.
const patience = time.Minute

func connect(t *testing.T, opts Options) *client {
	ours, theirs := net.Pipe()
	c := &client{t: t, pipe: ours, dir: filepath.Join(t.TempDir(), "my nets ü#1"), versions: map[string]int{}, notices: make(chan notice, 10_000), ended: make(chan error, 1)}
	c.must(os.Mkdir(c.dir, 0o700))
	opts.LoadLimit, opts.CheckLimit = cmp.Or(opts.LoadLimit, time.Hour), cmp.Or(opts.CheckLimit, time.Hour)
	go func() { c.ended <- Serve(t.Context(), theirs, theirs, opts) }()
	c.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(ours), jsonrpc2.WithCodec(plainJSON{}))
	c.conn.Go(context.Background(), func(_ context.Context, request *jsonrpc2.Request) (any, error) {
		n := notice{method: strings.Clone(request.Method())}
		_ = json.Unmarshal(request.Params(), &n) // Some have no parameters.
		c.notices <- n
		return nil, nil
	})
	t.Cleanup(func() { _ = ours.Close() })
	return c
}

func start(t *testing.T, opts Options) *client {
	c := connect(t, opts)
	c.call("initialize", object{"capabilities": object{"workspace": object{"codeLens": object{"refreshSupport": true}}}}, nil)
	c.notify("initialized", object{})
	return c
}

func (c *client) must(err error) {
	c.t.Helper()
	if err != nil {
		c.t.Fatal(err)
	}
}

func (c *client) try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(c.t.Context(), patience)
	defer cancel()
	_, err := c.conn.Call(ctx, method, params, result)
	return err
}

func (c *client) call(method string, params, result any) {
	c.t.Helper()
	c.must(c.try(method, params, result))
}

func (c *client) notify(method string, params any) {
	c.t.Helper()
	c.must(c.conn.Notify(c.t.Context(), method, params))
}

func (c *client) uri(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(c.dir, name)), "/")}).String()
}

// isFile reports whether the server's spelling of a URI means that file.
func (c *client) isFile(uri, name string) bool {
	got, _ := url.PathUnescape(uri)
	want, _ := url.PathUnescape(c.uri(name))
	return strings.EqualFold(got, want)
}

func (c *client) about(name string) object { return object{"textDocument": object{"uri": c.uri(name)}} }

func (c *client) save(name, text string) {
	c.must(os.WriteFile(filepath.Join(c.dir, name), []byte(text), 0o600))
}

// set opens or changes a file. It returns the parameters of a request at the mark ‸ in the text.
func (c *client) set(name, marked string) object {
	before, after, _ := strings.Cut(marked, "‸")
	if c.versions[name]++; c.versions[name] == 1 {
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": c.uri(name), "languageId": "rpn", "version": 1, "text": before + after}})
	} else {
		c.notify("textDocument/didChange", object{"textDocument": object{"uri": c.uri(name), "version": c.versions[name]}, "contentChanges": []object{{"text": before + after}}})
	}
	params := c.about(name)
	params["position"] = position{strings.Count(before, "\n"), len(utf16.Encode([]rune(before[strings.LastIndex(before, "\n")+1:])))}
	return params
}

func (c *client) await(wanted func(notice) bool) notice {
	c.t.Helper()
	for timeout := time.After(patience); ; {
		select {
		case n := <-c.notices:
			if wanted(n) {
				return n
			}
		case <-timeout:
			c.t.Fatal("the server did not send the message")
		}
	}
}

// diagnostics waits for those of the latest version of a file, and gives a line for each.
func (c *client) diagnostics(name string) (lines []string) {
	c.t.Helper()
	for _, d := range c.await(func(n notice) bool { return c.isFile(n.URI, name) && n.Version == c.versions[name] }).Diagnostics {
		lines = append(lines, fmt.Sprint(d.Range, map[int]string{1: " error ", 2: " warning "}[d.Severity], d.Message))
	}
	return lines
}

func (c *client) lenses(name string) (commands []command) {
	c.t.Helper()
	var lenses []struct{ Command command }
	c.call("textDocument/codeLens", c.about(name), &lenses)
	for _, lens := range lenses {
		commands = append(commands, lens.Command)
	}
	return commands
}

func (c *client) execute(lens command) (message string) {
	c.t.Helper()
	c.call("workspace/executeCommand", lens, &message)
	return message
}

// expectLines compares with patterns, in which * stands for any text.
func expectLines(t *testing.T, got []string, want ...string) {
	t.Helper()
	same := len(got) == len(want)
	for i := 0; same && i < len(got); i++ {
		same = matches(got[i], want[i])
	}
	if !same {
		t.Errorf("got\n%q\nwant\n%q", got, want)
	}
}

func matches(text, pattern string) bool {
	parts := strings.Split(pattern, "*")
	text, ok := strings.CutPrefix(text, parts[0])
	for i := 1; ok && i < len(parts); i++ {
		_, text, ok = strings.Cut(text, parts[i])
	}
	return ok && (text == "" || strings.HasSuffix(pattern, "*"))
}
