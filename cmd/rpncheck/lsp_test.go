package main

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// TestNeovim starts the server with the set-up that the manual gives, and edits a model as a user would.
func TestNeovim(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil {
		t.Skip("nvim is not installed, so the language server is not tested with a real editor")
	}
	page, err := os.ReadFile("../../docs/editors.md")
	must(t, err)
	script, err := os.ReadFile("testdata/neovim.lua")
	must(t, err)
	_, setUp, _ := strings.Cut(string(page), "```lua")
	setUp, _, _ = strings.Cut(setUp, "```")
	dir := filepath.Join(t.TempDir(), "my nets ü")
	must(t, os.Mkdir(dir, 0o700))
	for name, text := range map[string]string{
		"init.lua":  setUp,
		"edit.lua":  string(script),
		"parts.rpn": "\ufeffconst N = 2 * 3\r\nplace \"😀\" = 0, pool = N\r\n",
		"model.rpn": "net n: pt\r\nimport \"parts.rpn\"\r\ntransition 𝛼 { in pool; out   \"😀\", pol }\r\nproperty drains = reachable(count(pool) == N - 6)\r\n",
	} {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	nvim := exec.CommandContext(ctx, "nvim", "--headless", "-n", "-i", "NONE", "-u", "init.lua", "model.rpn", "-c", "luafile edit.lua")
	nvim.Dir, nvim.Env = dir, append(os.Environ(), "XDG_CACHE_HOME="+dir, "XDG_STATE_HOME="+dir, "XDG_DATA_HOME="+dir, "XDG_CONFIG_HOME="+dir)
	if output, err := nvim.CombinedOutput(); err != nil || !strings.Contains(string(output), "all steps passed") {
		t.Errorf("%v\n%s", err, output)
	}
}
