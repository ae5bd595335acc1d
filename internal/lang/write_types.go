package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/data"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func (d *draft) rpnTypes() {
	for _, t := range d.net.Reversing.Types {
		if t.Shape.Scalar == data.None {
			d.linef("type %s", source.SpellExactly(t.Name))
		} else {
			d.linef("type %s: %s", source.SpellExactly(t.Name), t.Shape)
		}
		for _, token := range t.Tokens {
			if value := d.net.Datum(token); value == "" {
				d.linef("token %s: %s", source.SpellExactly(d.net.Reversing.Tokens[token].Name), source.SpellExactly(t.Name))
			} else {
				d.linef("token %s: %s = %s", source.SpellExactly(d.net.Reversing.Tokens[token].Name), source.SpellExactly(t.Name), value)
			}
		}
		d.linef("")
	}
}

func (d *draft) rpnParameters(t *petri.Transition, names []string) string {
	var parameters []string
	declare := func(variable, kind int) {
		if parameter := fmt.Sprintf("%s: %s", names[variable], source.SpellExactly(d.net.Reversing.Types[kind].Name)); !slices.Contains(parameters, parameter) {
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

func (d *draft) rpnCondition(keyword string, c *petri.Condition, variables []string) {
	if c == nil {
		return
	}
	d.linef("  %s %s", keyword, c.Expr.Spell(data.Names{
		Place: d.rpnPlace,
		Type:  func(kind int) string { return source.SpellExactly(d.net.Reversing.Types[kind].Name) },
		Token: func(ref data.Ref) string {
			if ref.Variable {
				return variables[ref.Index]
			}
			return source.SpellExactly(d.net.Reversing.Tokens[ref.Index].Name)
		},
	}))
}
