package timed

import (
	"math"
	"slices"
	"sort"

	"github.com/rpncheck/rpncheck/internal/bitfield"
	"github.com/rpncheck/rpncheck/internal/enabling"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/system"
)

// A tracker is an expander that keeps a list loaded, and reads again only the groups in the words that change.
type tracker struct {
	*expander
	// words is the current state. The marking has yet to follow its dirty words, and stays behind while it is packed as cells.
	words system.State
	dirty []int
	// offsets has the bit at which each group of the marking starts, and then the end of the list.
	offsets []int
	// changed are the places that the last call of reload read again.
	changed []int
	ready   *enabling.Candidates[test]
	// young places have a token that still ages, crowded ones have several tokens, and in due ones an invariant stops time.
	young, crowded, due bitfield.Set
	// waited is what the time that has passed did to the state that was asked for.
	waited []system.Change

	splice splice
	groups []ageGroup
	edited []int
	// flat expands the states that are packed as cells, which are short.
	flat  *expander
	found system.Successors
}

// A test asks for a number of tokens within some ages.
type test struct {
	youngest, oldest int64
	least, most      int64
}

func (s *System) newIndex() *enabling.Index[test] {
	conditions := make([][]enabling.Condition[test], len(s.rules))
	for t, r := range s.rules {
		add := func(place int, wanted test) {
			conditions[t] = append(conditions[t], enabling.Condition[test]{Place: place, Test: wanted})
		}
		// Only the first arc is tested by age. Past it, the choices that are tried may be too many, which is an error.
		for i, arc := range r.arcs {
			if i > 0 {
				arc.Min, arc.Max = 0, petri.Forever
			}
			add(arc.From, test{arc.Min, arc.Max, arc.Weight, system.Unlimited})
		}
		for _, arc := range r.Read {
			add(arc.Place, test{0, petri.Forever, arc.Weight, system.Unlimited})
		}
		for _, arc := range r.Inhibit {
			add(arc.Place, test{0, petri.Forever, 0, arc.Weight - 1})
		}
		for _, limit := range r.limits {
			add(limit.place, test{0, petri.Forever, 0, limit.most})
		}
	}
	return enabling.NewIndex(len(s.places), conditions)
}

// NewTracker implements system.Tracked.
func (s *System) NewTracker() system.Tracker { return s.newTracker() }

func (s *System) newTracker() *tracker {
	places := len(s.places)
	t := &tracker{
		expander: s.newExpander(), words: make(system.State, s.width), offsets: []int{listStart},
		young: bitfield.NewSet(places), crowded: bitfield.NewSet(places), due: bitfield.NewSet(places),
	}
	t.view = t
	t.ready = s.index().NewCandidates(func(place int, wanted test) bool {
		_, _, count := t.fitting(&petri.TimedArc{From: place, Min: wanted.youngest, Max: wanted.oldest})
		return wanted.least <= count && count <= wanted.most
	})
	if s.cells != nil {
		t.flat = s.newExpander()
	}
	return t
}

// Track implements system.Tracker.
func (t *tracker) Track(s system.State, changes []system.Change, last system.Arrival, out *system.Successors) error {
	if t.move(changes); !isList(s) {
		return t.trackCells(s, last, out)
	}
	return t.list(last, out)
}

// move takes back the time that has passed, and then makes some changes.
func (t *tracker) move(changes []system.Change) {
	t.flip(t.waited)
	t.waited = t.waited[:0]
	if t.flip(changes); isList(t.words) {
		t.reload()
	}
}

// moveTo loads a list at the cost of comparing its words with the current ones.
func (t *tracker) moveTo(s system.State) {
	t.waited = t.waited[:0]
	t.splice.changes = system.AppendChanges(t.splice.changes[:0], t.words, s)
	t.move(t.splice.changes)
}

func (t *tracker) trackCells(s system.State, last system.Arrival, out *system.Successors) error {
	t.found.Reset()
	err := t.flat.ExpandAfter(s, last, &t.found)
	for _, step := range t.found.Skipped {
		out.Prune(step)
	}
	for i, step := range t.found.Steps {
		t.splice.changes = system.AppendChanges(t.splice.changes[:0], s, t.found.State(i))
		out.AddChanged(step, t.splice.changes)
	}
	return err
}

func (t *tracker) flip(changes []system.Change) {
	t.words = system.Apply(t.words, changes, t.width)
	for _, c := range changes {
		t.dirty = append(t.dirty, c.Word)
	}
	slices.Sort(t.dirty)
	t.dirty = slices.Compact(t.dirty)
}

// reload brings the marking, and all that follows from it, up to date with the words.
func (t *tracker) reload() {
	t.changed = t.changed[:0]
	read := 0
	for _, word := range t.dirty {
		if 64*(word+1) > read {
			read = t.reread(word)
		}
	}
	t.dirty = t.dirty[:0]
	slices.Sort(t.changed)
	t.changed = slices.Compact(t.changed)
	for _, place := range t.changed {
		t.review(place)
	}
}

// reread reads the groups that overlap a word, and goes on until they lie where they lay before. It returns the bit that it got to.
func (t *tracker) reread(word int) int {
	i, found := slices.BinarySearch(t.offsets, 64*word)
	if !found {
		i = max(i-1, 0)
	}
	for at := t.offsets[i]; ; i++ {
		if at >= 64*(word+1) && t.offsets[i] == at {
			return at
		}
		h, next := t.groupAt(t.words, at)
		switch t.offsets[i] = at; {
		case h.count == 0:
			for _, gone := range t.marking[i:] {
				t.changed = append(t.changed, t.place(gone))
			}
			t.marking, t.offsets = t.marking[:i], t.offsets[:i+1]
			return math.MaxInt
		case i == len(t.marking):
			t.changed = append(t.changed, t.place(h))
			t.marking, t.offsets = append(t.marking, h), append(t.offsets, 0)
		case h != t.marking[i]:
			t.changed = append(t.changed, t.place(t.marking[i]), t.place(h))
			t.marking[i] = h
		}
		at = next
	}
}

// firstGroup returns where the groups of a place are in the marking, or would be.
func (t *tracker) firstGroup(place int) int32 {
	key := t.key(place, 0)
	return int32(sort.Search(len(t.marking), func(i int) bool { return t.marking[i].key >= key }))
}

func (t *tracker) review(place int) {
	held := holding{from: t.firstGroup(place)}
	for held.to = held.from; int(held.to) < len(t.marking) && t.place(t.marking[held.to]) == place; held.to++ {
		held.count += t.marking[held.to].count
	}
	if held.count == 0 {
		held = holding{}
	}
	t.holdings[place] = held
	t.crowded.Put(place, held.count > 1)
	t.young.Put(place, held.count > 0 && t.age(t.marking[held.from]) < t.places[place].frozen)
	t.due.Put(place, held.count > 0 && t.age(t.marking[held.to-1]) == t.places[place].maxAge)
	t.ready.Update(place)
}

// groupsOf returns the groups of some places, in a buffer.
func (t *tracker) groupsOf(places []int) []ageGroup {
	t.groups = t.groups[:0]
	for _, place := range places {
		t.groups = append(t.groups, t.marking[t.holdings[place].from:t.holdings[place].to]...)
	}
	return t.groups
}

// list adds the steps of the loaded marking.
func (t *tracker) list(last system.Arrival, out *system.Successors) error {
	t.arriveBy(last)
	if _, urgent := t.fireAll(out); urgent || t.err != nil || t.due.Next(0) >= 0 {
		return t.err
	}
	if !t.reduced {
		out.AddChanged(system.Step{Kind: system.Delay, Binding: 1}, t.delay(1))
		return nil
	}
	t.pass(1)
	units := 1 + t.runOn()
	out.AddChanged(system.Step{Kind: system.Delay, Binding: uint64(units)}, t.waited)
	return t.err
}

func (t *tracker) fireAll(out *system.Successors) (some, urgent bool) {
	t.out, t.err = out, nil
	for transition := range t.ready.All() {
		if out != nil {
			out.Effort++
		}
		if t.fire(int32(transition)) {
			some, urgent = true, urgent || t.rules[transition].Timed.Urgent
		}
	}
	return some, urgent
}

func (t *tracker) addFiring(r *rule, step system.Step, added []ageGroup) (isNew bool) {
	groups := t.merged(t.groupsOf(r.changes), added, r.Reset)
	changes := t.replace(r.changes, groups)
	if t.cells != nil && t.fitsCells(groups) && !t.crowdedBeside(r.changes) {
		t.packed = t.packCells(t.packed, t.merged(t.marking, added, r.Reset))
		changes = system.AppendChanges(changes[:0], t.words, t.packed)
	}
	for i := t.first; r.mayRepeat && i < len(t.out.Steps); i++ {
		if slices.Equal(t.out.Changes(i), changes) {
			return false
		}
	}
	t.out.AddChanged(step, changes)
	return true
}

func (t *tracker) crowdedBeside(places []int) bool {
	for place := range t.crowded.All() {
		if _, among := slices.BinarySearch(places, place); !among {
			return true
		}
	}
	return false
}

func (t *tracker) aging() []ageGroup {
	t.edited = t.edited[:0]
	for place := range t.young.All() {
		t.edited = append(t.edited, place)
	}
	return t.groupsOf(t.edited)
}

// delay returns what some units of time change.
func (t *tracker) delay(units int64) []system.Change {
	groups := t.older(t.aging(), units)
	return t.replace(t.edited, groups)
}

func (t *tracker) pass(units int64) {
	changes := t.delay(units)
	t.waited = append(t.waited, changes...)
	t.flip(changes)
	t.reload()
}
