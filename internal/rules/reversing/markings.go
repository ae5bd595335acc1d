package reversing

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// Markings are the rules of a net on its markings alone, for abstractions that keep a history of their
// own. Markings are numbered as they are met, from 0 for the initial one, and tokens as in the net.
// Every answer is remembered, so it serves one goroutine.
type Markings struct {
	untabled
	e       *expander
	next    system.Successors
	states  []system.State
	numbers map[string]Marking
	// firings is nil for a marking that has not been asked about.
	firings     [][]Firing
	effects     map[system.Step]*Effect
	retractions map[retractionKey]*Retraction
}

// A Marking is a number that Markings has given.
type Marking int32

// An Effect is what one binding of a transition does.
type Effect struct {
	// Step is the forward one, and Number counts the effects from 0 as they are met.
	Step   system.Step
	Number int32
	// Tokens are those that it names, and To has the place that each goes to.
	Tokens, To   []int32
	Made, Broken []Bond
	Irreversible bool
	// BlocksUndos says that some transition which can be undone may break a bond that it makes, or make one that it breaks.
	BlocksUndos bool
	rule        *rule
}

// Blocks reports whether the later of two occurrences keeps the earlier from being undone, by trading a bond back.
func (e *Effect) Blocks(other *Effect) bool {
	share := func(these, those []Bond) bool {
		return slices.ContainsFunc(these, func(bond Bond) bool { return slices.Contains(those, bond) })
	}
	return share(e.Made, other.Broken) || share(e.Broken, other.Made)
}

// A Bond is one that can exist.
type Bond struct {
	Ends [2]int32
	bit  int32
}

// A BondSet is the bonds of some markings. The zero value is empty.
type BondSet struct{ bits system.State }

// Has reports whether one of the markings has a bond.
func (s BondSet) Has(bond Bond) bool { return s.bits != nil && bitfield.Has(s.bits, bond.bit) }

// AddBonds adds those of a marking to a set, which it may change.
func (m *Markings) AddBonds(s BondSet, at Marking) BondSet {
	if s.bits == nil {
		s.bits = make(system.State, m.markingWords)
	}
	for i, word := range m.states[at] {
		s.bits[i] |= word
	}
	return s
}

// A Firing is a step whose tokens and bonds are in place. Under the collective strategy it may be an undo.
type Firing struct {
	*Effect
	Kind system.StepKind
	To   Marking
	// Moved has the tokens of the molecules that it names, in order.
	Moved []int32
	Guard Guard
}

// A Guard says what else keeps a Firing from being enabled.
type Guard uint8

// The guards. Where undoing reaches no new marking, only the Enabled firings are listed.
const (
	Enabled Guard = iota
	FalseCondition
	PresentToken
)

// NewMarkings returns the rules of a net under a strategy.
func NewMarkings(net *petri.Net, strategy petri.Strategy) *Markings {
	keep := nothing
	if strategy == petri.Collective {
		keep = uncounted
	}
	m := &Markings{untabled: newUntabled(analyse(net), keep, 0), numbers: map[string]Marking{},
		effects: map[system.Step]*Effect{}, retractions: map[retractionKey]*Retraction{}}
	m.e = m.newExpander()
	m.number(m.initial())
	return m
}

// ReadsAfar reports whether some forward step depends on tokens that it does not move.
func (m *Markings) ReadsAfar() bool { return m.readsAfar }

// Len is the number of markings met so far.
func (m *Markings) Len() int { return len(m.states) }

// State returns a marking as the probes read it.
func (m *Markings) State(at Marking) system.State { return m.states[at] }

// Has reports whether a bond exists.
func (m *Markings) Has(at Marking, bond Bond) bool { return bitfield.Has(m.states[at], bond.bit) }

// Home returns the initial place of a token.
func (m *Markings) Home(token int32) int32 { return int32(m.net.Reversing.Tokens[token].Place) }

func (m *Markings) number(s system.State) Marking {
	s = s[:m.markingWords]
	key := keyOf(s)
	at, known := m.numbers[key]
	if !known {
		at = Marking(len(m.states))
		m.numbers[key], m.states, m.firings = at, append(m.states, slices.Clone(s)), append(m.firings, nil)
	}
	return at
}

// Firings lists the steps of a marking. With guarded set it also lists, in a net that ReadsAfar, those
// that only a condition or an absence forbids. That must be the same in every call.
func (m *Markings) Firings(at Marking, guarded bool) ([]Firing, error) {
	if m.firings[at] != nil {
		return m.firings[at], nil
	}
	firings, listed, last := []Firing{}, map[system.Step]bool{}, Enabled
	if guarded && m.readsAfar {
		last = PresentToken
	}
	defer func() { m.e.ignoreConditions, m.e.ignoreAbsences = false, false }()
	for guard := Enabled; guard <= last; guard++ {
		m.e.ignoreConditions, m.e.ignoreAbsences = guard >= FalseCondition, guard >= PresentToken
		if m.next.Reset(); m.e.Expand(m.states[at], &m.next) != nil {
			return nil, m.e.err
		}
		for i, step := range m.next.Steps {
			if !listed[step] {
				effect := m.effectOf(step)
				listed[step], firings = true, append(firings, Firing{effect, step.Kind, m.number(m.next.State(i)), m.moved(effect), guard})
			}
		}
	}
	m.firings[at] = firings
	return firings, nil
}

// moved reads the molecules of the marking that is loaded.
func (m *Markings) moved(effect *Effect) (tokens []int32) {
	for _, named := range effect.Tokens {
		for token := m.e.molecule[named]; token != none; token = m.e.nextMember[token] {
			tokens = append(tokens, token)
		}
	}
	slices.Sort(tokens)
	return slices.Compact(tokens)
}

func (m *Markings) effectOf(step system.Step) *Effect {
	step.Kind = system.Fire
	if effect := m.effects[step]; effect != nil {
		return effect
	}
	p, r := m.patternOf[int(step.Transition)], &rule{}
	m.instantiateEffect(r, p, p.bind(nil, step.Binding), step.Binding)
	effect := &Effect{Step: step, Number: int32(len(m.effects)), Irreversible: p.irreversible, rule: r}
	for _, s := range r.slots {
		effect.Tokens, effect.To = append(effect.Tokens, s.token), append(effect.To, int32(m.placesOf(int(s.token))[s.to]))
	}
	for _, bit := range r.made {
		effect.Made = append(effect.Made, Bond{m.endsOf(bit), bit})
		effect.BlocksUndos = effect.BlocksUndos || m.undoableTrade(m.endsOf(bit), false)
	}
	for _, bit := range r.broken {
		effect.Broken = append(effect.Broken, Bond{m.endsOf(bit), bit})
		effect.BlocksUndos = effect.BlocksUndos || m.undoableTrade(m.endsOf(bit), true)
	}
	m.effects[step] = effect
	return effect
}

// undoableTrade reports whether a transition that is not irreversible may make a bond, or else break it.
func (m *Markings) undoableTrade(ends [2]int32, making bool) bool {
	for _, x := range m.scopesWith(ends[0]) {
		for _, y := range m.scopesWith(ends[1]) {
			if m.undoableTrades[trade{[2]scope{x, y}, making}] || m.undoableTrades[trade{[2]scope{y, x}, making}] {
				return true
			}
		}
	}
	return false
}
