package symmetric

import (
	"encoding/binary"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// The limits keep an unfolding within about a gigabyte, and its refusal within seconds.
const (
	maxPlaces      = 1_000_000
	maxTransitions = 1_000_000
	maxArcs        = 20_000_000
	maxWork        = 50_000_000
)

const (
	smallerSorts = "make the sorts smaller"
	searchSteps  = "steps in the search for bindings"
)

// An unfolder finds the least sets of colours and bindings such that the initial colours are there, and so are
// each binding whose guard holds and whose input colours are there, and the colours that it puts out.
type unfolder struct {
	valuation
	report      *source.Report
	variables   []variable
	places      []*place
	transitions []*transition
	// queue has the colours that are found and not yet taken up.
	queue                               []token
	colourCount, arcCount, bindingCount int
}

type token struct {
	place  *place
	colour int64
}

// A seed is the search for the bindings in which a pattern is a given colour.
type seed struct {
	transition *transition
	steps      []step
}

type binding struct {
	colours []int64
	// arcs has the value of each arc of the transition.
	arcs []multiset
}

func (u *unfolder) findBindings() {
	for _, p := range u.places {
		u.put(p, p.initial)
	}
	for _, t := range u.transitions {
		u.prepare(t)
	}
	for len(u.queue) > 0 && !u.report.Failed() {
		u.report.Poll()
		p, colour := u.queue[0].place, u.queue[0].colour
		u.queue, p.found[colour] = u.queue[1:], true
		for _, x := range p.indexes {
			x.add(colour)
		}
		for _, s := range p.seeds {
			if u.agrees(s.steps[0].known, colour) {
				u.bindParts(s.steps[0].free, colour)
				u.proceed(s.transition, s.steps)
			}
		}
		for _, resume := range p.waiting[colour] {
			resume()
		}
		delete(p.waiting, colour)
	}
}

func (u *unfolder) put(p *place, m multiset) {
	for _, it := range m {
		if _, found := p.found[it.colour]; found {
			continue
		}
		p.found[it.colour], u.queue = false, append(u.queue, token{p, it.colour})
		if u.colourCount++; u.colourCount > maxPlaces {
			u.refuse(p.At, "places", maxPlaces)
			return
		}
	}
}

// prepare plans the searches of a transition. They begin once the colours that all its bindings need are there.
func (u *unfolder) prepare(t *transition) {
	var patterns []*pattern
	var needed []token
	t.variables = slices.Clone(t.guard.variables)
	for _, a := range t.arcs {
		if t.variables = append(t.variables, a.term.variables...); !a.needsTokens() {
			continue
		}
		for _, input := range flatten(a.term, covering) {
			p := u.places[a.Place]
			if len(input.variables) == 0 {
				u.fault = nil
				if m := input.asMultiset().items(&u.valuation); u.fault == nil {
					needed = appendTokens(needed, p, m)
				}
			} else if input.items == nil && len(patterns) < maxPatterns && isTotal(input) {
				patterns = append(patterns, &pattern{p, input, splitTuple(input, 1)})
			}
		}
	}
	slices.Sort(t.variables)
	t.variables = slices.Compact(t.variables)
	// All plans are made now, so that their indexes miss no colour.
	whole, seeds := u.plan(t, patterns, nil), make([]seed, len(patterns))
	for i, pat := range patterns {
		seeds[i] = seed{t, u.plan(t, patterns, pat)}
	}
	u.await(needed, func() {
		for i, pat := range patterns {
			pat.place.seeds = append(pat.place.seeds, seeds[i])
		}
		u.search(t, whole)
	})
}

// isTotal reports whether a colour has a value in every binding.
func isTotal(t *term) bool {
	if t.form == tuple {
		return !slices.ContainsFunc(t.args, func(arg *term) bool { return !isTotal(arg) })
	}
	return t.form == shifted || len(t.args) == 0
}

func appendTokens(tokens []token, p *place, m multiset) []token {
	for _, it := range m {
		if !p.found[it.colour] {
			tokens = append(tokens, token{p, it.colour})
		}
	}
	return tokens
}

// await calls then as soon as all the colours are taken up.
func (u *unfolder) await(needed []token, then func()) {
	for i, next := range needed {
		if !next.place.found[next.colour] {
			next.place.waiting[next.colour] = append(next.place.waiting[next.colour], func() { u.await(needed[i+1:], then) })
			return
		}
	}
	then()
}

func (u *unfolder) agrees(known []part, colour int64) bool {
	return !slices.ContainsFunc(known, func(p part) bool { return p.term.value(&u.valuation) != p.of(colour) })
}

// bind gives the variable of a shifted term the colour that makes the term equal to this one.
func (u *unfolder) bind(t *term, colour int64) {
	u.colours[t.variables[0]] = (colour - t.shift + t.sort.size) % t.sort.size
}

func (u *unfolder) bindParts(free []part, colour int64) {
	for _, p := range free {
		u.bind(p.term, p.of(colour))
	}
}

// search takes the first of the steps in every way.
func (u *unfolder) search(t *transition, steps []step) {
	if len(steps) == 0 {
		u.complete(t)
		return
	}
	switch s := &steps[0]; {
	case s.index != nil:
		var key int64
		for _, p := range s.known {
			key += p.term.value(&u.valuation) * p.stride
		}
		for _, colour := range s.index.colours[key] {
			// A variable that stands twice in a pattern must get one colour.
			if u.bindParts(s.free, colour); u.agrees(s.free, colour) {
				u.proceed(t, steps)
			}
		}
	case s.source != nil:
		u.bind(s.target, s.source.value(&u.valuation))
		u.proceed(t, steps)
	default:
		if ways, tested := waysBeforeTest(steps); !tested && ways > maxTransitions {
			u.refuse(t.At, "transitions", maxTransitions)
		} else if ways > maxWork {
			u.refuse(t.At, searchSteps, maxWork)
		}
		for colour := int64(0); colour < s.target.sort.size && !u.report.Failed(); colour++ {
			u.bind(s.target, colour)
			u.proceed(t, steps)
		}
	}
}

// waysBeforeTest counts the ways to take the steps until something may rule one out, and says whether anything may.
func waysBeforeTest(steps []step) (ways float64, tested bool) {
	ways = 1
	for _, s := range steps {
		if s.target == nil || s.source != nil {
			return ways, true
		}
		if ways *= float64(s.target.sort.size); len(s.guards)+len(s.patterns) > 0 {
			return ways, true
		}
	}
	return ways, false
}

// proceed makes the tests of the first step, which has been taken, and goes on to the next.
func (u *unfolder) proceed(t *transition, steps []step) {
	u.report.Poll()
	if u.work++; u.work > maxWork {
		u.refuse(t.At, searchSteps, maxWork)
	}
	if u.report.Failed() {
		return
	}
	for _, guard := range steps[0].guards {
		// A fault counts only if the binding can occur.
		if u.fault = nil; guard.value(&u.valuation) == 0 && u.fault == nil {
			return
		}
	}
	for _, pat := range steps[0].patterns {
		if !pat.place.found[pat.term.value(&u.valuation)] {
			return
		}
	}
	u.search(t, steps[1:])
}

// complete keeps the binding at hand as soon as all its input colours are there.
func (u *unfolder) complete(t *transition) {
	if u.fault = nil; u.report.Failed() || t.guard.value(&u.valuation) == 0 && u.fault == nil {
		return
	}
	b := &binding{make([]int64, len(t.variables)), make([]multiset, len(t.arcs))}
	var key []byte
	for i, v := range t.variables {
		b.colours[i], key = u.colours[v], binary.AppendVarint(key, u.colours[v])
	}
	if t.tried[string(key)] {
		return
	}
	t.tried[string(key)] = true
	var needed []token
	for i, a := range t.arcs {
		if b.arcs[i] = a.term.items(&u.valuation); a.needsTokens() {
			needed = appendTokens(needed, u.places[a.Place], b.arcs[i])
		}
		u.arcCount += len(b.arcs[i])
	}
	if u.bindingCount++; u.bindingCount > maxTransitions {
		u.refuse(t.At, "transitions", maxTransitions)
	} else if u.arcCount > maxArcs {
		u.refuse(t.At, "arcs", maxArcs)
	}
	fault := u.fault
	u.await(needed, func() { u.keep(t, b, fault) })
}

func (u *unfolder) keep(t *transition, b *binding, f *fault) {
	if u.report.Failed() {
		return
	} else if f != nil {
		u.report.Errorf(f.at, "%s (in the step %s)", f.message, source.Show(u.stepName(t, b))).Hintf("%s", f.hint)
		return
	}
	t.bindings = append(t.bindings, b)
	for i, a := range t.arcs {
		if a.List == build.Out {
			u.put(u.places[a.Place], b.arcs[i])
		}
	}
}

func (u *unfolder) stepName(t *transition, b *binding) string {
	var colours []string
	for i, v := range t.variables {
		colours = u.variables[v].sort.spell(colours, b.colours[i])
	}
	return instanceName(t.Plain.Name, colours)
}

func instanceName(name string, colours []string) string {
	if len(colours) == 0 {
		return name
	}
	return name + "(" + strings.Join(colours, ",") + ")"
}

// refuse gives the size of the whole unfolding, as that of the part which can occur is not known.
func (u *unfolder) refuse(at source.Pos, what string, limit int) {
	if u.report.Failed() {
		return
	}
	var places, transitions big.Int
	for _, p := range u.places {
		places.Add(&places, big.NewInt(p.sort.size))
	}
	for _, t := range u.transitions {
		bindings, seen := big.NewInt(1), map[int]bool{}
		variables := slices.Clone(t.guard.variables)
		for _, a := range t.arcs {
			variables = append(variables, a.term.variables...)
		}
		for _, v := range variables {
			if !seen[v] {
				seen[v] = true
				bindings.Mul(bindings, big.NewInt(u.variables[v].sort.size))
			}
		}
		transitions.Add(&transitions, bindings)
	}
	size := fmt.Sprintf("%s places and %s transitions", source.Clip(places.String(), 40), source.Clip(transitions.String(), 40))
	u.report.Errorf(at, "the unfolding is too large: in full it has %s, and unfolding what may occur passes the limit of %d %s", size, limit, what).Hintf(smallerSorts)
}
