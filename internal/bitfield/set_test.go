package bitfield

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []int{1, 64, 65, 4096, 4097, 300_000} {
		set, want := NewSet(size), map[int]bool{}
		numbers := []int{0, size - 1}
		for range 20 {
			numbers = append(numbers, random.IntN(size))
		}
		for range 500 {
			number, member := numbers[random.IntN(len(numbers))], random.IntN(2) == 0
			if set.Put(number, member); member {
				want[number] = true
			} else {
				delete(want, number)
			}
			if got := slices.Collect(set.All()); !slices.Equal(got, slices.Sorted(maps.Keys(want))) || set.Has(number) != member {
				t.Fatalf("size %d: got %v, want %v", size, got, want)
			}
		}
	}
}
