package maymust

import (
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// latest abstracts histories out of causal order. It keeps the latest depth occurrences of each binding, in
// order, and whether there are older ones. That settles which can be undone. When an undo makes room for
// an older one, that may turn out to lie anywhere before.
//
// Order is kept only between occurrences that the rules can tell apart. For that, two tokens count as apart
// until they are seen in one molecule; the graph is then built again.
type latest struct {
	budget   *budget
	markings *reversing.Markings
	depth    int
	// An entry of a word is twice the number of an effect, plus one if it is the oldest kept and there are older ones.
	words    *words
	effects  []*reversing.Effect
	together map[[2]int32]bool
	// dependence remembers depend, by both numbers: 0 for not yet known, 1 for no, 2 for yes.
	dependence [][]uint8
	grown      bool
	// cut says that the budget ended within a state.
	cut bool
	// These are buffers.
	word, sorted []int32
}

const older = 1

func newLatest(b *budget, markings *reversing.Markings, depth int, together map[[2]int32]bool) *latest {
	return &latest{budget: b, markings: markings, depth: depth, words: newWords(), together: together}
}

// stale reports whether two tokens have met since it was last asked.
func (l *latest) stale() bool {
	grown := l.grown
	if l.grown = false; grown {
		l.dependence, l.words = nil, newWords()
	}
	return grown
}

func (l *latest) meet(molecule []int32) {
	for i, a := range molecule {
		for _, b := range molecule[i+1:] {
			if !l.together[[2]int32{a, b}] {
				l.together[[2]int32{a, b}], l.together[[2]int32{b, a}], l.grown = true, true, true
			}
		}
	}
}

func (l *latest) effect(entry int32) *reversing.Effect { return l.effects[entry/2] }

func (l *latest) depend(a, b int32) bool {
	i, j := int(max(a, b)/2), int(min(a, b)/2)
	for len(l.dependence) <= i {
		l.dependence = append(l.dependence, make([]uint8, len(l.dependence)+1))
	}
	known := &l.dependence[i][j]
	if *known == 0 {
		x, y := l.effects[i], l.effects[j]
		dependent := x == y || x.Blocks(y)
		for m, token := range x.Tokens {
			for n, other := range y.Tokens {
				dependent = dependent || x.To[m] != y.To[n] && (token == other || l.together[[2]int32{token, other}])
			}
		}
		*known = 1 + uint8(system.Truth(dependent))
	}
	return *known == 2
}

// number drops the entries that no longer matter, and numbers the least of the equivalent words.
func (l *latest) number(word []int32) int32 {
	l.sorted = l.sorted[:0]
	for _, entry := range l.withoutBuried(word) {
		at := len(l.sorted)
		for at > 0 && !l.depend(l.sorted[at-1], entry) {
			at--
		}
		for at < len(l.sorted) && l.sorted[at]/2 < entry/2 {
			at++
		}
		l.sorted = slices.Insert(l.sorted, at, entry)
	}
	return l.words.number(l.sorted)
}

// withoutBuried drops the occurrences that can never be undone and never again decide anything, since later
// ones that can never be undone name all their tokens, and block all that they do.
func (l *latest) withoutBuried(word []int32) []int32 {
	if !slices.ContainsFunc(word, func(entry int32) bool { return l.effect(entry).Irreversible }) {
		return word
	}
	var permanent []*reversing.Effect
	covers := func(test func(*reversing.Effect) bool) bool { return slices.ContainsFunc(permanent, test) }
	kept := make([]int32, 0, len(word))
	for _, entry := range slices.Backward(word) {
		e := l.effect(entry)
		if !e.Irreversible && !covers(func(p *reversing.Effect) bool { return p == e || p.Blocks(e) }) {
			kept = append(kept, entry)
			continue
		}
		decides := slices.ContainsFunc(e.Tokens, func(token int32) bool {
			return !covers(func(p *reversing.Effect) bool { return slices.Contains(p.Tokens, token) })
		})
		if decides || e.BlocksUndos && !slices.Contains(permanent, e) {
			// The older occurrences of its binding are buried by it.
			kept, permanent = append(kept, entry&^older), append(permanent, e)
		}
	}
	slices.Reverse(kept)
	return kept
}

func (l *latest) expand(n node, move func(system.Step, bool, ...node)) error {
	firings, err := l.markings.Firings(n.marking, false)
	word := l.words.all[n.history]
	for _, f := range firings {
		for len(l.effects) <= int(f.Number) {
			l.effects = append(l.effects, nil)
		}
		l.effects[f.Number] = f.Effect
		move(f.Step, true, node{f.To, l.number(l.add(word, 2*f.Number))})
	}
	for at := len(word) - 1; at >= 0 && err == nil; at-- {
		effect := l.effect(word[at])
		if slices.ContainsFunc(word[at+1:], func(later int32) bool { return l.effect(later) == effect || l.effect(later).Blocks(effect) }) {
			continue
		}
		var r *reversing.Retraction
		if r, err = l.markings.Retract(n.marking, effect); r != nil {
			l.undo(word, at, r, move)
		}
	}
	if l.cut {
		return errTooLarge
	}
	return err
}

// add appends an entry, and forgets the oldest of its binding if there are too many.
func (l *latest) add(word []int32, entry int32) []int32 {
	l.word = append(append(l.word[:0], word...), entry)
	same, count := func(other int32) bool { return other/2 == entry/2 }, 0
	for _, other := range l.word {
		count += int(system.Truth(same(other)))
	}
	if count > l.depth {
		oldest := slices.IndexFunc(l.word, same)
		l.word = slices.Delete(l.word, oldest, oldest+1)
		l.word[slices.IndexFunc(l.word, same)] |= older
	}
	return l.word
}

func (l *latest) undo(word []int32, at int, r *reversing.Retraction, move func(system.Step, bool, ...node)) {
	for _, molecule := range r.Molecules {
		l.meet(molecule)
	}
	effect, must := l.effect(word[at]), true
	var targets []node
	places := make([]int32, len(r.Molecules))
	l.eachRemainder(word, at, func(rest []int32) {
		if !l.explainsBonds(rest, effect, r) {
			return
		}
		for i := range places {
			if places[i] = l.lastPlace(rest, r.Molecules[i]); places[i] == torn {
				must = false
				return
			} else if places[i] == unnamed && !r.Pristine[i] {
				return
			} else if places[i] == unnamed {
				places[i] = l.markings.Home(r.Molecules[i][0])
			}
		}
		if next := (node{l.markings.Place(r, places), l.number(rest)}); !slices.Contains(targets, next) {
			targets = append(targets, next)
		}
	})
	if len(targets) > 0 {
		move(undoOf(effect), must, targets...)
	}
}

func (l *latest) lastPlace(word []int32, molecule []int32) int32 {
	for _, entry := range slices.Backward(word) {
		if place := destination(l.effect(entry), molecule); place != unnamed {
			return place
		}
	}
	return unnamed
}

// explainsBonds reports whether the bonds that an undo has traded back are as the rest of the history left them.
// The last occurrence to trade one of them the other way blocks undos, so it is never buried.
func (l *latest) explainsBonds(word []int32, undone *reversing.Effect, r *reversing.Retraction) bool {
	return !slices.ContainsFunc(slices.Concat(undone.Made, undone.Broken), func(bond reversing.Bond) bool {
		for _, entry := range slices.Backward(word) {
			if e := l.effect(entry); slices.Contains(e.Made, bond) || slices.Contains(e.Broken, bond) {
				return slices.Contains(e.Made, bond) != r.Has(bond)
			}
		}
		return l.markings.Has(0, bond) != r.Has(bond)
	})
}

// eachRemainder visits what a word may be without one entry. If its binding has older occurrences, the latest of
// those comes to light: after any part of the word that is closed downwards and holds no entry of that binding.
func (l *latest) eachRemainder(word []int32, at int, visit func([]int32)) {
	letter := word[at] &^ older
	oldest := slices.IndexFunc(word, func(entry int32) bool { return entry&^older == letter })
	if word[oldest]&older == 0 {
		visit(slices.Delete(slices.Clone(word), at, at+1))
		return
	}
	var before, after, rest []int32
	var split func(i int)
	split = func(i int) {
		if l.cut = l.cut || i == len(word) && !l.budget.spend(2); l.cut {
			return
		} else if i == len(word) {
			gone := len(after) - 1
			for after[gone] != letter {
				gone--
			}
			for _, flag := range []int32{0, older} {
				rest = append(append(append(append(rest[:0], before...), letter|flag), after[:gone]...), after[gone+1:]...)
				visit(rest)
			}
			return
		}
		entry := word[i]
		if entry&^older == letter {
			entry = letter
		}
		forced := entry == letter || slices.ContainsFunc(after, func(other int32) bool { return l.depend(other, entry) })
		if !forced {
			before = append(before, entry)
			split(i + 1)
			before = before[:len(before)-1]
		}
		if forced || l.depend(entry, letter) {
			after = append(after, entry)
			split(i + 1)
			after = after[:len(after)-1]
		}
	}
	split(0)
}
