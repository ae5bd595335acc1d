package main

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

var (
	fence     = regexp.MustCompile("(?ms)^```(\\w*) ?(\\S*)\n(.*?)^```$")
	shellWord = regexp.MustCompile(`'[^']*'|#.*|\S+`)
	link      = regexp.MustCompile(`\]\(([^)#:]+)[#)]`)
)

// TestDocs runs each page in a folder with the model library. An rpn or csv block is a model, saved
// under the name on its fence. An sh block has commands, and a text block lines of the last one's output.
func TestDocs(t *testing.T) {
	pages, err := filepath.Glob("../../docs/*.md")
	must(t, err)
	for _, path := range append(pages, "../../README.md") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			data, err := os.ReadFile(path)
			must(t, err)
			text, dir := strings.ReplaceAll(string(data), "\r", ""), t.TempDir()
			for _, match := range link.FindAllStringSubmatch(text, -1) {
				if _, err := os.Stat(filepath.Join(filepath.Dir(path), match[1])); err != nil {
					t.Errorf("a broken link: %v", err)
				}
			}
			if strings.Contains(text, " models") {
				must(t, os.CopyFS(filepath.Join(dir, "models"), os.DirFS("../../models")))
			}
			t.Chdir(dir)
			output := ""
			for _, block := range fence.FindAllStringSubmatch(text, -1) {
				output = checkBlock(t, block[1], block[2], block[3], output)
			}
		})
	}
}

func checkBlock(t *testing.T, language, name, body, output string) string {
	switch language {
	case "rpn", "csv":
		if name == "" {
			name = "shown." + language
		}
		must(t, os.WriteFile(name, []byte(body), 0o600))
		runShown(t, map[bool]string{true: "test ", false: "info "}[strings.Contains(body, "\nexpect ")]+name)
	case "sh":
		for line := range strings.Lines(body) {
			if _, command, found := strings.Cut(strings.TrimSpace(line), "rpncheck "); found && !strings.HasPrefix(line, "go install") {
				output = runShown(t, command)
			}
		}
	case "text":
		for line := range strings.Lines(body) {
			if !strings.Contains(output, strings.TrimSpace(line)) {
				t.Errorf("%q is not in the output:\n%s", line, output)
			}
		}
	case "json":
		if !json.Valid([]byte(body)) {
			t.Errorf("this is not JSON:\n%s", body)
		}
	case "lua", "toml", "js": // These set up editors. TestNeovim runs the Lua.
	case "bash":
		// These need MPI or Slurm, so only their syntax is checked, where there is a shell.
		if bash, err := exec.LookPath("bash"); err == nil && runtime.GOOS != "windows" {
			if out, err := exec.Command(bash, "-n", "-c", body).CombinedOutput(); err != nil {
				t.Errorf("%s%s", out, body)
			}
		}
	default:
		t.Errorf("nothing checks this block:\n%s", body)
	}
	return output
}

func runShown(t *testing.T, command string) string {
	var args []string
	want := 0
	for _, word := range shellWord.FindAllString(command, -1) {
		if status, found := strings.CutPrefix(word, "# status "); found {
			want, _ = strconv.Atoi(status)
		} else if word[0] != '#' {
			args = append(args, strings.Trim(word, "'"))
		}
	}
	if args[0] == "serve" {
		return serveFile(t, args[1])
	}
	output, status := runBinary(t, 0, args...)
	if status != want {
		t.Errorf("rpncheck %s: status %d\n%s", command, status, output)
	}
	return output
}
