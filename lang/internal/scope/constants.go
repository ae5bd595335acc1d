package scope

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// maxLocals keeps LookUp short.
const maxLocals = 1000

// DefineConstants evaluates the constants of the model, in the order that they need.
// They are the const lines among statements, and in the branches that the ifs among them keep.
func (s *Scope) DefineConstants(statements []syntax.Statement, opts build.Options) bool {
	s.Values, s.definitions, s.global = map[string]int64{}, map[string]*definition{}, map[*syntax.Const]bool{}
	s.statements = statements
	names, ok := s.collect(statements, opts.Defines)
	for _, name := range slices.Sorted(maps.Keys(opts.Defines)) {
		if s.definitions[name] != nil || opts.SharedDefines || !ok {
			continue
		}
		hint := "it has no constants"
		if len(names) > 0 {
			hint = "it defines " + source.List(names, "and")
		}
		s.Report.Errorf(source.NoPos, "-D sets %s, but the model has no such constant", source.Show(name)).Hintf("%s", hint).Suggest(name, names)
	}
	if !ok {
		return false
	}
	for _, name := range names {
		s.variable(name, s.definitions[name].at)
	}
	return len(s.Values) == len(names)
}

// collect records definitions. Those outside the ifs go first, since the conditions may need any of them.
func (s *Scope) collect(statements []syntax.Statement, overrides map[string]int64) (names []string, ok bool) {
	for _, statement := range statements {
		constant, ok := statement.Clause.(*syntax.Const)
		if !ok {
			continue
		}
		s.global[constant] = true
		if first := s.definitions[constant.Name]; first != nil {
			ReportDuplicate(s.Report, "constant "+source.Show(constant.Name), statement.At, first.at)
			continue
		}
		s.definitions[constant.Name] = &definition{at: statement.At, value: constant.Value}
		if value, overridden := overrides[constant.Name]; overridden {
			s.Values[constant.Name] = value
		}
		names = append(names, constant.Name)
	}
	for i := range statements {
		if clause, isIf := statements[i].Clause.(*syntax.If); isIf {
			kept, decided := s.branch(&statements[i], clause)
			more, ok := s.collect(kept, overrides)
			if !decided || !ok {
				return nil, false
			}
			names = append(names, more...)
		}
	}
	return names, true
}

// within runs body with the constants of a block, which is a round of a loop, a transition or an occurrence net.
func (s *Scope) within(block []syntax.Statement, body func() bool) bool {
	depth := len(s.loops)
	ok := s.defineLocals(block) && body()
	s.loops = s.loops[:depth]
	return ok
}

func (s *Scope) defineLocals(block []syntax.Statement) bool {
	for i := range block {
		switch clause := block[i].Clause.(type) {
		case *syntax.Const:
			if !s.global[clause] && !s.defineLocal(clause, block[i].At) {
				return false
			}
		case *syntax.If:
			if kept, ok := s.branch(&block[i], clause); !ok || !s.defineLocals(kept) {
				return false
			}
		}
	}
	return true
}

func (s *Scope) defineLocal(constant *syntax.Const, at source.Pos) bool {
	if _, taken := s.LookUp(constant.Name); taken {
		s.Report.Errorf(at, "%s is already a constant or the variable of a loop", source.Show(constant.Name)).Hintf("give this constant another name")
		return false
	}
	if len(s.loops) >= maxLocals {
		s.Report.Errorf(at, "the blocks around this line have more than %d constants and variables", maxLocals).Hintf("move those that never change out of the blocks")
		return false
	}
	value, ok := s.Integer(constant.Value)
	s.loops = append(s.loops, loopVariable{name: constant.Name, value: value, isConstant: true})
	return ok
}

// definitionHint says what to do about a constant that is not known where it is used.
func (s *Scope) definitionHint(note *source.Note, name string) {
	if at := findConstant(s.statements, name); at != source.NoPos {
		note.Hintf("the one on %s is not known here: it ends with its loop or transition, counts only if its branch is kept, and must come before an if or const that uses it", s.Report.File.Cite(at))
		return
	}
	note.Hintf("define it: const %s = 1", source.Show(name)).Suggest(name, s.KnownNames())
}

func findConstant(statements []syntax.Statement, name string) source.Pos {
	for _, statement := range statements {
		if constant, ok := statement.Clause.(*syntax.Const); ok && constant.Name == name {
			return statement.At
		}
		if at := max(findConstant(statement.Block, name), findConstant(statement.Else, name)); at != source.NoPos {
			return at
		}
	}
	return source.NoPos
}
