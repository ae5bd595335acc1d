package petri

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"

	"github.com/rpncheck/rpncheck/internal/data"
)

// Fingerprint returns a hash of all that shapes the net's state space. Properties and
// comments play no part, nor do names unless guards read them. Stores record it, so it never changes for a given net.
func (n *Net) Fingerprint() string {
	hash := sha256.New()
	fmt.Fprintln(hash, "class", int(n.Class), "bonds", n.Reversing.Bonds)
	for _, place := range n.Places {
		fmt.Fprintln(hash, "place", place.Tokens, place.Capacity)
		if place.Timed.MaxAge != nil {
			fmt.Fprintln(hash, "invariant", *place.Timed.MaxAge)
		}
	}
	for i, token := range n.Reversing.Tokens {
		fmt.Fprintln(hash, "token", token.Place, n.Datum(i))
	}
	for _, t := range n.Reversing.Types {
		fmt.Fprintln(hash, "type", t.Tokens)
	}
	for _, t := range n.Transitions {
		fmt.Fprintln(hash, "transition", t.Reversing.Irreversible, t.Reset)
		if n.Class == Timed {
			fmt.Fprintln(hash, "timed", t.Timed.Arcs, t.Timed.Urgent)
		}
		for _, v := range t.Reversing.Variables {
			fmt.Fprintln(hash, "variable", v.Type)
		}
		for kind, arcs := range [][]Arc{t.In, t.Out, t.Read, t.Inhibit} {
			for _, arc := range arcs {
				fmt.Fprintln(hash, "arc", kind, arc.Place, arc.Weight, arc.Named.Tokens, arc.Named.Bonds, arc.Named.AbsentTokens, arc.Named.AbsentBonds)
			}
		}
		t.Reversing.When.fingerprint(hash, "when")
		t.Reversing.UndoWhen.fingerprint(hash, "undo when")
	}
	if n.Occurrences != nil {
		for _, step := range n.Occurrences.Steps {
			fmt.Fprintln(hash, "awaits", step.Events, step.Awaits)
		}
	}
	if n.History != nil {
		fmt.Fprintln(hash, "labels", n.History.Labels, n.History.LabelOf)
		for t := range n.Transitions {
			fmt.Fprintln(hash, "guard", n.GuardLines(t))
		}
	}
	return hex.EncodeToString(hash.Sum(nil))
}

func (c *Condition) fingerprint(hash io.Writer, keyword string) {
	if c == nil {
		return
	}
	number := func(i int) string { return fmt.Sprint("#", i) }
	fmt.Fprintln(hash, keyword, c.Expr.Spell(data.Names{Place: number, Type: number, Token: func(ref data.Ref) string {
		if ref.Variable {
			return fmt.Sprint("v", ref.Index, ":", c.Variables[ref.Index].Type)
		}
		return number(ref.Index)
	}}))
}
