package lsp

import (
	"bytes"
	"cmp"
	"context"
	"iter"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"

	"go.lsp.dev/uri"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A workspace is the open documents at one moment. Every change makes a new map.
type workspace struct {
	open map[uri.URI]*document
	disk *diskCache
}

// A diskCache gives the same document for a file until its text changes.
type diskCache struct {
	mu        sync.Mutex
	documents map[uri.URI]*document
}

// read returns the file as an editor would show it, or nil if it cannot. Loading the model says why.
func (c *diskCache) read(address uri.URI) *document {
	path := address.FsPath()
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > source.MaxSize {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	text := strings.TrimPrefix(string(data), byteOrderMark)
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		decoded, err := source.Decode(context.Background(), path, data)
		if err != nil {
			return nil
		}
		text = decoded.Text
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if known := c.documents[address]; known == nil || known.text != text {
		c.documents[address] = newDocument(address, text)
	}
	return c.documents[address]
}

// imported returns the document that an import line of from names, or nil.
func (w workspace) imported(from *document, line *statement) *document {
	path := source.Resolve(from.path, line.token(1).text)
	if open := model(slices.Collect(maps.Values(w.open))).file(path); open != nil {
		return open
	}
	return w.disk.read(uri.File(path))
}

// A model is a document, which comes first, and all that it imports.
type model []*document

func (w workspace) withImports(root *document) model {
	m := model{root}
	for i := 0; i < len(m); i++ {
		for _, line := range m[i].index().imports {
			if d := w.imported(m[i], line); d != nil && !slices.Contains(m, d) {
				m = append(m, d)
			}
		}
	}
	return m
}

// models returns a model for each open document that is not part of another's.
func (w workspace) models() (outermost []model) {
	var all []model
	for _, address := range slices.Sorted(maps.Keys(w.open)) {
		all = append(all, w.withImports(w.open[address]))
	}
	slices.SortStableFunc(all, func(a, b model) int { return cmp.Compare(len(b), len(a)) })
	for _, m := range all {
		if !slices.ContainsFunc(outermost, func(other model) bool { return other.has(m[0].uri) }) {
			outermost = append(outermost, m)
		}
	}
	return outermost
}

// modelOf returns the model that an open document is read in. Alone, an imported file may lack declarations.
func (w workspace) modelOf(d *document) model {
	models := w.models()
	return models[slices.IndexFunc(models, func(m model) bool { return m.has(d.uri) })]
}

func (m model) has(address uri.URI) bool {
	return slices.ContainsFunc(m, func(d *document) bool { return d.uri == address })
}

// file returns the document at path, or nil. A link or a difference of case may give one file two paths.
func (m model) file(path string) *document {
	if i := slices.IndexFunc(m, func(d *document) bool { return d.path == path }); i >= 0 {
		return m[i]
	}
	wanted := source.Identify(path)
	for _, d := range m {
		if d.uri.IsFile() && source.Identify(d.path).Is(wanted) {
			return d
		}
	}
	return nil
}

// replace returns the model with another version of one document.
func (m model) replace(d *document) model {
	changed := slices.Clone(m)
	changed[slices.IndexFunc(m, func(old *document) bool { return old.uri == d.uri })] = d
	return changed
}

// class is the word on the net line, which is empty for a reversing net.
func (m model) class() (word string) {
	for _, d := range m {
		word = cmp.Or(word, d.index().class)
	}
	return word
}

func (m model) isReversing() bool { return m.class() == "" }

// symbols returns the declarations that have a meaning in the class of the net.
func (m model) symbols() iter.Seq[*symbol] {
	reversing, structured := m.isReversing(), m.class() == "son"
	return func(yield func(*symbol) bool) {
		for _, d := range m {
			for _, s := range d.index().symbols {
				foreign := s.kind == tokenKind && !reversing || s.kind == placeKind && s.implied && reversing || s.kind&nodeKinds != 0 && !structured
				if !foreign && !yield(s) {
					return
				}
			}
		}
	}
}

// visible returns the symbols of some kinds that are known at an offset of d.
func (m model) visible(d *document, offset int, kinds kind) iter.Seq[*symbol] {
	return func(yield func(*symbol) bool) {
		for s := range m.symbols() {
			if s.kind&kinds != 0 && (!s.isLocal() || s.doc == d && s.from <= offset && offset <= s.to) && !yield(s) {
				return
			}
		}
	}
}

// lookUp returns the declarations of a name: the innermost local one, or else all of the best sort.
func (m model) lookUp(d *document, name token, kinds kind) (found []*symbol) {
	rank := func(s *symbol) int {
		switch {
		case s.isLocal():
			return 2 + s.from
		case s.kind == tokenKind && s.implied, s.kind == labelKind:
			return 0
		}
		return 1
	}
	for s := range m.visible(d, name.At, kinds) {
		switch {
		case s.token().text != name.text:
		case len(found) == 0 || rank(s) > rank(found[0]):
			found = []*symbol{s}
		case rank(s) == rank(found[0]) && s.kind == found[0].kind:
			found = append(found, s)
		}
	}
	return found
}
