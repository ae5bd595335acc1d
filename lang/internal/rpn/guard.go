package rpn

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/scope"
)

// A guardReader turns the expression of a when line into a formula over histories.
type guardReader struct {
	*scope.Scope
	net    *petri.Net
	labels []string
	// variables are those bound around the expression at hand; those of temporal operators have no name.
	variables []string
	// spelt has the text of the leaves that are not written as they stand.
	spelt map[*syntax.Expr]string
}

// guards reads the when lines, once all labels are known.
func (r *ptReader) guards(statements []syntax.Statement) {
	transition := -1
	r.Unroll(statements, func(statement *syntax.Statement) {
		if _, ok := statement.Clause.(*syntax.Transition); !ok {
			return
		}
		transition++
		r.Unroll(statement.Block, func(line *syntax.Statement) {
			if when, ok := line.Clause.(*syntax.When); ok {
				r.guard(transition, when.Condition)
			}
		})
	})
}

func (r *ptReader) guard(transition int, e *syntax.Expr) {
	if r.net.Class == petri.Timed {
		r.Report.Errorf(e.At, "a timed-arc net cannot have guards").Hintf("use read and inhibit arcs, or a pt net")
		return
	}
	if r.net.History == nil {
		r.net.History = petri.NewMonitor(r.net)
	}
	if e = r.Guard(e); e == nil {
		return
	}
	g := guardReader{Scope: r.Scope, net: r.net, labels: r.net.History.Labels, spelt: map[*syntax.Expr]string{}}
	if f := g.formula(e); !r.Report.Failed() && r.net.History.Add(transition, f, g.spell(e)) && r.net.Class != petri.TokenHistory {
		r.Report.Warnf(e.At, "this guard needs whole histories, so a net with a cycle is searched only up to a bound on firings").
			Hintf("exact verdicts come with differences of fired(), and with quantifiers and counts that are compared with small numbers")
	}
}

func (g *guardReader) fail(e *syntax.Expr, message, hint string) *guard.Formula {
	g.Report.Errorf(e.At, "%s", message).Hintf("%s", hint)
	return guard.Constant(false)
}

// connective reads what state and temporal formulas share, or returns nil.
func connective(e *syntax.Expr, operand func(*syntax.Expr) *guard.Formula) *guard.Formula {
	if e.Kind == syntax.Identifier && (e.Text == "true" || e.Text == "false") {
		return guard.Constant(e.Text == "true")
	}
	op, known := map[string]guard.Op{"and": guard.And, "or": guard.Or, "->": guard.Or, "not": guard.Not}[e.Text]
	if !known || e.Kind != syntax.Operator {
		return nil
	}
	f := guard.Make(op)
	for _, arg := range e.Args {
		f.Args = append(f.Args, operand(arg))
	}
	if e.Text == "->" {
		f.Args[0] = guard.Make(guard.Not, f.Args[0])
	}
	return f
}

func (g *guardReader) formula(e *syntax.Expr) *guard.Formula {
	g.Report.Poll()
	if f := connective(e, g.formula); f != nil {
		return f
	}
	switch operator := e.Kind == syntax.Operator; {
	case e.Kind == syntax.Call && e.Text == "past" && len(e.Args) == 1:
		return g.past(e.Args[0])
	case operator && e.Text == "exists":
		return guard.Exists(g.quantified(e))
	case operator && e.Text == "forall":
		x, body := g.quantified(e)
		return guard.Make(guard.Not, guard.Exists(x, guard.Make(guard.Not, body)))
	case operator && slices.Contains([]string{"==", "!=", "<", "<=", ">", ">="}, e.Text):
		return g.comparison(e)
	}
	return g.fail(e, "expected a statement about the history", "for example fired(a) < fired(b) + 2, past(once a), or exists x: label(x) == a")
}

// bind runs read with one more variable.
func (g *guardReader) bind(name string, read func(x int) *guard.Formula) *guard.Formula {
	g.variables = append(g.variables, name)
	defer func() { g.variables = g.variables[:len(g.variables)-1] }()
	return read(len(g.variables) - 1)
}

func (g *guardReader) quantified(e *syntax.Expr) (x int, body *guard.Formula) {
	if _, isConstant := g.LookUp(e.Args[0].Text); isConstant || slices.Contains(g.variables, e.Args[0].Text) {
		g.fail(e.Args[0], source.Show(e.Args[0].Text)+" is already a constant or a variable", "give this variable another name")
	}
	return len(g.variables), g.bind(e.Args[0].Text, func(int) *guard.Formula { return g.formula(e.Args[1]) })
}

// event returns the variable that e names, or -1.
func (g *guardReader) event(e *syntax.Expr) int {
	if e.Kind != syntax.Identifier || len(e.Args) > 0 || e.Global {
		return -1
	}
	return slices.Index(g.variables, e.Text)
}

func (g *guardReader) hasLabel(x int, e *syntax.Expr) *guard.Formula {
	if e.Kind != syntax.Identifier {
		return g.fail(e, "expected a label", "a transition's label is its name, unless a label line gives another")
	}
	name, ok := g.Name(e)
	label := g.net.History.Label(name)
	if g.spelt[e] = source.Quote(name); source.SpellExactly(name) == name && !syntax.IsGuardWord(name) {
		g.spelt[e] = name
	}
	if label >= 0 {
		return &guard.Formula{Op: guard.HasLabel, X: x, Label: label}
	}
	if t := slices.IndexFunc(g.net.Transitions, func(t petri.Transition) bool { return t.Name == name }); t >= 0 {
		return g.fail(e, "guards speak of labels, and "+source.Show(name)+" has another", "write "+source.Show(g.net.Transitions[t].Label))
	} else if ok {
		g.Report.Errorf(e.At, "no transition has the label %s", source.Show(name)).Suggest(name, g.labels)
	}
	return &guard.Formula{Op: guard.HasLabel, X: x, Label: label}
}

// bindsTighter is true of sums and comparisons that need no brackets beneath an operator.
func bindsTighter(inner, outer *syntax.Expr) bool {
	return bindings[inner.Text] >= bindsComparison && bindings[outer.Text] > 0 && bindings[inner.Text] > bindings[outer.Text]
}

// spell writes an expression that has been read.
func (g *guardReader) spell(e *syntax.Expr) string {
	if text, ok := g.spelt[e]; ok {
		return text
	}
	if e.Kind == syntax.Identifier {
		return source.SpellExactly(e.Text)
	}
	var text string
	for i, arg := range e.Args {
		operand := g.spell(arg)
		if _, isLeaf := g.spelt[arg]; arg.Kind == syntax.Operator && e.Kind == syntax.Operator && !isLeaf && !bindsTighter(arg, e) {
			operand = "(" + operand + ")"
		}
		switch quantifier := syntax.IsQuantifier(e.Text); {
		case e.Kind == syntax.Call:
			text += map[bool]string{true: ", "}[i > 0] + operand
		case quantifier && i == 1:
			text += ": " + operand
		case quantifier || len(e.Args) == 1:
			text = e.Text + " " + operand
		default:
			text += map[bool]string{true: " " + e.Text + " "}[i > 0] + operand
		}
	}
	if e.Kind == syntax.Call {
		return e.Text + "(" + text + ")"
	}
	return text
}
