package maymust

import (
	"cmp"
	"slices"

	"github.com/rpncheck/rpncheck/internal/rules/reversing"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A window abstracts the histories of backtracking and of causal order. It keeps the occurrences that
// have fewer than depth others in a chain above them, and none that an irreversible one depends on.
//
// What is kept after a step follows from what was kept before, so the forward steps form a finite graph.
// A history with a maximal occurrence is some other history and then that occurrence. So an undo can
// only go back along an edge of that graph, and leads to no history that could not have happened.
type window struct {
	*occurrences
	depth int
	words *words
	// after remembers the word that follows a word and a letter.
	after    map[[2]int32]int32
	incoming map[node][]arrival
}

// An arrival is an edge of the forward graph, seen from its target.
type arrival struct {
	letter int32
	from   node
}

// occurrences numbers the letters of histories: a binding with the tokens that it moved.
type occurrences struct {
	markings *reversing.Markings
	// total says that every occurrence depends on the one before.
	total   bool
	letters []reversing.Firing
	keys    *words
	// ofMarking has the letter of each firing.
	ofMarking [][]int32
	// happens marks the letters that some run has. It is nil where those are just the enabled ones of the forward graph.
	happens map[int32]bool
}

func newOccurrences(markings *reversing.Markings, total bool) *occurrences {
	o := &occurrences{markings: markings, total: total, keys: newWords(), letters: make([]reversing.Firing, 1)}
	if !total && markings.ReadsAfar() {
		o.happens = map[int32]bool{}
	}
	return o
}

func (o *occurrences) firings(at reversing.Marking) ([]reversing.Firing, []int32, error) {
	firings, err := o.markings.Firings(at, !o.total)
	for int(at) >= len(o.ofMarking) {
		o.ofMarking = append(o.ofMarking, nil)
	}
	for _, f := range firings[min(len(o.ofMarking[at]), len(firings)):] {
		key := []int32{f.Number}
		if !o.total {
			key = append(key, f.Moved...)
		}
		letter := o.keys.number(key)
		if o.ofMarking[at] = append(o.ofMarking[at], letter); int(letter) == len(o.letters) {
			o.letters = append(o.letters, f)
		}
	}
	return firings, o.ofMarking[at], err
}

func (o *occurrences) depend(a, b int32) bool {
	return o.total || intersect(o.letters[a].Moved, o.letters[b].Moved)
}

// newWindow builds the forward graph. Where a step reads tokens that it does not move, an undo can leave
// an occurrence whose guard no longer holds, so that graph ignores the guards of the letters that happen.
// The coarsest window, which must be the first, finds those.
func newWindow(b *budget, o *occurrences, depth int) (*window, error) {
	for {
		w := &window{occurrences: o, depth: depth, words: newWords(), after: map[[2]int32]int32{}, incoming: map[node][]arrival{{}: nil}}
		if err := w.goForward(b); err != nil || depth > 0 || o.happens == nil {
			return w, err
		}
		known := len(o.happens)
		if err := w.findHappening(b); err != nil || len(o.happens) == known {
			return w, err
		}
	}
}

func (w *window) goForward(b *budget) error {
	for queue := []node{{}}; len(queue) > 0; queue = queue[1:] {
		firings, letters, err := w.firings(queue[0].marking)
		if err != nil {
			return err
		} else if !b.spend(1+len(firings)) || len(w.incoming) > b.nodes {
			return errTooLarge
		}
		for i, f := range firings {
			if w.happens != nil && !w.happens[letters[i]] || w.happens == nil && f.Guard != reversing.Enabled {
				continue
			}
			next, err := w.fire(queue[0], f, letters[i])
			if err != nil {
				return err
			}
			if _, known := w.incoming[next]; !known {
				queue = append(queue, next)
			}
			w.incoming[next] = append(w.incoming[next], arrival{letters[i], queue[0]})
		}
	}
	return nil
}

// findHappening adds the letters that are enabled in some node that can be reached.
func (w *window) findHappening(b *budget) error {
	seen := map[node]bool{{}: true}
	for queue := []node{{}}; len(queue) > 0; queue = queue[1:] {
		firings, letters, err := w.firings(queue[0].marking)
		for i, f := range firings {
			if f.Guard == reversing.Enabled {
				w.happens[letters[i]] = true
			}
		}
		if err == nil {
			err = w.expand(queue[0], func(_ system.Step, _ bool, targets ...node) {
				for _, next := range targets {
					if !seen[next] {
						seen[next], queue = true, append(queue, next)
					}
				}
			})
		}
		if err != nil {
			return err
		} else if !b.spend(1+len(firings)) || len(seen) > b.nodes {
			return errTooLarge
		}
	}
	return nil
}

func (w *window) fire(n node, f reversing.Firing, letter int32) (node, error) {
	if w.depth == 0 {
		return node{marking: f.To}, nil
	}
	if w.total {
		// Backtracking can only ever try the undo in this marking.
		if r, err := w.markings.Retract(f.To, f.Effect); r == nil {
			return node{marking: f.To}, err
		}
	}
	key := [2]int32{n.history, letter}
	next, known := w.after[key]
	if !known {
		next = w.words.number(w.add(w.words.all[n.history], letter))
		w.after[key] = next
	}
	return node{f.To, next}, nil
}

// add returns what is kept of a word and a letter, deepest first, which is the same for equivalent words.
func (w *window) add(word []int32, letter int32) []int32 {
	type entry struct {
		letter, depth int32
		final         bool
	}
	entries := make([]entry, len(word)+1)
	entries[len(word)] = entry{letter: letter, final: w.letters[letter].Irreversible}
	for i := len(word) - 1; i >= 0; i-- {
		e := entry{letter: word[i]}
		for _, later := range entries[i+1:] {
			if w.depend(e.letter, later.letter) {
				e.depth, e.final = max(e.depth, later.depth+1), e.final || later.final
			}
		}
		entries[i] = e
	}
	entries = slices.DeleteFunc(entries, func(e entry) bool { return e.final || int(e.depth) >= w.depth })
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(b.depth, a.depth), cmp.Compare(a.letter, b.letter)) })
	kept := make([]int32, len(entries))
	for i, e := range entries {
		kept[i] = e.letter
	}
	return kept
}

func (w *window) expand(n node, move func(system.Step, bool, ...node)) error {
	firings, letters, err := w.firings(n.marking)
	for i := 0; i < len(firings) && err == nil; i++ {
		if f := firings[i]; f.Guard == reversing.Enabled {
			var next node
			next, err = w.fire(n, f, letters[i])
			move(f.Step, true, next)
		}
	}
	// Every edge into a node with a window is by one of its maximal occurrences, or by one that cannot be undone.
	arrivals := slices.SortedStableFunc(slices.Values(w.incoming[n]), func(a, b arrival) int {
		return cmp.Compare(w.letters[a.letter].Number, w.letters[b.letter].Number)
	})
	for len(arrivals) > 0 && err == nil {
		effect, sources := w.letters[arrivals[0].letter].Effect, []node(nil)
		for ; len(arrivals) > 0 && w.letters[arrivals[0].letter].Effect == effect; arrivals = arrivals[1:] {
			sources = append(sources, arrivals[0].from)
		}
		var r *reversing.Retraction
		if r, err = w.markings.Retract(n.marking, effect); r != nil {
			move(undoOf(effect), w.depth > 0, sources...)
		}
	}
	return err
}
