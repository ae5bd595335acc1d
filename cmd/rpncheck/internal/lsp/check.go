package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/props"
)

var (
	errStopped = errors.New("the check was stopped")
	errEdited  = errors.New("the model changed during the check")
)

// A check is about one property line, in one version of all the files of a model.
type check struct {
	model    model
	property *symbol
	stop     context.CancelCauseFunc
	// headline has the verdict, once there is one.
	headline string
}

// checks holds the verdicts that are still valid. Only one check runs at a time, since each may take all the memory.
type checks struct {
	mu      sync.Mutex
	running *check
	done    []*check
}

func (c *check) isAbout(m model, property *symbol) bool {
	return c != nil && c.property == property && slices.Equal(c.model, m)
}

func (c *checks) status(m model, property *symbol) (headline string, running bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, done := range c.done {
		if done.isAbout(m, property) {
			headline = done.headline
		}
	}
	return headline, c.running.isAbout(m, property)
}

func (c *checks) begin(next *check) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.running != nil {
		c.running.stop(errStopped)
	}
	c.running = next
}

func (c *checks) finish(last *check, headline string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.running == last {
		c.running = nil
	}
	if last.headline = headline; headline != "" {
		c.done = append(c.done, last)
	}
}

func (c *checks) stop(cause error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.running != nil {
		c.running.stop(cause)
	}
}

func (c *checks) stopIfAbout(edited uri.URI) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.running != nil && c.running.model.has(edited) {
		c.running.stop(errEdited)
	}
}

// forgetAllBut drops the verdicts on other versions of the files, and reports whether there were any.
func (c *checks) forgetAllBut(current []model) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	before := len(c.done)
	c.done = slices.DeleteFunc(c.done, func(done *check) bool {
		return !slices.ContainsFunc(current, func(m model) bool { return slices.Equal(m, done.model) })
	})
	return len(c.done) < before
}

// execute answers when the check has ended, with the text that the user is shown.
func (s *server) execute(request context.Context, w workspace, p *protocol.ExecuteCommandParams) (*string, error) {
	if p.Command == stopCommand {
		s.checks.stop(errStopped)
		return nil, nil
	}
	var t target
	if p.Command != checkCommand || len(p.Arguments) != 1 || json.Unmarshal(p.Arguments[0], &t) != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, "use the lens or the code action on a property line")
	}
	d := w.open[t.URI]
	if d == nil || t.find(d) == nil {
		return nil, jsonrpc2.NewError(codeRequestFailed, "no open file has the property "+oneLine(t.Property))
	}
	ctx, stop := context.WithCancelCause(s.ctx)
	defer stop(nil)
	defer context.AfterFunc(request, func() { stop(errStopped) })()
	c := &check{model: w.modelOf(d), property: t.find(d), stop: stop}
	s.checks.begin(c)
	s.refreshLenses()
	headline, details, err := s.run(ctx, c)
	if ctx.Err() != nil {
		headline, err = "", context.Cause(ctx)
	}
	s.checks.finish(c, headline)
	s.refreshLenses()

	message := protocol.ShowMessageParams{Type: protocol.MessageTypeInfo, Message: headline + "\n" + details}
	switch {
	case request.Err() != nil:
		return nil, protocol.ErrRequestCancelled
	case err != nil:
		message = protocol.ShowMessageParams{Type: protocol.MessageTypeWarning, Message: t.Property + " has no verdict: " + firstError(err)}
	}
	s.notify(protocol.MethodWindowShowMessage, &message)
	return &message.Message, nil
}

// run checks all that a property line declares, which in a loop may be many.
func (s *server) run(ctx context.Context, c *check) (headline, details string, err error) {
	ctx, cancel := context.WithTimeoutCause(ctx, s.CheckLimit, fmt.Errorf("the time limit of %v ran out", s.CheckLimit))
	defer cancel()
	loaded, err := c.model.load(ctx)
	if err != nil {
		return "", "", err
	}
	properties := loaded.declaredBy(c.model, c.property)
	if len(properties) == 0 {
		return "", "", errors.New("with these constants, the line is not part of the model")
	}
	results, err := checker.Verify(ctx, loaded.net, properties, s.Check)
	if err != nil {
		return "", "", err
	}
	worst := results[0]
	for _, result := range results {
		if worst.Verdict == props.Holds && result.Verdict != props.Holds || worst.Verdict == props.Unknown && result.Verdict == props.Fails {
			worst = result
		}
	}
	headline, details = fmt.Sprintf("%s: %s", worst.Verdict, worst.Property), worst.Reason
	switch {
	case len(results) > 1 && worst.Verdict == props.Holds:
		headline, details = fmt.Sprintf("holds: all %d of %s", len(results), oneLine(c.property.written())), worst.Property+": "+details
	case worst.Value != nil:
		headline += fmt.Sprintf(" = %d", *worst.Value)
	}
	if c.model[0] != c.property.doc {
		headline += " in " + filepath.Base(c.model[0].path)
	}
	if net := opaque.Net(*loaded.net).Open(); len(rules.Strategies(net)) > 1 {
		headline += " (under " + net.Strategy.String() + ")"
	}
	return headline, details + traceLine(worst.Trace), nil
}

func traceLine(trace *checker.Trace) string {
	if trace == nil || len(trace.Moves) == 0 {
		return ""
	}
	steps := trace.Steps()
	if trace.Lasso && trace.Loop < len(steps) {
		steps = slices.Insert(steps, trace.Loop, "and for ever:")
	}
	return "\nTrace: " + source.Clip(strings.Join(steps, " "), 500)
}
