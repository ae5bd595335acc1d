// Package lsp is a language server for .rpn files.
//
// Errors, formatting and verdicts come from the same code as on the command line. Completion, hover, definitions
// and the outline come from an index of the tokens, which needs no valid text. Notifications are handled in the
// order in which they arrive. Each request then runs beside the others, on the documents as they were when it came.
package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"sync"
	"time"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rpncheck/rpncheck/checker"
)

// Options limit the work of the server.
type Options struct {
	// LoadLimit is the time for reading one model, and CheckLimit for checking one property.
	LoadLimit, CheckLimit time.Duration
	Check                 checker.Options
}

// ErrNoShutdown says that the editor ended the server without asking it to shut down.
var ErrNoShutdown = errors.New("the editor sent exit before shutdown")

type phase int

const (
	starting phase = iota
	serving
	shutDown
)

type server struct {
	Options
	// ctx ends with the session, and its cause says why.
	ctx     context.Context
	end     context.CancelCauseFunc
	conn    jsonrpc2.Conn
	methods map[string]jsonrpc2.Handler

	// These belong to the loop that reads messages.
	phase         phase
	workspace     workspace
	stopDiagnosis context.CancelFunc

	refreshesLenses bool
	diagnosis       diagnosis
	checks          checks
}

// Serve answers one editor until it says exit, its input ends or ctx does.
func Serve(ctx context.Context, in io.Reader, out io.Writer, opts Options) error {
	s := &server{Options: opts, stopDiagnosis: func() {}}
	s.workspace = workspace{map[uri.URI]*document{}, &diskCache{documents: map[uri.URI]*document{}}}
	s.ctx, s.end = context.WithCancelCause(ctx)
	s.methods = map[string]jsonrpc2.Handler{
		protocol.MethodInitialize:                     inOrder(s.initialize),
		protocol.MethodTextDocumentDidOpen:            inOrder(s.didOpen),
		protocol.MethodTextDocumentDidChange:          inOrder(s.didChange),
		protocol.MethodTextDocumentDidClose:           inOrder(s.didClose),
		protocol.MethodTextDocumentDidSave:            s.didTouchDisk,
		protocol.MethodWorkspaceDidChangeWatchedFiles: s.didTouchDisk,
		protocol.MethodTextDocumentCompletion:         concurrently(s, s.complete),
		protocol.MethodTextDocumentHover:              concurrently(s, s.hover),
		protocol.MethodTextDocumentDefinition:         concurrently(s, s.definition),
		protocol.MethodTextDocumentDocumentSymbol:     concurrently(s, s.outline),
		protocol.MethodTextDocumentFormatting:         concurrently(s, s.format),
		protocol.MethodTextDocumentCodeLens:           concurrently(s, s.lenses),
		protocol.MethodTextDocumentCodeAction:         concurrently(s, s.actions),
		protocol.MethodWorkspaceExecuteCommand:        concurrently(s, s.execute),
	}
	stream := &pipes{in: in, Writer: out, ended: func() { s.end(nil) }, closed: make(chan struct{})}
	s.conn = jsonrpc2.NewConn(jsonrpc2.NewStream(stream), jsonrpc2.WithCodec(codec{}))
	s.conn.Go(context.WithoutCancel(ctx), s.handler())
	select {
	case <-s.ctx.Done():
	case <-s.conn.Done():
		s.end(nil)
	}
	// Closing waits for a read that may never return, but first lets the last answers out.
	go func() { _ = s.conn.Close() }()
	select {
	case <-stream.closed:
	case <-time.After(time.Second):
	}
	if cause := context.Cause(s.ctx); errors.Is(cause, ErrNoShutdown) {
		return cause
	}
	if err := s.conn.Err(); err != nil {
		return fmt.Errorf("the input is not the Language Server Protocol, or it broke off: %w", err)
	}
	return nil
}

// pipes joins the input and output, and tells when they end.
type pipes struct {
	io.Writer
	in     io.Reader
	ended  func()
	once   sync.Once
	closed chan struct{}
}

func (p *pipes) Read(data []byte) (int, error) {
	n, err := p.in.Read(data)
	if err != nil {
		p.ended()
	}
	return n, err
}

func (p *pipes) Close() error {
	p.once.Do(func() { close(p.closed) })
	return nil
}

// codec lets the connection carry the union types of the protocol.
type codec struct{}

func (codec) Marshal(value any) ([]byte, error)      { return protocol.Marshal(value) }
func (codec) Unmarshal(data []byte, value any) error { return protocol.Unmarshal(data, value) }

func (s *server) handler() jsonrpc2.Handler {
	cancellable := protocol.CancelHandler(s.dispatch)
	return func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		isCall := request.IsCall()
		// The connection reuses ctx for later requests, so no goroutine may be left watching it.
		result, err := cancellable(context.WithoutCancel(ctx), request)
		if !isCall {
			return nil, nil //nolint:nilerr // An error from a notification would end the session.
		}
		return result, err
	}
}

func (s *server) dispatch(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	switch method := request.Method(); {
	case method == protocol.MethodExit && s.phase == shutDown:
		s.end(nil)
	case method == protocol.MethodExit:
		s.end(ErrNoShutdown)
	case s.phase == starting && method != protocol.MethodInitialize:
		return nil, jsonrpc2.NewError(jsonrpc2.ServerNotInitialized, "the first request must be initialize")
	case s.phase == shutDown, s.phase == serving && method == protocol.MethodInitialize:
		return nil, jsonrpc2.ErrInvalidRequest
	case method == protocol.MethodShutdown:
		s.phase = shutDown
		s.stopDiagnosis()
		s.checks.stop(errStopped)
	case s.methods[method] == nil:
		return jsonrpc2.MethodNotFoundHandler(ctx, request)
	default:
		return s.methods[method](ctx, request)
	}
	return nil, nil
}

func decode[P any](request *jsonrpc2.Request) (*P, error) {
	params := new(P)
	if err := protocol.Unmarshal(request.Params(), params); err != nil {
		return nil, jsonrpc2.NewError(jsonrpc2.InvalidParams, err.Error())
	}
	return params, nil
}

// inOrder handles a message before the next one is read.
func inOrder[P any](handle func(*P) any) jsonrpc2.Handler {
	return func(_ context.Context, request *jsonrpc2.Request) (any, error) {
		params, err := decode[P](request)
		if err != nil {
			return nil, err
		}
		return handle(params), nil
	}
}

// concurrently lets later messages overtake a request.
func concurrently[P, R any](s *server, answer func(context.Context, workspace, *P) (R, error)) jsonrpc2.Handler {
	return func(ctx context.Context, request *jsonrpc2.Request) (any, error) {
		params, err := decode[P](request)
		if err != nil {
			return nil, err
		}
		w := s.workspace
		jsonrpc2.Async(ctx)
		return answer(ctx, w, params)
	}
}

func (s *server) initialize(p *protocol.InitializeParams) any {
	s.phase = serving
	if w := p.Capabilities.Workspace; w != nil && w.CodeLens != nil && w.CodeLens.RefreshSupport != nil {
		s.refreshesLenses = *w.CodeLens.RefreshSupport
	}
	const yes = protocol.Boolean(true)
	return &protocol.InitializeResult{
		ServerInfo: protocol.ServerInfo{Name: "rpncheck"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           &protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindFull), Save: yes},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"(", "@"}},
			HoverProvider:              yes,
			DefinitionProvider:         yes,
			DocumentSymbolProvider:     yes,
			DocumentFormattingProvider: yes,
			CodeActionProvider:         yes,
			CodeLensProvider:           &protocol.CodeLensOptions{},
			ExecuteCommandProvider:     protocol.ExecuteCommandOptions{Commands: []string{checkCommand, stopCommand}},
		},
	}
}

func (s *server) didOpen(p *protocol.DidOpenTextDocumentParams) any {
	d := newDocument(p.TextDocument.URI, p.TextDocument.Text)
	d.version = protocol.NewOptional(p.TextDocument.Version)
	s.store(d.uri, d)
	return nil
}

func (s *server) didChange(p *protocol.DidChangeTextDocumentParams) any {
	d := s.workspace.open[p.TextDocument.URI]
	if d == nil || len(p.ContentChanges) == 0 {
		return nil
	}
	for _, change := range p.ContentChanges {
		switch change := change.(type) {
		case *protocol.TextDocumentContentChangeWholeDocument:
			d = newDocument(d.uri, change.Text)
		case *protocol.TextDocumentContentChangePartial:
			at := d.offset(change.Range.Start)
			d = newDocument(d.uri, d.text[:at]+change.Text+d.text[max(at, d.offset(change.Range.End)):])
		}
	}
	d.version = protocol.NewOptional(p.TextDocument.Version)
	s.checks.stopIfAbout(d.uri)
	s.store(d.uri, d)
	return nil
}

func (s *server) didClose(p *protocol.DidCloseTextDocumentParams) any {
	s.checks.stopIfAbout(p.TextDocument.URI)
	s.store(p.TextDocument.URI, nil)
	return nil
}

// didTouchDisk looks again at imported files that are not open.
func (s *server) didTouchDisk(context.Context, *jsonrpc2.Request) (any, error) {
	s.startDiagnosis("")
	return nil, nil
}

// store sets the open document at an address, or closes it if d is nil.
func (s *server) store(address uri.URI, d *document) {
	s.workspace.open = maps.Clone(s.workspace.open)
	if s.workspace.open[address] = d; d == nil {
		delete(s.workspace.open, address)
	}
	s.startDiagnosis(address)
}

func (s *server) notify(method string, params any) {
	_ = s.conn.Notify(s.ctx, method, params) // A failed write ends the session.
}
