package main

import (
	"bufio"
	"context"
	"flag"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

var screenshots = flag.String("screenshots", "", "a folder to save pictures of the pages in")

// A tab is a page in headless Chromium.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T, address string) tab {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("chromium is not installed")
	}
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(program), chromedp.NoSandbox, chromedp.WindowSize(1280, 900))...)
	ctx, leave := chromedp.NewContext(ctx)
	t.Cleanup(func() { leave(); quit(); stop() })
	page := tab{t, ctx}
	page.do(chromedp.Navigate(address))
	return page
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	must(p.T, chromedp.Do(p.ctx, actions...))
}

func (p tab) press(selector, keys string) {
	p.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys))
}

// shows waits until the texts of the elements, joined by |, hold want.
func (p tab) shows(selector, want string) {
	p.Helper()
	var got string
	for range 400 {
		var err error
		got, err = chromedp.Run(p.ctx, chromedp.Evaluate[string](`[...document.querySelectorAll('`+selector+`')].map(e => e.textContent).join("|")`))
		if must(p.T, err); strings.Contains(got, want) {
			return
		}
		time.Sleep(50 * time.Millisecond)
	}
	p.Fatalf("%s shows %q, want %q", selector, got, want)
}

func (p tab) shoot(name string) {
	if *screenshots != "" {
		picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		must(p.T, err)
		must(p.T, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600))
	}
}

func openReport(t *testing.T, args ...string) tab {
	t.Helper()
	file := filepath.Join(t.TempDir(), "report.html")
	if status := run(t.Context(), append(args, "--html", file), io.Discard, os.Stderr); status > statusFails {
		t.Fatalf("%v: status %d", args, status)
	}
	return openTab(t, "file://"+filepath.ToSlash(file))
}

func TestReportsInABrowser(t *testing.T) {
	page := openReport(t, "verify", "../../models/catalysis.rpn", "--strategy", "out-of-causal")
	page.shows(".position", "At the start")
	page.do(chromedp.Click(chromedp.CSS(".next")))
	page.shows(".made", "c-a")
	page.press(".viewer", kb.ArrowRight)
	page.shows(".fired .name", "t2")
	page.shoot("verify")
	page.press(".viewer", kb.End)
	page.shows(".broken", "c-a")
	page.shows(".moved", "c")
	page.shows(".steps small", "caused by 2")

	page = openReport(t, "compare", "../../models/catalysis.rpn", "--prop", "deadlock-free")
	page.shows(".badge", "adds none|adds none|adds 1")
	page.shows("ul li", "u: c; y: a-b")
	page.shoot("compare")

	const name = `</script><img src=x onerror=alert(1)> & ]]>`
	model := filepath.Join(t.TempDir(), "odd.rpn")
	must(t, os.WriteFile(model, []byte(strings.ReplaceAll("net NAME: pt\nplace NAME = 1\ntransition t { in NAME }\nexpect deadlock-free holds\n", "NAME", `"`+name+`"`)), 0o600))
	page = openReport(t, "test", model, "../../models/erk.rpn")
	page.shows(".badge", "unmet")
	page.shows("svg .name", name)
	page.shows(".marking", name)
	page.shoot("test")
}

func TestHistoriesInABrowser(t *testing.T) {
	model := filepath.Join(t.TempDir(), "odd.rpn")
	must(t, os.WriteFile(model, []byte("net n: token-history\nplace p = 2\ntransition t { label \"<i>x\"; in p; out p }\n"), 0o600))
	page := openTab(t, serveFile(t, model))
	page.shows("#choices li", "t would take p: {}")
	page.press("#enabled button", kb.Enter)
	page.shows(".viewer .histories li", `p: {}|p: {e1:"<i>x"}`)
	page.shows("#choices li", `would take p: {e1:"<i>x"}`)
	page.shows(".steps small", "takes p: {}")
	page.shoot("histories")
}

// startGame starts the real command on a copy of a model, and returns its address and that copy.
func startGame(t *testing.T, model string) (address, path string) {
	t.Helper()
	text, err := os.ReadFile("../../models/" + model)
	must(t, err)
	path = filepath.Join(t.TempDir(), model)
	must(t, os.WriteFile(path, text, 0o600))
	return serveFile(t, path), path
}

func serveFile(t *testing.T, path string) (address string) {
	t.Helper()
	cmd := exec.Command("rpncheck", "serve", path)
	out, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	t.Cleanup(func() { _, _ = cmd.Process.Kill(), cmd.Wait() })
	line, err := bufio.NewReader(out).ReadString('\n')
	must(t, err)
	return regexp.MustCompile(`http://127\.0\.0\.1:\d+/`).FindString(line)
}

func TestGameInABrowser(t *testing.T) {
	address, path := startGame(t, "catalysis.rpn")
	page := openTab(t, address)
	page.shows("#enabled", "t1")
	page.do(chromedp.Click(chromedp.CSS(`[data-transition="1"] .transition`)))
	page.shows("#message", "t2 is not enabled")
	page.press(`[data-transition="0"]`, kb.Enter)
	page.shows("#enabled", "t2~t1")
	page.press("#enabled button", kb.Enter)
	page.shows(".position", "Step 2 of 2: t2")
	page.press("#strategy", "o")
	page.shows("#enabled", "~t1")
	page.shoot("game")
	page.press("#enabled .undo", kb.Enter)
	page.shows(".marking", "u: c; y: a-b")
	page.press("#restart", kb.Enter)
	page.shows(".position", "At the start")
	page.press("#property", kb.Enter)
	page.shows("#result", "holds")
	page.press("#load", kb.Enter)
	page.shows(".steps", "3. ~t1")

	must(t, os.WriteFile(path, []byte("net edited: pt\nplace p = 1\ntransition go { in q }\n"), 0o600))
	page.shows("#error", "3:20: unknown place q")
	page.shoot("error")
	must(t, os.WriteFile(path, []byte("net edited: pt\nplace p = 1\ntransition go { in p; out p }\n"), 0o600))
	page.shows("#enabled", "go")

	for model, step := range map[string]string{"producer-consumer.rpn": "+1", "cases.rpn": "a", "son-figure-6.rpn": "e1", "water.rpn": "(", "order.decl": "Order"} {
		address, _ := startGame(t, model)
		page.do(chromedp.Navigate(address))
		page.shows("#enabled button", step)
		page.press("#enabled button", kb.Enter)
		page.shows(".position", "Step 1 of 1")
		page.shoot(model)
	}
}

func TestServerAnswersOnlyItsOwnPage(t *testing.T) {
	address, _ := startGame(t, "catalysis.rpn")
	for _, c := range []struct {
		method, path, host, origin, body string
		want                             int
	}{
		{"GET", "", "", "", "", http.StatusOK},
		{"GET", "", "example.org", "", "", http.StatusForbidden},
		{"GET", "catalysis.rpn", "", "", "", http.StatusNotFound},
		{"POST", "play", "", strings.TrimSuffix(address, "/"), "{}", http.StatusOK},
		{"POST", "play", "", "http://example.org", "{}", http.StatusForbidden},
		{"POST", "play", "", "", `{"property":"` + strings.Repeat("x", 1<<20) + `"}`, http.StatusBadRequest},
		{"POST", "verify", "", "", `{"property":"reachable("}`, http.StatusUnprocessableEntity},
	} {
		request, err := http.NewRequestWithContext(t.Context(), c.method, address+c.path, strings.NewReader(c.body))
		must(t, err)
		if request.Host = c.host; c.origin != "" {
			request.Header.Set("Origin", c.origin)
		}
		response, err := http.DefaultClient.Do(request)
		must(t, err)
		if must(t, response.Body.Close()); response.StatusCode != c.want {
			t.Errorf("%s /%s, host %q, origin %q: status %d, want %d", c.method, c.path, c.host, c.origin, response.StatusCode, c.want)
		}
	}
}
