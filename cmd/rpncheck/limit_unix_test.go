//go:build unix

package main

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"testing"
)

func TestSignalsEndTheContext(t *testing.T) {
	defer signal.Reset(syscall.SIGINT, syscall.SIGTERM)
	for _, sent := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		ctx := interruptible()
		must(t, syscall.Kill(os.Getpid(), sent))
		<-ctx.Done()
		if got := context.Cause(ctx).Error(); got != "the run was interrupted" {
			t.Errorf("%v: the cause is %q", sent, got)
		}
	}
}
