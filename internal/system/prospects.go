package system

import "slices"

// Prospects tell which rules may still fire, for one goroutine.
type Prospects struct {
	rules []Rule
	// needers has the rules with a need on each place.
	needers [][]int
}

// NewProspects indexes the rules of a net with so many places.
func NewProspects(rules []Rule, places int) Prospects {
	p := Prospects{rules, make([][]int, places)}
	for t, rule := range rules {
		for _, n := range rule.Needs {
			p.needers[n.Place] = append(p.needers[n.Place], t)
		}
	}
	return p
}

// From marks all rules but those with a need that nothing which can fire could ever mend.
func (p Prospects) From(counts []int64) (hopeful []bool) {
	raised, lowered := make([]bool, len(counts)), make([]bool, len(counts))
	hopeless := func(n Need) bool {
		return n.Least > n.Most || n.Least > counts[n.Place] && !raised[n.Place] || n.Most < counts[n.Place] && !lowered[n.Place]
	}
	hopeful, work := make([]bool, len(p.rules)), make([]int, len(p.rules))
	for t := range work {
		work[t] = t
	}
	for len(work) > 0 {
		t := work[len(work)-1]
		if work = work[:len(work)-1]; hopeful[t] || slices.ContainsFunc(p.rules[t].Needs, hopeless) {
			continue
		}
		hopeful[t] = true
		for _, e := range p.rules[t].Effects {
			if raises, lowers := e.Add > 0, e.Add < 0 || e.Reset; raises && !raised[e.Place] || lowers && !lowered[e.Place] {
				raised[e.Place], lowered[e.Place] = raised[e.Place] || raises, lowered[e.Place] || lowers
				work = append(work, p.needers[e.Place]...)
			}
		}
	}
	return hopeful
}
