package lang

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rpncheck/rpncheck/internal/lang/internal/lp"
	"github.com/rpncheck/rpncheck/internal/source"
)

func writeReversingRPN(d *draft) error {
	net := d.net
	d.rpnHeader("")
	if net.Strategy != Causal {
		d.linef("strategy %s", net.Strategy)
	}
	d.linef("")
	d.rpnTypes()
	for place, held := range initialContents(net) {
		if len(held.Tokens) == 0 {
			d.linef("place %s", d.rpnPlace(place))
		} else {
			d.linef("place %s = %s", d.rpnPlace(place), d.rpnItems(held, nil))
		}
	}
	for _, t := range net.Transitions {
		variables := d.variableNames(&t)
		d.linef("\ntransition %s%s {", rpnName(t.Name), d.rpnParameters(&t, variables))
		for _, arc := range t.In {
			d.linef("  in  %s: %s", d.rpnPlace(arc.Place), d.rpnItems(arc, variables))
		}
		for _, arc := range t.Out {
			d.linef("  out %s: %s", d.rpnPlace(arc.Place), d.rpnItems(arc, variables))
		}
		d.rpnCondition("when", t.When, variables)
		d.rpnCondition("undo when", t.UndoWhen, variables)
		if t.Irreversible {
			d.linef("  irreversible")
		}
		d.linef("}")
	}
	return nil
}

// initialContents returns the tokens and bonds of each place.
func initialContents(net *Net) []Arc {
	contents := make([]Arc, len(net.Places))
	for i, token := range net.Tokens {
		if token.Place != Nowhere {
			contents[token.Place].Tokens = append(contents[token.Place].Tokens, i)
		}
	}
	for _, bond := range net.Bonds {
		held := &contents[net.Tokens[bond.A].Place]
		held.Bonds = append(held.Bonds, bond)
	}
	return contents
}

func (d *draft) rpnItems(arc Arc, variables []string) string {
	token := func(i int) string {
		if i >= len(d.net.Tokens) {
			return variables[i-len(d.net.Tokens)]
		}
		return rpnName(d.net.Tokens[i].Name)
	}
	var items []string
	bonded := map[int]bool{}
	for _, bond := range arc.Bonds {
		items = append(items, token(bond.A)+"-"+token(bond.B))
		bonded[bond.A], bonded[bond.B] = true, true
	}
	for _, i := range arc.Tokens {
		if !bonded[i] {
			items = append(items, token(i))
		}
	}
	for _, i := range arc.AbsentTokens {
		items = append(items, "!"+token(i))
	}
	for _, bond := range arc.AbsentBonds {
		items = append(items, "!"+token(bond.A)+"-"+token(bond.B))
	}
	return strings.Join(items, ", ")
}

var clingoConstant = source.Pattern(`^([a-z][A-Za-z0-9_]*|0|[1-9][0-9]{0,8})$`)

func factName(name string) string {
	if clingoConstant().MatchString(name) && name != "not" {
		return name
	}
	return lp.Quote(name)
}

// checkFactNames refuses a name that reading would change, since clingo has no escape to protect it.
func checkFactNames(net *Net) error {
	names := nodeNames(net)
	for _, token := range net.Tokens {
		names = append(names, token.Name)
	}
	for _, name := range names {
		if !norm.NFC.IsNormalString(name) || strings.ContainsAny(name, "\u2028\u2029") {
			return fmt.Errorf("no fact can spell the name %+q, which has a line separator or is not in composed form", source.Clip(name, 80))
		}
	}
	return nil
}

func writeReversingFacts(d *draft) error {
	net := d.net
	for _, t := range net.Transitions {
		if t.When != nil || t.UndoWhen != nil {
			return fmt.Errorf("no fact can give transition %s a condition", source.Show(t.Name))
		}
		if len(t.Variables) > 0 {
			return fmt.Errorf("no fact can give transition %s variables; --unfold removes them", source.Show(t.Name))
		}
	}
	if err := checkFactNames(net); err != nil {
		return err
	}
	d.lose(len(net.Types) > 0, "the types of the tokens")
	d.lose(net.Strategy != Causal, "the default strategy, "+net.Strategy.String())
	mentioned := make([]bool, len(net.Places))
	place := func(i int) string {
		mentioned[i] = true
		return factName(net.Places[i].Name)
	}
	facts := func(ofToken, ofBond, before, after string, tokens []int, bonds []Bond) {
		for _, i := range tokens {
			d.linef("%s(%s,%s%s).", ofToken, before, factName(net.Tokens[i].Name), after)
		}
		for _, bond := range bonds {
			d.linef("%s(%s,%s,%s%s).", ofBond, before, factName(net.Tokens[bond.A].Name), factName(net.Tokens[bond.B].Name), after)
		}
	}
	d.linef("%% net %s", quote(d.netName()))
	for i, held := range initialContents(net) {
		if len(held.Tokens) > 0 {
			facts("holds", "holdsbonds", place(i), ",0", held.Tokens, held.Bonds)
		}
	}
	for _, t := range net.Transitions {
		name := factName(t.Name)
		d.linef("")
		for _, arc := range t.In {
			ends := place(arc.Place) + "," + name
			facts("ptarc", "ptarcb", ends, "", arc.Tokens, arc.Bonds)
			facts("ptarcabsence", "ptarcbabsence", ends, "", arc.AbsentTokens, arc.AbsentBonds)
		}
		for _, arc := range t.Out {
			facts("tparc", "tparcb", name+","+place(arc.Place), "", arc.Tokens, arc.Bonds)
		}
		if t.Irreversible {
			d.linef("irreversible(%s).", name)
		}
	}
	for i, ok := range mentioned {
		if !ok {
			return fmt.Errorf("no fact can declare place %s, which has no token and no arc", source.Show(net.Places[i].Name))
		}
	}
	return nil
}

// SpellArc is what stands on an arc of t in a picture: its tokens, or a weight above 1.
func (n *Net) SpellArc(t *Transition, arc Arc) string {
	if d := (&draft{net: n}); n.Class == Reversing {
		return d.rpnItems(arc, d.variableNames(t))
	} else if arc.Weight > 1 {
		return rpnInteger(arc.Weight)
	}
	return ""
}
