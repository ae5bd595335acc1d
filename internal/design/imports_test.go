package design

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
	"testing"
)

// A pkg is a folder of Go files, for any system, without its tests. Paths start at the root of the module.
type pkg struct {
	path, name string
	imports    []string
	// A method has a type with an Offer method, and a format has a ReadNet function.
	isMethod, isFormat bool
}

type module map[string]*pkg

func readModule(t *testing.T) module {
	m, root := module{}, os.DirFS("../..")
	err := fs.WalkDir(root, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (entry.Name() == "testdata" || entry.Name()[0] == '.'):
			return fs.SkipDir
		case path.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), "../../"+name, nil, parser.SkipObjectResolution)
		if err == nil {
			m.add(path.Dir(name), file)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func (m module) add(dir string, file *ast.File) {
	if m[dir] == nil {
		m[dir] = &pkg{path: dir, name: file.Name.Name}
	}
	p := m[dir]
	for _, spec := range file.Imports {
		if own, found := strings.CutPrefix(strings.Trim(spec.Path.Value, `"`), "github.com/rpncheck/rpncheck/"); found {
			p.imports = append(p.imports, own)
		}
	}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok {
			p.isMethod = p.isMethod || under(dir, "checker/internal") && f.Recv != nil && f.Name.Name == "Offer"
			p.isFormat = p.isFormat || under(dir, "lang/internal") && f.Recv == nil && f.Name.Name == "ReadNet"
		}
	}
}

// dependencies returns what p imports, directly or not.
func (m module) dependencies(p *pkg) []*pkg {
	found := []*pkg{p}
	for i := 0; i < len(found); i++ {
		for _, imported := range found[i].imports {
			if !slices.Contains(found, m[imported]) {
				found = append(found, m[imported])
			}
		}
	}
	return found[1:]
}

func under(dir string, roots ...string) bool {
	return slices.ContainsFunc(roots, func(root string) bool { return strings.HasPrefix(dir+"/", root+"/") })
}

func within(roots ...string) func(*pkg) bool {
	return func(p *pkg) bool { return under(p.path, roots...) }
}

func TestPathsAndNames(t *testing.T) {
	named := map[string]string{}
	for _, p := range readModule(t) {
		if strings.Count("/"+strings.ReplaceAll(p.path, "/", "//")+"/", "/internal/") > 1 {
			t.Errorf("%s has internal twice", p.path)
		}
		if other, taken := named[p.name]; taken && p.name != "main" {
			t.Errorf("%s and %s are both called %s", p.path, other, p.name)
		}
		named[p.name] = p.path
	}
}

func TestImports(t *testing.T) {
	m := readModule(t)
	forTests := within("internal/testkit", "lang/internal/formattest")
	forBench := within("internal/testkit/randomnet", "internal/testkit/reference")
	isMethod, isFormat := func(p *pkg) bool { return p.isMethod }, func(p *pkg) bool { return p.isFormat }
	for _, rule := range []struct {
		text     string
		from, to func(*pkg) bool
	}{
		{"only tests import the test kit", func(p *pkg) bool { return !forTests(p) && !under(p.path, "bench") }, forTests},
		{"bench takes only random nets and reference rules from the test kit", within("bench"), func(p *pkg) bool { return forTests(p) && !forBench(p) }},
		{"no method imports another", isMethod, isMethod},
		{"no format imports another", isFormat, isFormat},
		{"no class of rules imports the search or the checker", within("internal/rules"), within("internal/search", "checker")},
		{"internal packages import no public one", func(p *pkg) bool { return under(p.path, "internal") && !forTests(p) }, func(p *pkg) bool { return !under(p.path, "internal") }},
	} {
		var bound, forbidden bool
		for _, p := range m {
			if forbidden = forbidden || rule.to(p); !rule.from(p) {
				continue
			}
			bound = true
			for _, dependency := range m.dependencies(p) {
				if rule.to(dependency) {
					t.Errorf("%s, but %s depends on %s", rule.text, p.path, dependency.path)
				}
			}
		}
		if !bound || !forbidden {
			t.Errorf("the rule %q is about no package", rule.text)
		}
	}
}
