//go:build unix

package main

import (
	"context"
	"io"
	"os"
	"syscall"
	"testing"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/petri"
)

func TestSignalsCancelTheSearch(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		env := &environment{progress: terminal.NewMeter(io.Discard)}
		session := env.begin(searchFlags{}, petri.Causal)
		if err := syscall.Kill(os.Getpid(), signal); err != nil {
			t.Fatal(err)
		}
		<-session.ctx.Done()
		if got := context.Cause(session.ctx).Error(); got != "the run was interrupted" {
			t.Errorf("%v: the cause is %q", signal, got)
		}
		session.end()
	}
}
