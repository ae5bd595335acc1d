package reversing

import (
	"math/bits"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An expander unpacks one state at a time and runs a machine on it.
type expander struct {
	*machine
	state       system.State
	localPlaces []localPlace
	// molecule is the least token of each token's molecule, and nextMember links the
	// members from that one on.
	molecule   unionFind
	nextMember []int32

	history []occurrence
	// offsets says where each occurrence is packed, and where the last one ends.
	offsets []int
	// fires counts the occurrences of each transition.
	fires []int32
	// latest has, for each molecule, the position of the last occurrence that names one of its tokens.
	latest []int32

	// index is nil if each state is unpacked afresh and every rule is tried.
	index *index

	policy policy
	wanted system.Step
	// arrival is the transition that led here, and arrivalUnits marks what it names.
	arrival      int32
	arrivalUnits marks

	draft
	edited  []occurrence
	reached marks
	members []int32
	// These mark what the occurrences after some position did.
	laterRules, laterMade, laterBroken marks

	// bound has a token for each term while bindings are sought; taken marks those of variables.
	bound     []int32
	taken     []bool
	masks     *masks
	tries     int
	candidate rule
	// instances are the rules of the occurrences that have variables.
	instances []*rule
	tests     map[*petri.Condition]conditionTest
	arguments []int
	// refused says that a condition was false, and asked is the one event that could change what it read, if there is one.
	refused bool
	asked   event
	// These make steps possible that are not.
	ignoreConditions, ignoreAbsences bool
	err                              error
}

const none = -1

// mostScanned is the number of ground rules up to which trying all beats an index. A pattern with variables counts as several.
const mostScanned, rulesPerPattern = 512, 8

func (m *machine) newExpander() *expander {
	if len(m.ground)+rulesPerPattern*len(m.open) > mostScanned {
		return m.newIndexedExpander()
	}
	return m.newScanningExpander()
}

func (m *machine) newScanningExpander() *expander {
	tokens := len(m.tokens)
	return &expander{
		machine: m, masks: m.newMasks(), taken: make([]bool, tokens), tests: map[*petri.Condition]conditionTest{},
		localPlaces: make([]localPlace, tokens), molecule: newUnionFind(tokens), nextMember: make([]int32, tokens),
		fires: make([]int32, len(m.patterns)), latest: make([]int32, tokens),
		reached: newMarks(tokens), arrivalUnits: newMarks(tokens), laterRules: newMarks(len(m.patterns)),
		laterMade: newMarks(m.historyAt), laterBroken: newMarks(m.historyAt),
	}
}

// Expand implements system.Expander.
func (e *expander) Expand(s system.State, out *system.Successors) error {
	e.load(s)
	e.policy = followAll
	return e.addSteps(out)
}

// addSteps adds the steps of the loaded state.
func (e *expander) addSteps(out *system.Successors) error {
	// What a pattern watches may be a thing that is now ignored.
	if e.index == nil || e.ignoreConditions || e.ignoreAbsences {
		e.scan(out)
		e.addUndos(out)
		out.Effort += len(e.history) + (len(e.tokens)+len(e.patterns)+e.tries)/4
		return e.err
	}
	e.addDue(out)
	e.addUndos(out)
	if out.Effort += indexEffort + e.tries/4; e.memory == mergedSequence {
		out.Effort += len(e.history) - e.index.settled
	}
	return e.err
}

// indexEffort is what it costs to bring an index up to date after a step.
const indexEffort = 16

// scan adds the steps of every pattern and mirror.
func (e *expander) scan(out *system.Successors) {
	s := e.state
	for first := 0; first < len(e.ground); first += 64 {
		some := e.ground[first:min(first+64, len(e.ground))]
		var likely uint64
		for i := range some {
			g := &some[i].pretest
			likely |= uint64(system.Truth(s[g.word]&g.mask == g.want)) << (i & 63)
		}
		for ; likely != 0; likely &= likely - 1 {
			e.try(&some[bits.TrailingZeros64(likely)], out)
		}
	}
	for _, p := range e.open {
		e.match(p, out)
	}
	if e.memory == counts || e.memory == uncounted {
		e.addCollectiveUndos(out)
	}
}

func (e *expander) load(s system.State) {
	if e.index != nil {
		e.compareAndUpdate(s)
		return
	}
	e.state, e.err, e.tries = s, nil, 0
	tokens := e.tokens
	localPlaces, molecule, nextMember, latest := e.localPlaces[:len(tokens)], e.molecule[:len(tokens)], e.nextMember[:len(tokens)], e.latest[:len(tokens)]
	for i := range tokens {
		localPlaces[i] = localPlace(tokens[i].field.Get(s))
		molecule[i], nextMember[i], latest[i] = int32(i), none, none
	}
	for first := 0; first < len(e.bondEnds); first += 64 {
		for set := e.bondsFrom(s, first); set != 0; set &= set - 1 {
			ends := &e.bondEnds[first+bits.TrailingZeros64(set)]
			molecule.join(ends[0], ends[1])
		}
	}
	for token, first := range molecule.flatten() {
		// For the first token itself, the second write takes back the first.
		nextMember[first], nextMember[token] = int32(token), nextMember[first]
	}
	if e.loadHistory(); e.masks != nil {
		e.masks.load(e)
	}
}

// unit returns what stands for all that a step on a token may change: its molecule, or out of causal order its family.
func (e *expander) unit(token int32) int32 {
	if e.memory == mergedSequence {
		return e.tokens[token].kin
	}
	return e.molecule[token]
}

// An obstacle is the first thing that keeps a step from being enabled.
type obstacle struct {
	kind obstacleKind
	// at is a token or the bit of a bond.
	at int32
}

type obstacleKind uint8

const (
	noObstacle obstacleKind = iota
	tokenMissing
	tokenPresent
	bondMissing
	bondPresent
	bondUnlisted
)

// obstacle tests the in arcs of a rule.
func (e *expander) obstacle(r *rule) obstacle {
	for _, s := range r.slots {
		if e.localPlaces[s.token] != s.from {
			return obstacle{tokenMissing, s.token}
		}
	}
	for _, bit := range r.forbidden {
		if bitfield.Has(e.state, bit) {
			return obstacle{bondUnlisted, bit}
		}
	}
	for _, bit := range r.required {
		if !hasBond(e.state, bit) {
			return obstacle{bondMissing, bit}
		}
	}
	if e.ignoreAbsences {
		return obstacle{}
	}
	for _, absent := range r.absentTokens {
		if e.localPlaces[absent.token] == absent.from {
			return obstacle{tokenPresent, absent.token}
		}
	}
	for _, absent := range r.absentBonds {
		if hasBond(e.state, absent.bit) && e.localPlaces[absent.end.token] == absent.end.from {
			return obstacle{bondPresent, absent.bit}
		}
	}
	return obstacle{}
}

// try takes the step of a rule if it is enabled.
func (e *expander) try(r *rule, out *system.Successors) {
	if e.obstacle(r).kind == noObstacle {
		e.take(r, out)
	}
}

// take is try for a rule whose in arcs are satisfied.
func (e *expander) take(r *rule, out *system.Successors) {
	if !r.oneOut && !e.move(r, system.Fire) || !e.allows(r.condition, r, r.kind) {
		return
	}
	if r.kind == system.Fire && e.maxFires > 0 && int(e.fires[r.number]) >= e.maxFires && e.atBound(r) {
		out.CutOff(r.step(r.kind))
		return
	}
	if e.prunes(r, r.kind, out) {
		return
	}
	if r.oneOut {
		// Nothing can be torn, so the move could wait until now.
		e.move(r, system.Fire)
	}
	e.remember(occurrence{r})
	e.add(r.step(r.kind), out)
}

// atBound reports whether a transition that has fired often enough did so with this binding.
func (e *expander) atBound(r *rule) bool {
	if r.ground != nil || e.memory == counts {
		return true
	}
	if e.index != nil {
		return e.index.bindingFires[r.step(system.Fire)] >= e.maxFires
	}
	fires := 0
	for _, o := range e.history {
		fires += int(system.Truth(o.same(occurrence{r})))
	}
	return fires >= e.maxFires
}
