package tokengame

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/eval"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/system"
)

// An aim is a formula over cells, with what can change it.
type aim struct {
	*formula.Formula
	parts []*aim
	value func(system.State, *system.Successors) (int64, error)
	size  int64
	// gains has, for a comparison that is linear, how each transition changes its left side less its right.
	// rising and falling list those that do. All are worked out when first needed.
	gains           map[int32]int64
	rising, falling []int32
}

func (w *Walker) newAim(f *formula.Formula) *aim {
	a := &aim{Formula: f, value: eval.Number(w.game, f), size: int64(formula.Size(f))}
	if f.Op != formula.Not && f.Op != formula.And && f.Op != formula.Or && f.Op != formula.Implies && (f.Op < formula.Equal || f.Op > formula.GreaterOrEqual) {
		return a
	}
	for _, arg := range f.Args {
		a.parts = append(a.parts, w.newAim(arg))
	}
	return a
}

// read gives 0 where the formula has no value, which only misleads a run.
func (w *Walker) read(a *aim) int64 {
	w.work += a.size
	value, _ := a.value(w.cells, nil)
	return value
}

// regression is the index and the buffers for going back from an aim.
type regression struct {
	raisers, lowerers [][]int32
	// seen has, for each transition, the round in which it was last put in pending.
	seen    []uint32
	round   uint32
	pending []int32
	// salt keeps the choices among the parts of a formula the same throughout a run.
	salt int
}

func (r *regression) index(net system.Vectors) {
	r.raisers, r.lowerers, r.seen = make([][]int32, len(net.Initial)), make([][]int32, len(net.Initial)), make([]uint32, len(net.Rules))
	for t, rule := range net.Rules {
		for _, e := range rule.Effects {
			if e.Add > 0 {
				r.raisers[e.Place] = append(r.raisers[e.Place], int32(t))
			}
			if e.Add < 0 || e.Reset {
				r.lowerers[e.Place] = append(r.lowerers[e.Place], int32(t))
			}
		}
	}
}

// towards returns an enabled transition that may help a formula to become true.
func (w *Walker) towards(a *aim) (t int32, ok bool) {
	if len(w.run) == 0 {
		w.salt = w.random.IntN(1 << 30)
	}
	w.round, w.pending = w.round+1, w.pending[:0]
	comparison, sign := w.lacking(a, true)
	for next := 0; next < len(w.pending); {
		if t = w.pending[next]; w.policy == aimingDeep {
			t, w.pending = w.pending[len(w.pending)-1], w.pending[:len(w.pending)-1]
		} else {
			next++
		}
		switch w.work += 4; {
		case comparison != nil && sign*comparison.gains[t] < 0:
		case w.isEnabled(t):
			return t, true
		default:
			w.mend(t)
		}
	}
	return 0, false
}

// offer makes some transitions pending, starting with any of them.
func (w *Walker) offer(transitions []int32) {
	if w.work += int64(len(transitions)); len(transitions) == 0 {
		return
	}
	start := w.random.IntN(len(transitions))
	for _, part := range [][]int32{transitions[start:], transitions[:start]} {
		for _, t := range part {
			if w.seen[t] != w.round {
				w.seen[t], w.pending = w.round, append(w.pending, t)
			}
		}
	}
}

// mend offers what helps with one need of a transition that is not met.
func (w *Walker) mend(t int32) {
	needs := w.net.Rules[t].Needs
	for i := range needs {
		if n := needs[(i+w.salt)%len(needs)]; w.count(n.Place) < n.Least {
			w.offer(w.raisers[n.Place])
			return
		} else if w.count(n.Place) > n.Most {
			w.offer(w.lowerers[n.Place])
			return
		}
	}
}

// lacking offers the transitions that help one comparison which keeps a formula from a truth.
// It returns that, and the sign of the gains that help.
func (w *Walker) lacking(a *aim, wanted bool) (comparison *aim, sign int64) {
	switch a.Op {
	case formula.Not:
		return w.lacking(a.parts[0], !wanted)
	case formula.And, formula.Or, formula.Implies:
		for i := range a.parts {
			at := (i + w.salt) % len(a.parts)
			if part := wanted != (a.Op == formula.Implies && at == 0); (w.read(a.parts[at]) != 0) != part {
				return w.lacking(a.parts[at], part)
			}
		}
		return nil, 0
	case formula.Less, formula.LessOrEqual, formula.Greater, formula.GreaterOrEqual:
		sign = 2*system.Truth(wanted == (a.Op >= formula.Greater)) - 1
	case formula.Equal, formula.NotEqual:
		left, right := w.read(a.parts[0]), w.read(a.parts[1])
		sign = 2*system.Truth(left < right || left == right && w.salt>>20&1 == 0) - 1
	default:
		return nil, 0
	}
	if t := a.Args[0].Quantity.Place - len(w.net.Initial); t >= 0 {
		w.switchOver(int32(t))
		return nil, 0
	}
	if w.learnGains(a); sign > 0 {
		w.offer(a.rising)
	} else {
		w.offer(a.falling)
	}
	return a, sign
}

// switchOver offers what enables a transition, or if it is enabled what disables it.
func (w *Walker) switchOver(t int32) {
	if !w.isEnabled(t) {
		w.mend(t)
		return
	}
	for _, n := range w.net.Rules[t].Needs {
		if n.Least > 0 {
			w.offer(w.lowerers[n.Place])
		}
		if n.Most < system.Unlimited {
			w.offer(w.raisers[n.Place])
		}
	}
}

func (w *Walker) learnGains(a *aim) {
	if a.gains != nil {
		return
	}
	a.gains = map[int32]int64{}
	w.addGains(a.gains, a.Args[0], 1)
	w.addGains(a.gains, a.Args[1], -1)
	for _, t := range slices.Sorted(maps.Keys(a.gains)) {
		if a.gains[t] > 0 {
			a.rising = append(a.rising, t)
		} else if a.gains[t] < 0 {
			a.falling = append(a.falling, t)
		}
	}
}

// addGains takes whatever is not a difference to rise with its arguments.
func (w *Walker) addGains(gains map[int32]int64, f *formula.Formula, factor int64) {
	if place := f.Quantity.Place; f.Op == formula.Measure && place < len(w.net.Initial) {
		for _, t := range slices.Concat(w.raisers[place], w.lowerers[place]) {
			effects := w.net.Rules[t].Effects
			e := effects[slices.IndexFunc(effects, func(e system.Effect) bool { return e.Place == place })]
			gains[t] += factor * (e.Add - system.Truth(e.Reset))
		}
	}
	for i, arg := range f.Args {
		if f.Op == formula.Negate || f.Op == formula.Subtract && i == 1 {
			factor = -factor
		}
		w.addGains(gains, arg, factor)
	}
}
