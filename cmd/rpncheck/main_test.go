package main

import (
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"os"
	"os/exec"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"rpncheck": main})
}

// TestScripts runs each script in a folder that holds the nets of testdata/nets.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:   "testdata",
		Setup: func(env *testscript.Env) error { return os.CopyFS(env.WorkDir, os.DirFS("testdata/nets")) },
		Cmds:  map[string]func(*testscript.TestScript, bool, []string){"status": checkStatus, "json": checkJSON, "xml": checkXML},
	})
}

// checkStatus is "status N COMMAND...": the command must exit with N.
func checkStatus(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// checkJSON is "json a.0.b VALUE": standard output must be one object with that
// JSON value at that path. "! json a.0.b" asks that the path be absent.
func checkJSON(ts *testscript.TestScript, absent bool, args []string) {
	var document map[string]any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &document))
	got, found := lookUp(document, strings.Split(args[0], "."))
	if found == absent {
		ts.Fatalf("%s: present is %v", args[0], found)
	}
	if len(args) > 1 {
		var want any
		ts.Check(json.Unmarshal([]byte(args[1]), &want))
		if !reflect.DeepEqual(got, want) {
			ts.Fatalf("%s is %v, want %v", args[0], got, want)
		}
	}
}

func lookUp(value any, path []string) (any, bool) {
	if len(path) == 0 {
		return value, true
	}
	switch value := value.(type) {
	case map[string]any:
		if member, ok := value[path[0]]; ok {
			return lookUp(member, path[1:])
		}
	case []any:
		if i, err := strconv.Atoi(path[0]); err == nil && i < len(value) {
			return lookUp(value[i], path[1:])
		}
	}
	return nil, false
}

// checkXML is "xml FILE": the file must be well formed.
func checkXML(ts *testscript.TestScript, _ bool, args []string) {
	var root struct{ XMLName xml.Name }
	ts.Check(xml.Unmarshal([]byte(ts.ReadFile(args[0])), &root))
}

type brokenWriter struct{}

func (brokenWriter) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestFailedWriteIsMachineTrouble(t *testing.T) {
	for _, args := range [][]string{{"version"}, {"--help"}, {"explore", "testdata/nets/enzyme.rpn", "--json"}} {
		var stderr strings.Builder
		if got := run(t.Context(), args, brokenWriter{}, &stderr); got != 4 || !strings.Contains(stderr.String(), "cannot write") {
			t.Errorf("%v: status %d, stderr %q", args, got, &stderr)
		}
	}
}
