package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/serve"
	"github.com/rpncheck/rpncheck/lang"
)

type serveCommand struct {
	Model  string     `arg:"" help:"The model file."`
	Port   uint16     `placeholder:"N" help:"The port on 127.0.0.1 (default: a free one)."`
	System modelFlags `embed:""`
}

func (*serveCommand) Help() string {
	return `It prints the address of a page where you fire and undo steps and check properties. The page follows the file as you edit it. Ctrl-C ends it.

Examples:

	rpncheck serve model.rpn
	rpncheck serve model.rpn --port 8080 --strategy out-of-causal`
}

func (c *serveCommand) run(env *environment) (report.Report, error) {
	// A model with errors is served all the same, to be mended; one that is not there is a slip.
	if _, err := env.load(c.Model, c.System); err != nil {
		if info, statErr := os.Stat(c.Model); env.stoppedBy(err) || statErr != nil || !info.Mode().IsRegular() {
			return nil, err
		}
		env.complain(err)
	}
	env.begin(searchFlags{}, c.System.Strategy)
	listener, err := net.ListenTCP("tcp", &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: int(c.Port)})
	if err != nil {
		return nil, fmt.Errorf("%w: %w; choose another --port", errCannotListen, err)
	}
	port, opts := listener.Addr().(*net.TCPAddr).Port, lang.Options{Defines: c.System.Define, IgnoreConditions: c.System.IgnoreConditions}
	server := &http.Server{Handler: serve.Handler(c.Model, opts, c.System.Strategy, port), ReadTimeout: 10 * time.Second}
	env.announce(fmt.Sprintf("Open http://127.0.0.1:%d/ to play %s. Ctrl-C ends it.", port, c.Model))
	go func() {
		<-env.ctx.Done()
		_ = server.Close() // The process is about to end.
	}()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return nil, fmt.Errorf("%w: %w", errCannotListen, err)
	}
	if !errors.Is(context.Cause(env.ctx), errInterrupted) {
		return env.stopped(nil), nil
	}
	return nil, nil // A signal is the usual way to end a server.
}

var errCannotListen = errors.New("cannot listen")
