package rpn

import (
	"github.com/rpncheck/rpncheck/internal/guard"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// past reads a temporal formula at a latest event, or on the empty history as Lemma 7.2 does.
func (g *guardReader) past(e *syntax.Expr) *guard.Formula {
	x := len(g.variables)
	atLatest := g.bind("", func(int) *guard.Formula {
		return guard.Exists(x, guard.Make(guard.Not, guard.Exists(x+1, guard.Ordered(x, x+1, true))), g.at(x, e))
	})
	return guard.Make(guard.Or, atLatest, guard.Make(guard.And, guard.Make(guard.Not, guard.Exists(x)), onEmptyHistory(e)))
}

func onEmptyHistory(e *syntax.Expr) *guard.Formula {
	if f := connective(e, onEmptyHistory); f != nil {
		return f
	}
	if m, ok := syntax.Modalities[e.Text]; ok && e.Kind == syntax.Operator && !m.Strict {
		return onEmptyHistory(e.Args[len(e.Args)-1])
	}
	return guard.Constant(false)
}

// at reads a temporal formula at the event x. Every operator says that there is an event y
// with its last operand, and that the events z on the way there satisfy the first.
func (g *guardReader) at(x int, e *syntax.Expr) *guard.Formula {
	if f := connective(e, func(arg *syntax.Expr) *guard.Formula { return g.at(x, arg) }); f != nil {
		return f
	}
	m, isModal := syntax.Modalities[e.Text]
	if e.Kind == syntax.Identifier {
		return g.hasLabel(x, e)
	} else if !isModal || e.Kind != syntax.Operator {
		return g.fail(e, "expected a label or a temporal operator", "past( ) has yesterday, once, historically, since, next, eventually, always and until")
	}
	onwards := func(from, to int, strict bool) *guard.Formula {
		if m.Backwards {
			from, to = to, from
		}
		return guard.Ordered(from, to, strict)
	}
	negatedIfDual := func(f *guard.Formula) *guard.Formula {
		if m.Universal {
			return guard.Make(guard.Not, f)
		}
		return f
	}
	return g.bind("", func(y int) *guard.Formula {
		spoilt := g.bind("", func(z int) *guard.Formula {
			allowed := guard.Constant(!m.Strict)
			if len(e.Args) == 2 {
				allowed = g.at(z, e.Args[0])
			}
			return guard.Exists(z, onwards(x, z, m.Strict), onwards(z, y, true), guard.Make(guard.Not, allowed))
		})
		return negatedIfDual(guard.Exists(y, onwards(x, y, m.Strict), negatedIfDual(g.at(y, e.Args[len(e.Args)-1])), guard.Make(guard.Not, spoilt)))
	})
}
