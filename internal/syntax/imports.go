package syntax

import (
	"cmp"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/rpncheck/rpncheck/internal/source"
)

const (
	maxImportDepth = 50
	maxImports     = 1000
)

// Import stands for the statements of another file.
type Import struct {
	At   source.Pos
	Path string
}

func (*Import) clause() {}

func parseImport(tokens *lexer.PeekingLexer) (Clause, error) {
	token := tokens.Next()
	if token.Type != quotedToken {
		return nil, expected("the name of a file in double quotes", token)
	}
	path, err := unquote(token)
	if plain, ok := errors.AsType[*mistake](err); ok && strings.Contains(token.Value, `\`) {
		plain.hint = "write / between folders, on every system"
	}
	if err == nil && !tokens.Peek().EOF() {
		err = &mistake{posOf(tokens.Peek()), "unexpected " + describe(tokens.Peek()), "give each file an import line of its own"}
	}
	return &Import{posOf(token), path}, err
}

// ParseModel reads the file of report, and puts the statements of each imported file in the place of the first
// line that imports it. The file of report adopts those files, so its Locate places every position. If read is nil,
// an import is an error. If usable is false a declaration was lost, and resolving names would only give false errors.
func ParseModel(report *source.Report, read source.ReadFunc) (statements []Statement, usable bool) {
	m := gather(report, read)
	class := reversing
	if first := slices.IndexFunc(m.units, func(u *unit) bool { return u.class != nil }); first >= 0 {
		declaring := m.units[first]
		class = declaring.class
		for _, u := range m.units {
			if u.class != nil && u.class != class {
				report.Errorf(u.netAt, "this is a %s net, and %s declares a %s net", u.class.name, report.File.Cite(declaring.netAt), class.name).
					Hintf("the files of a model have one class; an imported file needs no net line")
				m.incomplete = true
			}
		}
	}
	statements, usable = m.parse(m.units[0], class)
	return statements, usable && !m.incomplete
}

// ImportedFiles returns the paths of all that a file imports, directly or not, as far as it can be read.
func ImportedFiles(report *source.Report, read source.ReadFunc) (paths []string) {
	for _, u := range gather(report, read).units[1:] {
		paths = append(paths, u.file.Name)
	}
	return paths
}

// A unit is one file of a model.
type unit struct {
	outline
	file *source.File
	id   source.Identity
	// brought has the files that this one is the first to import, by the position of their path.
	brought map[source.Pos]*unit
}

// A model is a file with all that it imports. They are gathered before any is parsed, since the
// class of the net decides the grammar, and any of them may declare it.
type model struct {
	report *source.Report
	read   source.ReadFunc
	// units has the model's own file first, and open those whose imports are being followed.
	units, open []*unit
	size        int
	incomplete  bool
}

func gather(report *source.Report, read source.ReadFunc) *model {
	m := &model{report: report, read: read, size: len(report.File.Text)}
	m.add(&unit{file: report.File, id: source.Identify(report.File.Name)})
	return m
}

func (m *model) add(u *unit) {
	u.outline, u.brought = outlineOf(m.report, u.file), map[source.Pos]*unit{}
	m.units, m.open = append(m.units, u), append(m.open, u)
	for _, line := range u.imports {
		if m.report.Poll(); m.report.Full() {
			break
		}
		if imported := m.follow(u, line); imported != nil {
			u.brought[line.At] = imported
			m.report.File.Import(imported.file)
			m.add(imported)
		}
	}
	m.open = m.open[:len(m.open)-1]
}

func (m *model) refuse(line *Import, format string, args ...any) *source.Note {
	m.incomplete = true
	return m.report.Errorf(line.At, format, args...)
}

// otherFormats are the endings of models that are not .rpn text.
var otherFormats = []string{".pnml", ".xml", ".tapn", ".lp", ".decl"}

// follow returns nil if the model has the file already, or after an error.
func (m *model) follow(importer *unit, line *Import) *unit {
	if m.read == nil {
		m.refuse(line, "this model is not read from a file, so it cannot import one").Hintf("use lang.Load, or set ReadFile in the options")
		return nil
	}
	path := source.Resolve(importer.file.Name, line.Path)
	id := source.Identify(path)
	same := func(u *unit) bool { return u.id.Is(id) }
	switch start := slices.IndexFunc(m.open, same); {
	case start == len(m.open)-1:
		m.refuse(line, "this file imports itself").Hintf("remove the line")
	case start >= 0:
		var names []string
		for _, u := range m.open[start:] {
			names = append(names, u.file.Name)
		}
		m.refuse(line, "the imports form a cycle through %s", source.List(names, "and")).Hintf("remove this line: every file of a model sees what the others declare")
	case slices.ContainsFunc(m.units, same):
	case len(m.open) > maxImportDepth:
		m.refuse(line, "imports are nested more than %d deep", maxImportDepth).Hintf("import the file from the model itself")
	case len(m.units) > maxImports:
		m.refuse(line, "the model imports more than %d files", maxImports).Hintf("join some of them")
	case id.IsSpecial():
		m.refuse(line, "%s is not a plain file", source.Clip(path, 200)).Hintf("import each .rpn file by its name")
	case slices.Contains(otherFormats, strings.ToLower(filepath.Ext(path))):
		m.refuse(line, "only .rpn files can be imported").Hintf("rpncheck convert makes one from this model")
	default:
		if file := m.decode(path, line); file != nil {
			return &unit{file: file, id: id}
		}
	}
	return nil
}

func (m *model) decode(path string, line *Import) *source.File {
	data, err := m.read(path)
	if err != nil {
		note := m.refuse(line, "cannot read %s: %v", source.Clip(path, 200), source.WithoutPath(err)).Hintf("the path starts from the folder of this file")
		if near, ok := source.NearFile(path, func(name string) bool { return filepath.Ext(name) == ".rpn" }); ok {
			note.Hintf("did you mean %s?", line.Path[:strings.LastIndex(line.Path, "/")+1]+near)
		}
		return nil
	}
	if m.size += len(data); m.size > source.MaxSize {
		m.refuse(line, "with its imports, the model is larger than %d MiB", source.MaxSize>>20).Hintf("a for loop can stand for repeated parts")
		return nil
	}
	file, err := m.report.Decode(path, data)
	if list, ok := errors.AsType[source.Diagnostics](err); ok {
		m.refuse(line, "cannot read %s: %s", path, list[0].Message).Hintf("%s", list[0].Hint)
	}
	return file
}

func (m *model) parse(u *unit, class *class) (statements []Statement, usable bool) {
	own, usable := parseFile(m.report, u.file, cmp.Or(u.class, class))
	if len(u.imports) == 0 {
		return own, usable
	}
	for _, statement := range own {
		if line, ok := statement.Clause.(*Import); !ok {
			statements = append(statements, statement)
		} else if imported := u.brought[line.At]; imported != nil {
			more, ok := m.parse(imported, class)
			statements, usable = append(statements, more...), usable && ok
		}
	}
	return statements, usable
}
