package lang

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// typing is what a reversingReader knows of types and the tokens that have one.
type typing struct {
	types  nameTable
	typeAt []source.Pos
	typeOf map[int]int
	// declaredAt holds where each typed token was declared.
	declaredAt map[int]source.Pos
	datumOf    map[int]data.Value
}

var scalars = map[string]data.Scalar{"int": data.Int, "real": data.Real, "complex": data.Complex}

func (r *reversingReader) declareTypes(clause *syntax.Types) {
	shape := r.shape(clause.Data)
	for _, written := range clause.Names {
		name, ok := r.mention(written)
		if !ok {
			continue
		}
		if index, isNew := r.types.intern(name.text); !isNew {
			reportDuplicate(r.report, "type "+source.Show(name.text), name.at, r.typeAt[index])
			continue
		}
		r.typeAt, r.builder.net.Reversing.Types = append(r.typeAt, name.at), append(r.builder.net.Reversing.Types, petri.Type{Name: name.text, Shape: shape})
	}
}

func (r *reversingReader) shape(written *syntax.Name) data.Shape {
	if written == nil {
		return data.Shape{}
	}
	shape := data.Shape{Scalar: scalars[written.Text]}
	if shape.Scalar == data.None || len(written.Args) > 1 {
		r.report.Errorf(written.At, "unknown kind of data").Hintf("write int, real, complex, or a vector such as real[3]").Suggest(written.Text, []string{"int", "real", "complex"})
		return data.Shape{Scalar: data.Int}
	}
	for _, index := range written.Args {
		length, ok := r.integer(index)
		if ok && (length < 1 || length > data.MaxLength) {
			r.report.Errorf(index.At, "a vector has from 1 to %d elements, not %d", data.MaxLength, length)
		}
		shape.Length = int(min(max(length, 1), data.MaxLength))
	}
	return shape
}

func (r *reversingReader) typeNamed(written syntax.Name) (int, bool) {
	name, ok := r.mention(written)
	index, declared := r.types.index[name.text]
	if ok && !declared {
		r.report.Errorf(name.at, "unknown type %s", source.Show(name.text)).Hintf("declare it: type %s", source.Show(name.text)).Suggest(name.text, r.types.names)
	}
	return index, declared
}

// declareTokens follows the places, so that it can tell a token that lies in none.
func (r *reversingReader) declareTokens(clause *syntax.Tokens) {
	kind, ok := r.typeNamed(clause.Type)
	if !ok {
		return
	}
	t := &r.builder.net.Reversing.Types[kind]
	value := r.value(clause, t)
	for _, written := range clause.Names {
		name, ok := r.mention(written)
		if !ok {
			continue
		}
		token := r.builder.token(name.text)
		if first, seen := r.declaredAt[token]; seen {
			reportDuplicate(r.report, "token "+source.Show(name.text), name.at, first)
			continue
		}
		if placed := r.builder.tokens.names[:len(r.builder.putAt)]; token >= len(placed) {
			r.report.Warnf(name.at, "token %s lies in no place", source.Show(name.text)).Suggest(name.text, placed)
		}
		r.declaredAt[token], r.typeOf[token], r.datumOf[token], t.Tokens = name.at, kind, value, append(t.Tokens, token)
	}
}

func (r *reversingReader) value(clause *syntax.Tokens, t *petri.Type) data.Value {
	name := source.Show(t.Name)
	switch {
	case clause.Value == nil && t.Shape.Scalar != data.None:
		r.report.Errorf(clause.Type.At, "a token of type %s needs a value", name).Hintf("add one: = %s", data.Zero(t.Shape).Spell(t.Shape))
	case clause.Value == nil:
	case t.Shape.Scalar == data.None:
		r.report.Errorf(clause.Value.At, "type %s carries no data", name).Hintf("declare what it carries: type %s: int", name)
	default:
		e := (&typeChecker{reversingReader: r, constant: true}).check(clause.Value)
		if e == nil {
			break
		}
		if !e.Shape.Numeric() || data.Widened(e, t.Shape.Scalar).Shape != t.Shape {
			r.report.Errorf(clause.Value.At, "type %s carries %s, and this is %s", name, t.Shape, e.Shape)
			break
		}
		value, err := data.NewMachine(data.Widened(e, t.Shape.Scalar), nil).Run()
		if err == nil {
			return value
		}
		r.report.Errorf(clause.Value.At, "%v%s", err, r.round())
	}
	return data.Zero(t.Shape)
}

// parameters reads the variables in the head of a transition.
func (r *reversingReader) parameters(draft *transitionDraft, written []syntax.Parameter) {
	var pending []mention
	for _, parameter := range written {
		name, ok := r.mention(parameter.Name)
		pending = append(pending, name)
		if parameter.Type == nil && ok {
			continue
		}
		kind, declared := 0, false
		if ok {
			kind, declared = r.typeNamed(*parameter.Type)
		}
		for _, name := range pending {
			if slices.ContainsFunc(draft.variables, func(v draftVariable) bool { return v.Name == name.text }) {
				r.report.Errorf(name.at, "variable %s is declared twice", source.Show(name.text))
			} else if declared {
				draft.variables = append(draft.variables, draftVariable{petri.Variable{Name: name.text, Type: kind}, name.at})
			}
		}
		pending, draft.damaged = nil, draft.damaged || !declared
	}
	if len(pending) > 0 {
		r.report.Errorf(pending[0].at, "variable %s has no type", source.Show(pending[0].text)).Hintf("the form is: transition t(v: Type)")
		draft.damaged = true
	}
}

// arrangeVariables puts those on the arcs first, and counts them.
func (r *reversingReader) arrangeVariables(draft *transitionDraft) {
	var onArcs, others []draftVariable
	for _, v := range draft.variables {
		named, absent := draft.mentions(v.Name)
		switch {
		case named:
			onArcs = append(onArcs, v)
		case absent != source.NoPos:
			r.report.Errorf(absent, "variable %s stands only after `!`, so no token is chosen for it", source.Show(v.Name)).
				Hintf("to ask that a place holds no token of its type, write: when count(PLACE, %s) == 0", r.types.show(v.Type))
			draft.damaged = true
		default:
			others = append(others, v)
		}
		if len(r.builder.net.Reversing.Types[v.Type].Tokens) == 0 {
			r.report.Warnf(v.at, "type %s has no tokens, so variable %s can never be bound", r.types.show(v.Type), source.Show(v.Name))
		}
	}
	draft.variables, draft.bound = slices.Concat(onArcs, others), len(onArcs)
}

// conditions checks the when and undo when lines of a transition. Lines of one kind must all hold.
func (r *reversingReader) conditions(draft *transitionDraft, lines []syntax.Statement) {
	c := &typeChecker{reversingReader: r, visible: map[string]int{}}
	for i, v := range draft.variables {
		c.variables, c.visible[v.Name] = append(c.variables, v.Variable), i
	}
	var forward, backward []*data.Expr
	r.unroll(lines, func(line *syntax.Statement) {
		switch clause := line.Clause.(type) {
		case *syntax.When:
			forward = append(forward, c.truth(clause.Condition))
		case *syntax.UndoWhen:
			if backward = append(backward, c.truth(clause.Condition)); draft.irreversible {
				r.report.Warnf(line.At, "this condition is never read, as the transition is irreversible")
			}
		}
	})
	used := make([]bool, len(draft.variables))
	draft.when, draft.undoWhen = c.condition(draft, forward, used), c.condition(draft, backward, used)
	for i, v := range draft.variables {
		if i >= draft.bound && !used[i] && !r.report.Failed() {
			r.report.Warnf(v.at, "variable %s is not used", source.Show(v.Name))
		}
	}
}

// condition lets each variable that is not on the arcs be some token of its type, other
// than those of the other variables in the condition (Definition 67).
func (c *typeChecker) condition(draft *transitionDraft, parts []*data.Expr, used []bool) *petri.Condition {
	if len(parts) == 0 || slices.Contains(parts, nil) {
		return nil
	}
	e := parts[0]
	if len(parts) > 1 {
		e = &data.Expr{Op: data.And, Shape: truthShape, Args: parts}
	}
	var free []data.Ref
	e.Walk(func(part *data.Expr) {
		if ref := part.Token; ref.Variable && ref.Index < len(used) && !slices.Contains(free, ref) {
			free, used[ref.Index] = append(free, ref), true
		}
	})
	slices.SortFunc(free, func(a, b data.Ref) int { return a.Index - b.Index })
	choices := 1
	for i, ref := range slices.Backward(free) {
		if v := draft.variables[ref.Index]; ref.Index >= draft.bound {
			tokens := c.builder.net.Reversing.Types[v.Type].Tokens
			e = &data.Expr{Op: data.Some, Shape: truthShape, Token: ref, Type: v.Type, Range: tokens, Others: free[:i], Args: []*data.Expr{e}}
			if choices *= len(tokens); choices > maxChoices {
				c.report.Errorf(v.at, "the variables that only the condition uses can be chosen in more than %d ways", maxChoices)
				return nil
			}
		}
	}
	return &petri.Condition{Expr: e, Variables: c.variables, Net: c.builder.net}
}

// maxChoices keeps the reading of one condition short.
const maxChoices = 1_000_000
