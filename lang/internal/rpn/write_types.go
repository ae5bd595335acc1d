package rpn

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func (w writer) types() {
	for _, t := range w.Net.Reversing.Types {
		if t.Shape.Scalar == data.None {
			w.Linef("type %s", source.SpellExactly(t.Name))
		} else {
			w.Linef("type %s: %s", source.SpellExactly(t.Name), t.Shape)
		}
		for _, token := range t.Tokens {
			if value := w.Net.Datum(token); value == "" {
				w.Linef("token %s: %s", source.SpellExactly(w.Net.Reversing.Tokens[token].Name), source.SpellExactly(t.Name))
			} else {
				w.Linef("token %s: %s = %s", source.SpellExactly(w.Net.Reversing.Tokens[token].Name), source.SpellExactly(t.Name), value)
			}
		}
		w.Linef("")
	}
}

func (w writer) parameters(t *petri.Transition, names []string) string {
	var parameters []string
	declare := func(variable, kind int) {
		if parameter := fmt.Sprintf("%s: %s", names[variable], source.SpellExactly(w.Net.Reversing.Types[kind].Name)); !slices.Contains(parameters, parameter) {
			parameters = append(parameters, parameter)
		}
	}
	for i, v := range t.Reversing.Variables {
		declare(i, v.Type)
	}
	for _, c := range []*petri.Condition{t.Reversing.When, t.Reversing.UndoWhen} {
		if c == nil {
			continue
		}
		for e := c.Expr; e.Op == data.Some; e = e.Args[0] {
			declare(e.Token.Index, e.Type)
		}
	}
	if len(parameters) == 0 {
		return ""
	}
	return "(" + strings.Join(parameters, ", ") + ")"
}

func (w writer) condition(keyword string, c *petri.Condition, variables []string) {
	if c == nil {
		return
	}
	w.Linef("  %s %s", keyword, c.Expr.Spell(data.Names{
		Place: w.place,
		Type:  func(kind int) string { return source.SpellExactly(w.Net.Reversing.Types[kind].Name) },
		Token: func(ref data.Ref) string {
			if ref.Variable {
				return variables[ref.Index]
			}
			return source.SpellExactly(w.Net.Reversing.Tokens[ref.Index].Name)
		},
	}))
}
