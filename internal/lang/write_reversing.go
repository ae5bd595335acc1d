package lang

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rpncheck/rpncheck/internal/lang/internal/lp"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

func writeReversingRPN(d *draft) error {
	net := d.net
	d.rpnHeader("")
	if net.Strategy != petri.Causal {
		d.linef("strategy %s", net.Strategy)
	}
	d.linef("")
	d.rpnTypes()
	for place, held := range initialContents(net) {
		if len(held.Named.Tokens) == 0 {
			d.linef("place %s", d.rpnPlace(place))
		} else {
			d.linef("place %s = %s", d.rpnPlace(place), net.SpellItems(held, nil))
		}
	}
	for _, t := range net.Transitions {
		variables := net.VariableNames(&t)
		d.linef("\ntransition %s%s {", source.SpellExactly(t.Name), d.rpnParameters(&t, variables))
		for _, arc := range t.In {
			d.linef("  in  %s: %s", d.rpnPlace(arc.Place), net.SpellItems(arc, variables))
		}
		for _, arc := range t.Out {
			d.linef("  out %s: %s", d.rpnPlace(arc.Place), net.SpellItems(arc, variables))
		}
		d.rpnCondition("when", t.Reversing.When, variables)
		d.rpnCondition("undo when", t.Reversing.UndoWhen, variables)
		if t.Reversing.Irreversible {
			d.linef("  irreversible")
		}
		d.linef("}")
	}
	return nil
}

// initialContents returns the tokens and bonds of each place.
func initialContents(net *petri.Net) []petri.Arc {
	contents := make([]petri.Arc, len(net.Places))
	for i, token := range net.Reversing.Tokens {
		if token.Place != petri.Nowhere {
			contents[token.Place].Named.Tokens = append(contents[token.Place].Named.Tokens, i)
		}
	}
	for _, bond := range net.Reversing.Bonds {
		held := &contents[net.Reversing.Tokens[bond.A].Place]
		held.Named.Bonds = append(held.Named.Bonds, bond)
	}
	return contents
}

var clingoConstant = source.Pattern(`^([a-z][A-Za-z0-9_]*|0|[1-9][0-9]{0,8})$`)

func factName(name string) string {
	if clingoConstant().MatchString(name) && name != "not" {
		return name
	}
	return lp.Quote(name)
}

// checkFactNames refuses a name that reading would change, since clingo has no escape to protect it.
func checkFactNames(net *petri.Net) error {
	names := nodeNames(net)
	for _, token := range net.Reversing.Tokens {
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
		if t.Reversing.When != nil || t.Reversing.UndoWhen != nil {
			return fmt.Errorf("no fact can give transition %s a condition", source.Show(t.Name))
		}
		if len(t.Reversing.Variables) > 0 {
			return fmt.Errorf("no fact can give transition %s variables; --unfold removes them", source.Show(t.Name))
		}
	}
	if err := checkFactNames(net); err != nil {
		return err
	}
	d.lose(len(net.Reversing.Types) > 0, "the types of the tokens")
	d.lose(net.Strategy != petri.Causal, "the default strategy, "+net.Strategy.String())
	mentioned := make([]bool, len(net.Places))
	place := func(i int) string {
		mentioned[i] = true
		return factName(net.Places[i].Name)
	}
	facts := func(ofToken, ofBond, before, after string, tokens []int, bonds []petri.Bond) {
		for _, i := range tokens {
			d.linef("%s(%s,%s%s).", ofToken, before, factName(net.Reversing.Tokens[i].Name), after)
		}
		for _, bond := range bonds {
			d.linef("%s(%s,%s,%s%s).", ofBond, before, factName(net.Reversing.Tokens[bond.A].Name), factName(net.Reversing.Tokens[bond.B].Name), after)
		}
	}
	d.linef("%% net %s", source.Quote(d.netName()))
	for i, held := range initialContents(net) {
		if len(held.Named.Tokens) > 0 {
			facts("holds", "holdsbonds", place(i), ",0", held.Named.Tokens, held.Named.Bonds)
		}
	}
	for _, t := range net.Transitions {
		name := factName(t.Name)
		d.linef("")
		for _, arc := range t.In {
			ends := place(arc.Place) + "," + name
			facts("ptarc", "ptarcb", ends, "", arc.Named.Tokens, arc.Named.Bonds)
			facts("ptarcabsence", "ptarcbabsence", ends, "", arc.Named.AbsentTokens, arc.Named.AbsentBonds)
		}
		for _, arc := range t.Out {
			facts("tparc", "tparcb", name+","+place(arc.Place), "", arc.Named.Tokens, arc.Named.Bonds)
		}
		if t.Reversing.Irreversible {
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
