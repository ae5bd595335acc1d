package main

import (
	"cmp"
	"os"
	"time"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/lsp"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type lspCommand struct {
	Stdio        bool      `help:"Use standard input and output, as it does anyway. Some editors pass this."`
	LoadTimeout  timeLimit `placeholder:"TIME" help:"How long a model may take to load after an edit (default: 10s)."`
	CheckTimeout timeLimit `placeholder:"TIME" help:"How long the check of a property may take (default: 30s)."`
}

func (*lspCommand) Help() string {
	return `An editor starts it, and speaks the Language Server Protocol over standard input and output.

Examples:

	rpncheck lsp
	rpncheck lsp --check-timeout 5m`
}

func (c *lspCommand) run(env *environment) (report.Report, error) { //nolint:unparam // Every command has this form.
	if env.onTerminal {
		env.tell("rpncheck: waiting for an editor on standard input; Ctrl-C ends it")
	}
	// The protocol takes the place of a report.
	env.asJSON = false
	check := env.begin(searchFlags{}, lang.DefaultStrategy).options
	return nil, lsp.Serve(env.ctx, os.Stdin, os.Stdout, lsp.Options{
		LoadLimit:  cmp.Or(c.LoadTimeout.duration, 10*time.Second),
		CheckLimit: cmp.Or(c.CheckTimeout.duration, 30*time.Second),
		Check:      check,
	})
}
