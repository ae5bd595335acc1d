package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A pattern is a transition compiled for a machine, read in one direction. Its terms
// are its variables and then the tokens that it mentions.
type pattern struct {
	number, transition int32
	kind               system.StepKind
	irreversible       bool
	// readsAfar says that firing or undoing the transition depends on tokens that it does not move.
	readsAfar bool
	// condition must hold for the step; undoCondition for undoing an occurrence of it.
	condition, undoCondition *petri.Condition

	// terms has a token for each term that is not a variable.
	terms       []int32
	variables   []variable
	bindingBits int

	// Here slots, absent tokens and bonds refer to terms.
	slots               []slot
	required, forbidden []pair
	made, broken        []pair
	absentTokens        []absentToken
	absentBonds         []absentPair
	// oneOut and oneIn say that all the named tokens go to one place, or come from one.
	oneOut, oneIn bool

	// ground is the only rule of a pattern without variables; plan finds those of the others.
	ground       *rule
	plan         []choice
	planTestsAll bool
	// mirror is the pattern of the collective undo.
	mirror *pattern
}

type pair [2]int32

type absentPair struct {
	pair
	from localPlace
}

// A variable is packed in a binding as the rank of its token in its type.
type variable struct {
	system.BindingField
	*domain
}

// A domain is a type in one machine: its tokens, and the ranks from 0 on that they have in it.
type domain struct {
	tokens, ranks []int32
	rankOf        map[int32]int32
	// mask has those of the tokens that are below 64.
	mask uint64
}

func (m *machine) domainOf(kind int) *domain {
	if m.domains[kind] == nil {
		d := &domain{rankOf: map[int32]int32{}}
		for rank, token := range m.net.Reversing.Types[kind].Tokens {
			d.tokens, d.ranks, d.rankOf[m.local[token]] = append(d.tokens, m.local[token]), append(d.ranks, int32(rank)), int32(rank)
			d.mask |= 1 << m.local[token]
		}
		m.domains[kind] = d
	}
	return m.domains[kind]
}

func (m *machine) newPattern(transition int, number int32, kind system.StepKind) *pattern {
	t := &m.net.Transitions[transition]
	p := &pattern{
		number: number, transition: int32(transition), kind: kind,
		irreversible: t.Reversing.Irreversible, condition: t.Reversing.When, undoCondition: t.Reversing.UndoWhen,
		readsAfar: firesByAfar(t) || readsTokens(t.Reversing.UndoWhen),
	}
	in, out := t.In, t.Out
	if kind == system.Undo {
		in, out, p.condition = t.Out, t.In, t.Reversing.UndoWhen
	}
	b := patternBuilder{machine: m, pattern: p, of: t, termOf: map[int]int32{}}
	b.addVariables()
	b.addArcs(in, out)
	if len(p.variables) == 0 {
		p.ground = &rule{}
		m.instantiate(p.ground, p, p.terms, 0)
		p.ground.pretest = m.pretestOf(p.ground)
	} else {
		p.plan, p.planTestsAll = m.planMatch(p), p.testsAll()
	}
	return p
}

type patternBuilder struct {
	*machine
	*pattern
	of     *petri.Transition
	termOf map[int]int32
}

func (b *patternBuilder) addVariables() {
	for i, field := range system.BindingFields(b.net, b.of) {
		v := variable{field, b.domainOf(b.of.Reversing.Variables[i].Type)}
		b.termOf[len(b.net.Reversing.Tokens)+i] = int32(i)
		b.variables, b.terms, b.bindingBits = append(b.variables, v), append(b.terms, none), field.End()
	}
}

func (b *patternBuilder) term(token int) int32 {
	if _, known := b.termOf[token]; !known {
		b.termOf[token], b.terms = int32(len(b.terms)), append(b.terms, b.local[token])
	}
	return b.termOf[token]
}

func (b *patternBuilder) pairs(bonds []petri.Bond) []pair {
	pairs := make([]pair, len(bonds))
	for i, bond := range bonds {
		pairs[i] = pair{b.term(bond.A), b.term(bond.B)}
	}
	return pairs
}

// localPlace serves variables too, since all the tokens of their type number places alike.
func (b *patternBuilder) localPlace(token, place int) localPlace {
	return b.localPlaceOf(b.candidates(b.of, token)[0], place)
}

func (b *patternBuilder) addArcs(in, out []petri.Arc) {
	b.made, b.broken = b.pairs(petri.BondsOnlyOn(out, in)), b.pairs(petri.BondsOnlyOn(in, out))
	b.oneIn, b.oneOut = placesNamed(in) == 1, placesNamed(out) == 1
	destination := map[int]int{}
	for _, arc := range out {
		for _, token := range arc.Named.Tokens {
			destination[token] = arc.Place
		}
	}
	if b.plain() {
		b.forbidden = b.made
	}
	for _, arc := range in {
		for _, token := range arc.Named.Tokens {
			b.slots = append(b.slots, slot{b.term(token), b.localPlace(token, arc.Place), b.localPlace(token, destination[token])})
		}
		b.required = append(b.required, b.pairs(arc.Named.Bonds)...)
		if !b.plain() {
			b.forbidden = append(b.forbidden, b.pairs(b.unlistedBonds(arc))...)
		}
		for _, token := range arc.Named.AbsentTokens {
			b.absentTokens = append(b.absentTokens, absentToken{b.term(token), b.localPlace(token, arc.Place)})
		}
		for i, ends := range b.pairs(arc.Named.AbsentBonds) {
			b.absentBonds = append(b.absentBonds, absentPair{ends, b.localPlace(arc.Named.AbsentBonds[i].A, arc.Place)})
		}
	}
}

func placesNamed(arcs []petri.Arc) (count int) {
	for _, arc := range arcs {
		count += min(len(arc.Named.Tokens), 1)
	}
	return count
}

// unlistedBonds returns the bonds that could join the tokens of an arc but are not on it (Definition 21.2).
func (b *patternBuilder) unlistedBonds(arc petri.Arc) (unlisted []petri.Bond) {
	for i, x := range arc.Named.Tokens {
		for _, y := range arc.Named.Tokens[:i] {
			bond := newBond(x, y)
			if (bond.B >= len(b.net.Reversing.Tokens) || b.netBondBit(bond) != noBond) && !slices.Contains(arc.Named.Bonds, bond) {
				unlisted = append(unlisted, bond)
			}
		}
	}
	return unlisted
}

func newBond(x, y int) petri.Bond { return petri.Bond{A: min(x, y), B: max(x, y)} }
