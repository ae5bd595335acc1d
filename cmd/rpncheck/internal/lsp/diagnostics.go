package lsp

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/rpncheck/rpncheck/lang"
)

// typingPause is how long the text must rest before it is loaded.
const typingPause = 60 * time.Millisecond

// A finding is a diagnostic at an offset of a document.
type finding struct {
	lang.Diagnostic
	doc *document
	at  int
}

// A diagnosed model is not loaded again until one of its files changes.
type diagnosed struct {
	model    model
	findings []finding
}

// diagnosis is what the editor has been told. One goroutine at a time holds the lock and brings it up to date.
type diagnosis struct {
	mu     sync.Mutex
	models []diagnosed
	// shown has the findings that were last published for each file, and the document that they were about.
	shown map[uri.URI]published
}

type published struct {
	doc      *document
	findings []finding
}

// startDiagnosis gives up the loading that is under way, and starts again with the model of the edited file.
func (s *server) startDiagnosis(edited uri.URI) {
	s.stopDiagnosis()
	ctx, stop := context.WithCancel(s.ctx)
	s.stopDiagnosis = stop
	w := s.workspace
	time.AfterFunc(typingPause, func() {
		s.diagnosis.mu.Lock()
		defer s.diagnosis.mu.Unlock()
		if ctx.Err() == nil {
			s.diagnose(ctx, w, edited)
		}
	})
}

func (s *server) diagnose(ctx context.Context, w workspace, edited uri.URI) {
	state, models := &s.diagnosis, w.models()
	state.models = slices.DeleteFunc(state.models, func(old diagnosed) bool {
		return !slices.ContainsFunc(models, func(m model) bool { return slices.Equal(m, old.model) })
	})
	if s.checks.forgetAllBut(models) {
		s.refreshLenses()
	}
	if i := slices.IndexFunc(models, func(m model) bool { return m.has(edited) }); i > 0 {
		models[0], models[i] = models[i], models[0]
	}
	for i, m := range models {
		if slices.ContainsFunc(state.models, func(old diagnosed) bool { return slices.Equal(m, old.model) }) {
			continue
		}
		findings := s.examine(ctx, m)
		if ctx.Err() != nil {
			return
		}
		state.models = append(state.models, diagnosed{m, findings})
		s.publish(models[i+1:])
	}
	s.publish(nil)
}

// publish tells the editor what has changed, but for the files of models that are still to be loaded.
func (s *server) publish(waiting []model) {
	state, now := &s.diagnosis, map[uri.URI]published{}
	for _, done := range state.models {
		for _, d := range done.model {
			now[d.uri] = published{d, now[d.uri].findings}
		}
		for _, f := range done.findings {
			if known := now[f.doc.uri].findings; !slices.Contains(known, f) {
				now[f.doc.uri] = published{f.doc, append(known, f)}
			}
		}
	}
	for address, old := range state.shown {
		if slices.ContainsFunc(waiting, func(m model) bool { return m.has(address) }) && now[address].doc == nil {
			now[address] = old
		} else if now[address].doc == nil {
			s.notify(protocol.MethodTextDocumentPublishDiagnostics, &protocol.PublishDiagnosticsParams{URI: address, Diagnostics: []protocol.Diagnostic{}})
		}
	}
	for _, address := range slices.Sorted(maps.Keys(now)) {
		file, old := now[address], state.shown[address]
		_, isOpen := file.doc.version.Get()
		if slices.Equal(file.findings, old.findings) && (file.doc == old.doc || !isOpen) {
			continue
		}
		params := &protocol.PublishDiagnosticsParams{URI: address, Version: file.doc.version, Diagnostics: []protocol.Diagnostic{}}
		for _, f := range file.findings {
			params.Diagnostics = append(params.Diagnostics, f.forProtocol())
		}
		s.notify(protocol.MethodTextDocumentPublishDiagnostics, params)
	}
	state.shown = now
}

func (f finding) forProtocol() protocol.Diagnostic {
	message, severity := f.Message, protocol.DiagnosticSeverityError
	if f.Hint != "" {
		message += "\nhint: " + f.Hint
	}
	if f.Warning {
		severity = protocol.DiagnosticSeverityWarning
	}
	end := f.at
	if s, i := tokenAt(f.doc.index().all, f.at); s != nil && s.tokens[i].End > f.at {
		end = s.tokens[i].End
	} else if r, size := utf8.DecodeRuneInString(f.doc.text[f.at:]); r != '\n' && r != '\r' {
		end += size
	}
	return protocol.Diagnostic{Range: f.doc.span(f.at, end), Severity: severity, Source: protocol.NewOptional("rpncheck"), Message: protocol.String(message)}
}

// examine returns the errors and warnings of a model.
func (s *server) examine(ctx context.Context, m model) []finding {
	ctx, cancel := context.WithTimeout(ctx, s.LoadLimit)
	defer cancel()
	loaded, err := m.load(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return m.locate(lang.Diagnostics{{
			Warning: true, Message: fmt.Sprintf("the model did not load within %v, so its errors are not known", s.LoadLimit),
			Hint: "give its constants small values here and raise them with -D, or start the server with a longer --load-timeout",
		}})
	}
	findings := m.locate(loaded.diagnostics(err))
	if loaded.net == nil {
		findings = append(findings, m.hiddenBy(ctx, findings)...)
	}
	return append(findings, m.importsWithErrors(findings)...)
}

// locate puts a diagnostic about a whole file, or about one that cannot be shown, at the start of the model.
func (m model) locate(diagnostics lang.Diagnostics) (findings []finding) {
	for _, diagnostic := range diagnostics {
		f := finding{Diagnostic: diagnostic, doc: m.file(diagnostic.File)}
		switch {
		case f.doc == nil && diagnostic.File != "":
			f.doc, f.Message = m[0], filepath.Base(diagnostic.File)+": "+f.Message
		case f.doc == nil:
			f.doc = m[0]
		case f.Line > 0:
			f.at = f.doc.offsetOfColumn(f.Line, f.Column)
		}
		findings = append(findings, f)
	}
	return findings
}

// importsWithErrors marks the first import line of a model whose errors all lie in other files.
func (m model) importsWithErrors(findings []finding) []finding {
	root, isError := m[0], func(f finding) bool { return !f.Warning }
	first := slices.IndexFunc(findings, isError)
	if first < 0 || len(root.index().imports) == 0 || slices.ContainsFunc(findings, func(f finding) bool { return isError(f) && f.doc == root }) {
		return nil
	}
	f, lines := findings[first], root.index().imports
	name := filepath.Base(f.doc.path)
	line := lines[max(0, slices.IndexFunc(lines, func(s *statement) bool { return filepath.Base(s.token(1).text) == name }))]
	message := fmt.Sprintf("%s:%d: %s", name, f.Line, f.Message)
	return []finding{{lang.Diagnostic{Message: message, Hint: f.Hint}, root, max(line.at(), line.token(1).At)}}
}
