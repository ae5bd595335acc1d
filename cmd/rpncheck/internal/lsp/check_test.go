package lsp

import (
	"testing"
	"time"

	"github.com/rpncheck/rpncheck/checker"
)

func titles(commands []command) (list []string) {
	for _, c := range commands {
		list = append(list, c.Title)
	}
	return list
}

func TestLenses(t *testing.T) {
	const text = `net n: pt
place p = 2, q
transition t { in p; out q }
property full = reachable(count(q) == 2); property low = invariant(count(q) < 2)
property most = bound(q)
for i in 1..2 { property some[i] = reachable(count(q) == i) }
for i in 1..3 { property more[i] = reachable(count(q) == i) }
`
	c := start(t, Options{})
	c.set("m.rpn", text)
	lenses := c.lenses("m.rpn")
	expectLines(t, titles(lenses), "Check full", "Check low", "Check most", "Check some[i]", "Check more[i]")
	for _, lens := range lenses {
		c.execute(lens)
	}
	expectLines(t, titles(c.lenses("m.rpn")), "holds: full", "fails: low", "holds: most = 2", "holds: all 2 of some[i]", "fails: more[3]")
	c.await(func(n notice) bool { return matches(n.Message, "fails: low\n*Trace: t t") })

	var actions []command
	params := c.set("m.rpn", text+"property half = \n")
	params["range"], params["context"] = span{position{4, 3}, position{4, 3}}, object{"diagnostics": []any{}}
	c.call("textDocument/codeAction", params, &actions)
	expectLines(t, titles(actions), "Check most")
	expectLines(t, titles(c.lenses("m.rpn"))[:2], "Check full", "Check low")
	expectLines(t, []string{c.execute(actions[0])}, "most has no verdict: line 8: *")
}

func TestVerdictsFollowImports(t *testing.T) {
	c := start(t, Options{})
	c.save("net.rpn", "place u = a\nplace v\ntransition t { in u: a; out v: a }\nproperty back = reversible")
	c.set("m.rpn", "import \"net.rpn\"\nstrategy forward\nproperty moves = reachable(a in v)")
	expectLines(t, []string{c.execute(c.lenses("m.rpn")[0])}, "holds: moves (under forward)\n*")
	c.save("net.rpn", "place u = a\nplace v")
	expectLines(t, titles(c.lenses("m.rpn")), "Check moves")
	c.set("net.rpn", "place u = a\nplace v\ntransition t { in u: a; out v: a }\nproperty back = reversible")
	expectLines(t, []string{c.execute(c.lenses("net.rpn")[0])}, "fails: back in m.rpn (under forward)\n*")
}

// Without reductions this check needs 2^60 states.
const slowToCheck = `net n: pt
for i in 1..60 {
  place a[i] = 1, b[i]
  transition go[i] { in a[i]; out b[i] }
  transition back[i] { in b[i]; out a[i] }
}
property ok = deadlock-free
`

func TestLongChecks(t *testing.T) {
	plain := checker.Options{NoReduce: true}
	c := start(t, Options{Check: plain, CheckLimit: 300 * time.Millisecond})
	c.set("m.rpn", slowToCheck)
	expectLines(t, []string{c.execute(c.lenses("m.rpn")[0])}, "*time limit of 300ms*")

	for want, end := range map[string]func(*client){
		"ok has no verdict: the check was stopped":              func(c *client) { c.execute(c.lenses("m.rpn")[0]) },
		"ok has no verdict: the model changed during the check": func(c *client) { c.set("m.rpn", slowToCheck+"\n") },
		// The check is the third call, after initialize and codeLens.
		"*cancelled*": func(c *client) { c.notify("$/cancelRequest", object{"id": 3}) },
	} {
		c := start(t, Options{Check: plain})
		c.set("m.rpn", slowToCheck)
		lens, answer := c.lenses("m.rpn")[0], make(chan string)
		go func() {
			var message string
			if err := c.try("workspace/executeCommand", lens, &message); err != nil {
				message = err.Error()
			}
			answer <- message
		}()
		c.await(func(n notice) bool { return n.method == "workspace/codeLens/refresh" })
		expectLines(t, titles(c.lenses("m.rpn")), "Stop checking ok")
		end(c)
		expectLines(t, []string{<-answer}, want)
		expectLines(t, titles(c.lenses("m.rpn")), "Check ok")
	}
}

func TestLensesInBranches(t *testing.T) {
	c := start(t, Options{})
	c.set("m.rpn", `net n: pt
const N = 2
place p[1..N] = 1
def full(i) = count(p[i]) == 1
if N > 2 { property all = invariant(false) }
else { property all = invariant(forall i in 1..N: full(i)) }
`)
	expectLines(t, c.diagnostics("m.rpn"))
	lenses := c.lenses("m.rpn")
	expectLines(t, []string{c.execute(lenses[0]), c.execute(lenses[1])}, "all has no verdict: *not part of the model", "holds: all\n*")
	expectLines(t, titles(c.lenses("m.rpn")), "Check all", "holds: all")
}
