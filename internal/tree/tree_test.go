package tree

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rpncheck/rpncheck/internal/store"
	"github.com/rpncheck/rpncheck/internal/system"
)

// randomChanges favours few words and few values, so that states recur, grow, shrink and begin with the mark.
func randomChanges(random *rand.Rand, state system.State) []system.Change {
	next := slices.Clone(state)
	for range 1 + random.IntN(3) {
		word := []int{0, 1, 3, 4, 33, 40, 300}[random.IntN(7)]
		next = append(next, make(system.State, max(word+1-len(next), 0))...)
		next[word] = []uint64{0, 0, 0, 1, mark << heightBits}[random.IntN(5)]
	}
	return system.AppendChanges(nil, state, next)
}

func TestEveryStateHasOneKey(t *testing.T) {
	for seed, width := range []int{1, 2, 4, 7, 40} {
		random, f := rand.New(rand.NewPCG(uint64(seed), 1)), NewForest(width, 8)
		editor, reader, other := f.NewCursor(), f.NewCursor(), f.NewCursor()
		state, drained := make(system.State, width), system.State{}
		keys, states, kinds := map[string]string{}, map[string]string{}, map[string]int{}
		spell := func(key store.Key) string { return fmt.Sprint(system.Trim(key.Words, 0), key.Hash) }
		for step := range 1200 {
			if step == 60 {
				f.Fit(0)
			}
			changes := randomChanges(random, state)
			state = system.Apply(state, changes, width)
			foreseen, direct := spell(editor.KeyAfter(changes)), spell(other.KeyOf(state))
			key := editor.Edit(changes)
			name, words := fmt.Sprint(system.AppendChanges(nil, nil, state)), fmt.Sprint(system.Trim(key.Words, 0))
			if keys[name] == "" && states[words] == "" {
				keys[name], states[words] = spell(key), name
			}
			if spell(key) != foreseen || spell(key) != direct || spell(key) != keys[name] || states[words] != name || !slices.Equal(editor.State(), state) {
				t.Fatalf("width %d, step %d: the keys of %s differ, or another state has one", width, step, name)
			}
			if IsFlat(key.Words) {
				kinds["flat"]++
				continue
			}
			kinds[fmt.Sprint(key.Words[0]&whole)]++
			if reader.MoveTo(system.Trim(key.Words, f.KeyWidth())); random.IntN(3) == 0 {
				if random.IntN(9) == 0 {
					reader.Rewind()
					drained = nil
				}
				if drained = system.Apply(drained, reader.Drain(), 0); !system.Equal(drained, state) {
					t.Fatalf("width %d, step %d: the drained changes do not lead to %s", width, step, name)
				}
			}
			if !slices.Equal(reader.State(), state) {
				t.Fatalf("width %d, step %d: the key of %s is read as another state", width, step, name)
			}
		}
		if len(kinds) < 5 || kinds[fmt.Sprint(whole)] == 0 || width <= 8 != (kinds["flat"] > 0) {
			t.Errorf("width %d: met only the heights %v", width, kinds)
		}
	}
}

func TestAStepAddsFewNodes(t *testing.T) {
	const words = 20_000
	f := NewForest(1, FlatWords)
	cursor := f.NewCursor()
	for word := range words {
		cursor.Edit([]system.Change{{Word: word, Flip: uint64(word + 1)}})
	}
	// A path has six nodes of 32 bytes, and each has up to three slots of 8.
	if bytes := f.Fit(1 << 40); bytes > words*6*56 {
		t.Errorf("%d states of up to as many words take %d bytes", words, bytes)
	}
}
