package randomnet

import (
	"fmt"
	"math/rand/v2"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A Scope says what a formula may read. Each includes the one before.
type Scope int

// The scopes.
const (
	// Markings allows tokens, bonds, count and initial.
	Markings Scope = iota
	// Steps adds enabled, undoable, stuck and deadlock.
	Steps
	// Histories adds fired.
	Histories
)

// Formula returns a state formula over a net with at least two tokens. It never divides by zero.
func Formula(seed uint64, net *petri.Net, scope Scope) string {
	w := formulaWriter{rand.New(rand.NewPCG(seed, 1)), net, scope}
	return w.formula(w.IntN(3))
}

type formulaWriter struct {
	*rand.Rand
	net   *petri.Net
	scope Scope
}

func pick[T any](w formulaWriter, choices ...T) T { return choices[w.IntN(len(choices))] }

func (w formulaWriter) formula(depth int) string {
	switch {
	case depth == 0:
		return w.fact()
	case w.IntN(5) == 0:
		return "not (" + w.formula(depth-1) + ")"
	default:
		return fmt.Sprintf("(%s) %s (%s)", w.formula(depth-1), pick(w, "and", "and", "or", "->"), w.formula(depth-1))
	}
}

func (w formulaWriter) fact() string {
	// Facts taken from an out arc tend to be false at first and true later.
	t := pick(w, w.net.Transitions...)
	arc := pick(w, t.Out...)
	token := pick(w, arc.Named.Tokens...)
	other := (token + 1 + w.IntN(len(w.net.Reversing.Tokens)-1)) % len(w.net.Reversing.Tokens)
	if len(arc.Named.Bonds) > 0 {
		b := pick(w, arc.Named.Bonds...)
		token, other = b.A, b.B
	}
	if max(token, other) >= len(w.net.Reversing.Tokens) {
		token = w.IntN(len(w.net.Reversing.Tokens))
		other = (token + 1) % len(w.net.Reversing.Tokens)
	}
	a, b, place := w.net.Reversing.Tokens[token].Name, w.net.Reversing.Tokens[other].Name, w.net.Places[arc.Place].Name
	if w.scope >= Steps && w.IntN(3) == 0 {
		return pick(w, "enabled("+t.Name+")", "undoable("+t.Name+")", "undoable("+t.Name+")", "stuck", "deadlock")
	}
	if w.scope >= Histories && w.IntN(2) == 0 {
		return fmt.Sprintf("fired(%s) %s %d", t.Name, pick(w, "==", ">", "<="), w.IntN(3))
	}
	comparison := fmt.Sprintf("%s %s %d", w.number(), pick(w, "==", "!=", "<", "<=", ">", ">="), w.IntN(4))
	return pick(w, a+" in "+place, b+" in "+place, a+"-"+b+" in "+place, "bonded("+a+", "+b+")",
		comparison, comparison, pick(w, "initial", "initial", "true", "false"))
}

func (w formulaWriter) number() string {
	count := func() string {
		if len(w.net.Reversing.Types) > 0 && w.IntN(2) == 0 {
			return "count(" + pick(w, w.net.Places...).Name + ", " + pick(w, w.net.Reversing.Types...).Name + ")"
		}
		return "count(" + pick(w, w.net.Places...).Name + ")"
	}
	return pick(w, count(), count()+pick(w, " + ", " - ", " * ")+count(), "(1 - "+count()+")"+pick(w, " / 2", " % 2"), "-"+count()+" + 3")
}
