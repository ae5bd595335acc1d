package lang

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/data"
)

func (d *draft) rpnTypes() {
	for _, t := range d.net.Types {
		if t.shape.Scalar == data.None {
			d.linef("type %s", rpnName(t.Name))
		} else {
			d.linef("type %s: %s", rpnName(t.Name), t.shape)
		}
		for _, token := range t.Tokens {
			if value := d.net.Datum(token); value == "" {
				d.linef("token %s: %s", rpnName(d.net.Tokens[token].Name), rpnName(t.Name))
			} else {
				d.linef("token %s: %s = %s", rpnName(d.net.Tokens[token].Name), rpnName(t.Name), value)
			}
		}
		d.linef("")
	}
}

// variableNames spells variables so that none hides a token or another variable.
func (d *draft) variableNames(t *Transition) []string {
	variables := t.Variables
	for _, c := range []*Condition{t.When, t.UndoWhen} {
		if c != nil {
			variables = c.variables
		}
	}
	names := make([]string, len(variables))
	for i, v := range variables {
		name := strings.ReplaceAll(v.Name, " ", "_")
		for slices.Contains(names, rpnName(name)) || slices.ContainsFunc(d.net.Tokens, func(token Token) bool { return token.Name == name }) {
			name += "_"
		}
		names[i] = rpnName(name)
	}
	return names
}

func (d *draft) rpnParameters(t *Transition, names []string) string {
	var parameters []string
	declare := func(variable, kind int) {
		if parameter := fmt.Sprintf("%s: %s", names[variable], rpnName(d.net.Types[kind].Name)); !slices.Contains(parameters, parameter) {
			parameters = append(parameters, parameter)
		}
	}
	for i, v := range t.Variables {
		declare(i, v.Type)
	}
	for _, c := range []*Condition{t.When, t.UndoWhen} {
		if c == nil {
			continue
		}
		for e := c.expr; e.Op == data.Some; e = e.Args[0] {
			declare(e.Token.Index, e.Type)
		}
	}
	if len(parameters) == 0 {
		return ""
	}
	return "(" + strings.Join(parameters, ", ") + ")"
}

func (d *draft) rpnCondition(keyword string, c *Condition, variables []string) {
	if c == nil {
		return
	}
	d.linef("  %s %s", keyword, c.expr.Spell(data.Names{
		Place: d.rpnPlace,
		Type:  func(kind int) string { return rpnName(d.net.Types[kind].Name) },
		Token: func(ref data.Ref) string {
			if ref.Variable {
				return variables[ref.Index]
			}
			return rpnName(d.net.Tokens[ref.Index].Name)
		},
	}))
}
