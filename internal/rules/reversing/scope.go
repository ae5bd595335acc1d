package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// A scope is the tokens that a term may be: one token, or from the number of tokens on, all those of a type.
// Lists of scopes stay short where many transitions range over a large type.
type scope int

// A trade is the making or breaking of a bond between two scopes.
type trade struct {
	ends   [2]scope
	making bool
}

func (a *analysis) typeScope(kind int) scope { return scope(len(a.net.Reversing.Tokens) + kind) }

func (a *analysis) scopeCount() int { return int(a.typeScope(len(a.net.Reversing.Types))) }

func (a *analysis) scopeOf(t *petri.Transition, term int) scope {
	if variable := term - len(a.net.Reversing.Tokens); variable >= 0 {
		return a.typeScope(t.Reversing.Variables[variable].Type)
	}
	return scope(term)
}

// tokensOfType returns nil for the scope of one token.
func (a *analysis) tokensOfType(s scope) []int {
	if kind := int(s - a.typeScope(0)); kind >= 0 {
		return a.net.Reversing.Types[kind].Tokens
	}
	return nil
}

func (a *analysis) firstOf(s scope) int {
	if tokens := a.tokensOfType(s); len(tokens) > 0 {
		return tokens[0]
	}
	return int(s)
}

// scopesWith lists the scopes of live transitions that a token may belong to.
func (a *analysis) scopesWith(token int32) []scope {
	scopes := []scope{scope(token)}
	for _, kind := range a.types[token] {
		scopes = append(scopes, a.typeScope(kind))
	}
	return scopes
}

// involved lists what a live transition may name, and what it only asks about.
func (a *analysis) involved(transition int) (named, read []scope) {
	t := &a.net.Transitions[transition]
	for _, arc := range t.In {
		for _, term := range arc.Named.Tokens {
			named = append(named, a.scopeOf(t, term))
		}
		absent := slices.Clone(arc.Named.AbsentTokens)
		for _, bond := range arc.Named.AbsentBonds {
			absent = append(absent, bond.A, bond.B)
		}
		for _, term := range absent {
			read = append(read, a.scopeOf(t, term))
		}
	}
	for _, condition := range []*petri.Condition{t.Reversing.When, t.Reversing.UndoWhen} {
		if condition == nil {
			continue
		}
		for _, token := range condition.Reads() {
			read = append(read, scope(token))
		}
	}
	slices.Sort(named)
	return slices.Compact(named), read
}
