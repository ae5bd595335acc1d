package lsp

import (
	"context"
	"errors"
	"slices"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// A loaded model has no net if that has errors, and no properties if they have.
type loaded struct {
	net        *lang.Net
	properties []props.Property
}

// load reads a model as the commands do, but from the text in the editor.
func (m model) load(ctx context.Context) (loaded, error) {
	net, err := lang.LoadContext(ctx, m[0].path, lang.Options{ReadFile: func(path string) ([]byte, error) {
		if d := m.file(path); d != nil {
			return []byte(d.text), nil
		}
		return source.Disk(ctx)(path)
	}})
	if err != nil {
		return loaded{}, err
	}
	return source.Within(ctx, func() (loaded, error) {
		properties, propertyErr := props.Declared(net)
		_, expectErr := props.Expectations(net)
		if all := append(diagnosticsIn(propertyErr), diagnosticsIn(expectErr)...); len(all) > 0 {
			return loaded{net: net}, all
		}
		return loaded{net, properties}, nil
	})
}

func diagnosticsIn(err error) lang.Diagnostics {
	list, ok := errors.AsType[lang.Diagnostics](err)
	if !ok && err != nil {
		return lang.Diagnostics{{Message: err.Error()}}
	}
	return slices.Clone(list)
}

// diagnostics returns the error of load, and then the warnings.
func (l loaded) diagnostics(err error) lang.Diagnostics {
	if l.net == nil {
		return diagnosticsIn(err)
	}
	return append(diagnosticsIn(err), l.net.Warnings()...)
}

// declaredBy returns the properties that one line declares. It goes by position, since both branches of an if may use a name.
func (l loaded) declaredBy(m model, line *symbol) (properties []props.Property) {
	documents := map[*source.File]*document{}
	for i, declared := range opaque.Net(*l.net).Open().Source.Properties {
		file, _ := declared.Body.File.Locate(declared.Body.At)
		if documents[file] == nil {
			documents[file] = m.file(file.Name)
		}
		if documents[file] != line.doc {
			continue
		}
		where := declared.Body.Diagnose("", "")
		if at := line.doc.offsetOfColumn(where.Line, where.Column); line.statement.at() <= at && at < line.statement.end {
			properties = append(properties, l.properties[i])
		}
	}
	return properties
}

// hiddenBy finds what the errors in half-written transitions, properties and expect lines keep the loader from
// coming to. It loads the model without those statements, and drops what their absence may have caused.
func (m model) hiddenBy(ctx context.Context, errs []finding) []finding {
	broken, missing := map[*statement]bool{}, map[string]bool{}
	for _, f := range errs {
		s := statementAround(f.doc.index().all, f.at)
		if s != nil && s.within("transition") != nil {
			s = s.within("transition")
		}
		if f.Line == 0 || s == nil || !s.token(0).is("transition", "property", "expect") {
			return nil
		}
		broken[s] = true
		if s.keyword != "expect" {
			missing[s.token(1).text] = true
		}
	}
	rest := slices.Clone(m)
	for i, d := range m {
		text := []byte(d.text)
		for _, s := range d.index().all {
			for at := s.at(); broken[s] && at < s.end; at++ {
				text[at] = ' '
			}
			// These ask about the whole net, or about labels that the missing transition may have.
			if s.keyword == "transition" && broken[s] {
				missing["sound"] = true
				for _, line := range s.block {
					missing[line.token(1).text] = missing[line.token(1).text] || line.keyword == "label"
				}
			}
		}
		rest[i] = newDocument(d.uri, string(text))
	}
	result, err := rest.load(ctx)
	var hidden []finding
	for _, f := range rest.locate(result.diagnostics(err)) {
		s, i := tokenAt(f.doc.index().all, f.at)
		if f.Line > 0 && s != nil && !missing[s.tokens[i].text] && (result.net != nil || s.token(0).is("property", "expect")) {
			f.doc = m[slices.Index(rest, f.doc)]
			hidden = append(hidden, f)
		}
	}
	return hidden
}
