package structure

// An implication says that a set with one of the premises must have one of the conclusions. Neither repeats a place.
type implication struct{ premises, conclusions []int }

// A table indexes implications by place, and counts the work done on them.
type table struct {
	implications            []implication
	asPremise, asConclusion [][]int
	work                    int
}

func newTable(places int, implications []implication) *table {
	t := &table{implications: implications, asPremise: make([][]int, places), asConclusion: make([][]int, places)}
	for i, implied := range implications {
		for _, p := range implied.premises {
			t.asPremise[p] = append(t.asPremise[p], i)
		}
		for _, p := range implied.conclusions {
			t.asConclusion[p] = append(t.asConclusion[p], i)
		}
	}
	return t
}

// A placeSet can shrink to its largest closed subset, and grow back.
type placeSet struct {
	*table
	has  []bool
	size int
	// met counts for each implication its conclusions in the set.
	met []int
	// excluded are the places that restore can bring back, and unmet the implications that exclude has yet to follow.
	excluded, unmet []int
}

func (t *table) newSet() *placeSet {
	return &placeSet{table: t, has: make([]bool, len(t.asPremise)), met: make([]int, len(t.implications))}
}

func (s *placeSet) add(p int) {
	s.has[p] = true
	s.size++
	s.work += 1 + len(s.asConclusion[p])
	for _, i := range s.asConclusion[p] {
		s.met[i]++
	}
}

func (s *placeSet) remove(p int) {
	s.has[p] = false
	s.size--
	s.work += 1 + len(s.asConclusion[p])
	for _, i := range s.asConclusion[p] {
		s.met[i]--
	}
}

// supports reports whether the set meets every implication that has p as a premise.
func (s *placeSet) supports(p int) bool {
	s.work += 1 + len(s.asPremise[p])
	for _, i := range s.asPremise[p] {
		if s.met[i] == 0 {
			return false
		}
	}
	return true
}

// exclude takes out p and all places that lose their support with it. It stops, and reports false, at a needed one.
func (s *placeSet) exclude(p int, needed []bool) bool {
	s.unmet = s.unmet[:0]
	s.excludeOnly(p)
	for next := 0; next < len(s.unmet); next++ {
		premises := s.implications[s.unmet[next]].premises
		s.work += len(premises)
		for _, q := range premises {
			if s.has[q] && needed[q] {
				return false
			} else if s.has[q] {
				s.excludeOnly(q)
			}
		}
	}
	return true
}

func (s *placeSet) excludeOnly(p int) {
	s.remove(p)
	s.excluded = append(s.excluded, p)
	for _, i := range s.asConclusion[p] {
		if s.met[i] == 0 {
			s.unmet = append(s.unmet, i)
		}
	}
}

// restore brings back all but the first so many excluded places.
func (s *placeSet) restore(mark int) {
	for _, p := range s.excluded[mark:] {
		s.add(p)
	}
	s.excluded = s.excluded[:mark]
}
