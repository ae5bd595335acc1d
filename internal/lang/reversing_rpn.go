package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A reversingReader hands the places and transitions of an .rpn file to a builder.
type reversingReader struct {
	*scope
	typing
	builder *reversingBuilder
	// lostPlace is set once a place line has failed, so that what it declared is not missed aloud.
	lostPlace bool
}

func elaborateReversing(s *scope, net *petri.Net, statements []syntax.Statement) {
	r := reversingReader{scope: s, builder: newReversingBuilder(s.report, net)}
	r.typing = typing{typeOf: map[int]int{}, declaredAt: map[int]source.Pos{}, datumOf: map[int]data.Value{}}
	// Declarations come in any order, so each kind has a pass of its own.
	s.unroll(statements, func(statement *syntax.Statement) {
		switch clause := statement.Clause.(type) {
		case *syntax.Place:
			r.place(clause)
		case *syntax.Types:
			r.declareTypes(clause)
		}
	})
	s.unroll(statements, func(statement *syntax.Statement) {
		if clause, ok := statement.Clause.(*syntax.Tokens); ok {
			r.declareTokens(clause)
		}
	})
	for _, t := range net.Reversing.Types {
		slices.Sort(t.Tokens)
	}
	for token := range len(net.Reversing.Tokens) * min(len(r.datumOf), 1) {
		net.Reversing.Values = append(net.Reversing.Values, r.datumOf[token])
	}
	declaredAt := map[string]source.Pos{}
	s.unroll(statements, func(statement *syntax.Statement) {
		clause, ok := statement.Clause.(*syntax.Transition)
		if !ok {
			return
		}
		name, ok := r.mention(clause.Name)
		if !ok {
			return
		}
		if first, seen := declaredAt[name.text]; seen {
			reportDuplicate(s.report, "transition "+source.Show(name.text), name.at, first)
			return
		}
		declaredAt[name.text] = name.at
		r.transition(name, clause.Parameters, statement.Block)
	})
	r.builder.finish()
}

func (r *reversingReader) mention(name syntax.Name) (mention, bool) {
	text, ok := r.name(name.Expr)
	return mention{text, name.At}, ok
}

func (r *reversingReader) chain(item syntax.Item) ([]mention, bool) {
	chain := make([]mention, len(item.Chain))
	for i, name := range item.Chain {
		var ok bool
		if chain[i], ok = r.mention(name); !ok {
			return nil, false
		}
	}
	return chain, true
}

func (r *reversingReader) place(clause *syntax.Place) {
	place := petri.Nowhere
	for _, written := range clause.Names {
		name, ok := r.mention(written)
		if !ok {
			r.lostPlace = true
			return
		}
		place = r.builder.place(name.text)
	}
	if len(clause.Names) > 1 && len(clause.Items) > 0 {
		r.report.Errorf(clause.Names[1].At, "a line with tokens declares one place only").Hintf("give the place that holds the tokens a line of its own")
		return
	}
	for _, item := range clause.Items {
		if item.Absent {
			r.report.Errorf(item.Chain[0].At, "`!` is for in arcs only").Hintf("a place starts without the tokens that it does not list")
		} else if chain, ok := r.chain(item); ok {
			r.builder.put(place, chain)
		}
	}
}

func (r *reversingReader) transition(name mention, parameters []syntax.Parameter, lines []syntax.Statement) {
	draft := transitionDraft{name: name}
	r.parameters(&draft, parameters)
	headDamaged, conditional := draft.damaged, false
	r.unroll(lines, func(line *syntax.Statement) {
		switch clause := line.Clause.(type) {
		case *syntax.In:
			r.arc(&draft, (*syntax.Arc)(clause), required)
		case *syntax.Out:
			r.arc(&draft, (*syntax.Arc)(clause), produced)
		case *syntax.Irreversible:
			draft.irreversible = true
		case *syntax.When, *syntax.UndoWhen:
			conditional = true
		default:
			draft.damaged = true
		}
	})
	if headDamaged {
		return
	}
	if r.arrangeVariables(&draft); conditional || draft.bound < len(draft.variables) {
		r.conditions(&draft, lines)
	}
	r.builder.addTransition(&draft)
}

func (r *reversingReader) placeNamed(written syntax.Name) (int, bool) {
	name, ok := r.mention(written)
	place, declared := r.builder.places.index[name.text]
	if !declared && ok && !r.lostPlace {
		shown := source.Show(name.text)
		r.report.Errorf(name.at, "unknown place %s", shown).Hintf("declare it: place %s", shown).Suggest(name.text, r.builder.places.names)
	}
	return place, declared
}

func (r *reversingReader) arc(draft *transitionDraft, arc *syntax.Arc, side role) {
	place, declared := r.placeNamed(arc.Place)
	if !declared {
		draft.damaged = true
		return
	}
	for _, item := range arc.Items {
		switch chain, ok := r.chain(item); {
		case !ok:
			draft.damaged = true
		case !item.Absent:
			draft.labels = append(draft.labels, label{side, place, chain})
		case side == produced:
			r.report.Errorf(chain[0].at, "`!` is for in arcs only").Hintf("to break a bond, name it on the in arc and leave it off the out arc")
			draft.damaged = true
		case len(chain) > 2:
			r.report.Errorf(chain[0].at, "`!` takes one token or one bond, not a chain").Hintf("list the bonds that must be absent: !a-b, !b-c")
		default:
			draft.labels = append(draft.labels, label{absent, place, chain})
		}
	}
}
