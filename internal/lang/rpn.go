package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// An rpnReader gives meaning to the statements that do not depend on the class of the net.
type rpnReader struct {
	*scope
	net *petri.Net
	// declared holds where each thing that may be declared only once was.
	declared map[string]source.Pos
}

func readRPN(report *source.Report, opts Options) *petri.Net {
	statements, usable := syntax.Parse(report)
	r := rpnReader{scope: &scope{report: report}, net: &petri.Net{Strategy: petri.Causal}, declared: map[string]source.Pos{}}
	if !r.header(statements) || !usable || !r.defineConstants(statements, opts) || !r.checkLoops(statements) {
		return nil
	}
	r.net.Source.Constants = r.values
	switch r.net.Class {
	case petri.Reversing:
		elaborateReversing(r.scope, r.net, statements)
	case petri.Structured:
		elaborateSON(r.scope, r.net, statements)
	default:
		elaboratePT(r.scope, r.net, statements)
	}
	r.unroll(statements, func(statement *syntax.Statement) {
		switch clause := statement.Clause.(type) {
		case *syntax.Property:
			r.property(clause)
		case *syntax.Expect:
			r.expect(statement, clause)
		}
	})
	return r.net
}

// header reads the net and strategy lines, and reports whether the class of the net is known.
func (r *rpnReader) header(statements []syntax.Statement) bool {
	for _, statement := range statements {
		if clause, ok := statement.Clause.(*syntax.Net); ok {
			r.declare("the name of the net", statement.At)
			r.net.Name = clause.Name.Text
			switch class := clause.Class; {
			case class == nil:
			case slices.Index(petri.ClassWords(), class.Text) > 0:
				r.net.Class, r.net.Strategy = petri.Class(slices.Index(petri.ClassWords(), class.Text)), petri.Forward
			default:
				r.report.Errorf(class.At, "nets of class `%s` are not supported", source.Clip(class.Text, 40)).Hintf("write net %s for a reversing net, or net %[1]s: CLASS with %s", source.Show(r.net.Name), source.List(petri.ClassWords()[1:], "or"))
				return false
			}
		}
	}
	for _, statement := range statements {
		if clause, ok := statement.Clause.(*syntax.Strategy); ok {
			r.declare("the strategy", statement.At)
			r.net.Strategy = r.strategy(clause.Name)
		}
	}
	return true
}

func (r *rpnReader) declare(what string, at source.Pos) {
	if first, seen := r.declared[what]; seen {
		reportDuplicate(r.report, source.Clip(what, 100), at, first)
		return
	}
	r.declared[what] = at
}

func (r *rpnReader) strategy(word syntax.Word) petri.Strategy {
	var strategy petri.Strategy
	if strategy.UnmarshalText([]byte(word.Text)) != nil {
		names := petri.StrategyNames()
		note := r.report.Errorf(word.At, "unknown strategy `%s`", source.Clip(word.Text, 40)).Hintf("choose from %s", source.List(names, "and"))
		if near, ok := petri.Nearest(word.Text, names); ok {
			note.Hintf("did you mean %s?", near)
		}
	} else if r.net.Class != petri.Reversing && strategy != petri.Forward {
		r.report.Errorf(word.At, "strategy %s is for reversing nets; a place/transition net runs forward only", strategy).
			Hintf("write forward, or for a reversing net drop `: pt` and name the tokens")
	}
	return strategy
}

func (r *rpnReader) property(clause *syntax.Property) {
	if name, ok := r.name(clause.Name.Expr); ok {
		r.declare("property "+petri.Spell(name), clause.Name.At)
		r.net.Source.Properties = append(r.net.Source.Properties, petri.PropertyLine{Name: name, Body: r.term(clause.Body)})
	}
}

func (r *rpnReader) expect(statement *syntax.Statement, clause *syntax.Expect) {
	file := r.report.File
	line := petri.ExpectLine{Text: r.excerpt(clause.Start.At, statement.End), Line: file.Line(statement.At), Strategy: r.net.Strategy}
	if clause.Strategy != nil {
		line.Strategy = r.strategy(clause.Strategy.Word)
	}
	if clause.Count == nil {
		line.Subject, line.SubjectText = r.term(clause.Property), r.excerpt(clause.Subject.At, clause.SubjectEnd.At)
		line.Outcome = &petri.Term{Kind: petri.NameTerm, Text: clause.Verdict, File: file, At: clause.SubjectEnd.At}
	} else {
		count, ok := r.integer(clause.Count)
		if ok && count < 0 {
			r.report.Errorf(clause.Count.At, "a number of %s cannot be negative", clause.Counted)
		}
		line.Subject = &petri.Term{Kind: petri.NameTerm, Text: clause.Counted, File: file, At: clause.Subject.At}
		line.Outcome = &petri.Term{Kind: petri.NumberTerm, HasValue: true, Value: count, File: file, At: clause.Count.At}
	}
	r.net.Source.Expects = append(r.net.Source.Expects, line)
}

// excerpt returns part of a statement on one line, with the round that tells it from its copies.
func (r *rpnReader) excerpt(from, to source.Pos) string {
	return syntax.OneLine(r.report.File.Text[from:to]) + r.round()
}
