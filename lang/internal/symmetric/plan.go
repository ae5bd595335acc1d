package symmetric

import "slices"

// A pattern is a colour that every binding of a transition needs in a place.
type pattern struct {
	place *place
	term  *term
	parts []part
}

// A part is a term in a tuple.
type part struct {
	digit
	term *term
}

// A digit is where a part stands in the number of a tuple.
type digit struct{ stride, size int64 }

func (d digit) of(colour int64) int64 { return colour / d.stride % d.size }

// An index has the colours of a place by the digits that are known when it is consulted.
type index struct {
	digits  []digit
	colours map[int64][]int64
}

func (x *index) add(colour int64) {
	var key int64
	for _, d := range x.digits {
		key += d.of(colour) * d.stride
	}
	x.colours[key] = append(x.colours[key], colour)
}

func (p *place) index(known []part) *index {
	var digits []digit
	for _, part := range known {
		digits = append(digits, part.digit)
	}
	for _, x := range p.indexes {
		if slices.Equal(x.digits, digits) {
			return x
		}
	}
	p.indexes = append(p.indexes, &index{digits, map[int64][]int64{}})
	return p.indexes[len(p.indexes)-1]
}

// A step of a search binds some variables, in one of three ways.
type step struct {
	// With an index, the free parts of a pattern come from each colour that agrees with its known parts.
	index       *index
	known, free []part
	// Otherwise the variable of target is such that target equals source, or is any colour if source is nil.
	target, source *term
	// These can be tested once the step is taken.
	guards   []*term
	patterns []*pattern
}

// maxPatterns keeps planning quick. The inputs that are left over are tested when a binding is complete.
const maxPatterns = 24

func splitTuple(t *term, stride int64) (parts []part) {
	if t.form != tuple {
		return []part{{digit{stride, t.sort.size}, t}}
	}
	for _, arg := range slices.Backward(t.args) {
		parts, stride = append(parts, splitTuple(arg, stride)...), stride*arg.sort.size
	}
	return parts
}

// flatten returns the terms beneath those of a form.
func flatten(t *term, f form) (terms []*term) {
	if t.form != f {
		return []*term{t}
	}
	for _, arg := range t.args {
		terms = append(terms, flatten(arg, f)...)
	}
	return terms
}

// A planner orders the steps that bind the variables of a transition.
type planner struct {
	bound    map[int]bool
	guards   []*term
	patterns []*pattern
	steps    []step
}

func (p *planner) knows(t *term) bool {
	return !slices.ContainsFunc(t.variables, func(v int) bool { return !p.bound[v] })
}

// plan starts with the pattern first, unless that is nil.
func (u *unfolder) plan(t *transition, patterns []*pattern, first *pattern) []step {
	p := planner{bound: map[int]bool{}, guards: flatten(t.guard, conjunction), patterns: slices.Clone(patterns)}
	if first != nil {
		p.add(p.match(first))
	}
	for len(p.bound) < len(t.variables) {
		u.report.Poll()
		if s, ok := p.solve(); ok {
			p.add(s)
		} else if best := p.bestPattern(); best != nil {
			s := p.match(best)
			s.index = best.place.index(s.known)
			p.add(s)
		} else {
			v := p.nextVariable(t)
			p.add(step{target: &term{sort: u.variables[v].sort, variables: []int{v}}})
		}
	}
	return p.steps
}

// nextVariable prefers one that is tested, so that the others are tried only for bindings that pass.
func (p *planner) nextVariable(t *transition) int {
	candidates := t.variables
	if len(p.guards) > 0 {
		candidates = p.guards[0].variables
	}
	if i := slices.IndexFunc(candidates, func(v int) bool { return !p.bound[v] }); i >= 0 {
		return candidates[i]
	}
	return t.variables[slices.IndexFunc(t.variables, func(v int) bool { return !p.bound[v] })]
}

func (p *planner) match(pat *pattern) (s step) {
	for _, part := range pat.parts {
		if p.knows(part.term) {
			s.known = append(s.known, part)
		} else if part.term.form == shifted {
			s.free = append(s.free, part)
		}
	}
	return s
}

// bestPattern returns the one with the most known parts, of those that bind a variable.
func (p *planner) bestPattern() (best *pattern) {
	most := -1
	for _, pat := range p.patterns {
		if s := p.match(pat); len(s.free) > 0 && len(s.known) > most {
			best, most = pat, len(s.known)
		}
	}
	return best
}

// solve looks for a guard that equates a free variable with a colour that is known and cannot be at fault.
func (p *planner) solve() (step, bool) {
	for _, guard := range p.guards {
		for i := 0; guard.form == equation && i < 2; i++ {
			target, source := guard.args[i], guard.args[1-i]
			if target.form == shifted && !p.knows(target) && p.knows(source) && (source.form == shifted || len(source.args) == 0) {
				return step{target: target, source: source}, true
			}
		}
	}
	return step{}, false
}

func (p *planner) add(s step) {
	for _, part := range s.free {
		p.bound[part.term.variables[0]] = true
	}
	if s.target != nil {
		p.bound[s.target.variables[0]] = true
	}
	p.guards = slices.DeleteFunc(p.guards, func(guard *term) bool {
		if p.knows(guard) {
			s.guards = append(s.guards, guard)
		}
		return p.knows(guard)
	})
	p.patterns = slices.DeleteFunc(p.patterns, func(pat *pattern) bool {
		if p.knows(pat.term) {
			s.patterns = append(s.patterns, pat)
		}
		return p.knows(pat.term)
	})
	p.steps = append(p.steps, s)
}
