package explain

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/rpncheck/rpncheck/internal/occurrence"
)

// A process is the occurrence net of a run in the making. Each reader of a token gets a copy of
// its condition, which the step that takes the token collects, so readers stay concurrent.
type process struct {
	occurrence.Structure
	events []int
	// suppliers has, for each step, those that gave the tokens that it takes or reads.
	suppliers [][]int
	// tokens has the tokens of each resource, oldest first.
	tokens map[int][]batch
	// states has one condition for each resource whose whole state matters, which orders the steps that test and change it.
	states map[int][]batch
}

// A batch is tokens that one step gave, or that were there at the start. It becomes a condition when it is taken.
type batch struct {
	name     string
	count    int64
	supplier int
	readers  []int
}

func newProcess(run recordedRun) *process {
	p := &process{tokens: map[int][]batch{}, states: map[int][]batch{}}
	p.Components = []occurrence.Component{{Name: "run", At: occurrence.None}}
	p.give(run.start, occurrence.None)
	for _, f := range run.steps {
		for _, resource := range slices.Concat(f.tests, f.empties) {
			p.states[resource] = []batch{{name: run.stateName(resource), count: 1, supplier: occurrence.None}}
		}
	}
	return p
}

// add records the next step.
func (p *process) add(name string, f footprint) {
	step := len(p.events)
	event := p.Add(occurrence.Node{Name: fmt.Sprintf("%d. %s", step+1, name), IsEvent: true, At: occurrence.None})
	p.events = append(p.events, event)
	var used []batch
	for i, a := range f.takes {
		if f.suppliers == nil {
			used = append(used, p.take(p.tokens, a.resource, a.count)...)
		} else {
			used = append(used, p.takeFrom(f.suppliers[i], a)...)
		}
	}
	for _, a := range f.reads {
		used = append(used, p.read(p.tokens, a.resource, a.count)...)
	}
	suppliers := []int{}
	for _, b := range used {
		if b.supplier != occurrence.None {
			suppliers = append(suppliers, b.supplier)
		}
	}
	slices.Sort(suppliers)
	p.suppliers = append(p.suppliers, slices.Compact(suppliers))
	for _, place := range f.empties {
		p.take(p.tokens, place, math.MaxInt64)
	}
	p.give(f.gives, step)
	for _, resource := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(f.writes, f.tests)))) {
		if !slices.Contains(f.writes, resource) {
			p.read(p.states, resource, 1)
		} else if old := p.take(p.states, resource, 1); len(old) > 0 {
			p.states[resource] = []batch{{name: old[0].name, count: 1, supplier: step}}
		}
	}
	if len(p.Nodes[event].Pre) == 0 {
		p.Join(p.condition("ready", 1, occurrence.None), event)
	}
}

// finish adds the conditions that hold at the end.
func (p *process) finish() {
	for _, resource := range slices.Sorted(maps.Keys(p.tokens)) {
		for _, b := range p.tokens[resource] {
			p.condition(b.name, b.count, b.supplier)
		}
	}
	for step, event := range p.events {
		if len(p.Nodes[event].Post) == 0 {
			p.condition("done", 1, step)
		}
	}
	if len(p.Nodes) == 0 {
		p.condition("empty", 1, occurrence.None)
	}
}

func (p *process) condition(name string, count int64, supplier int) int {
	if count > 1 {
		name = fmt.Sprintf("%d in %s", count, name)
	}
	c := p.Add(occurrence.Node{Name: fmt.Sprintf("%s[%d]", name, len(p.Nodes)-len(p.events)+1), At: occurrence.None})
	if supplier != occurrence.None {
		p.Join(p.events[supplier], c)
	}
	return c
}

func (p *process) give(amounts []amount, supplier int) {
	for _, a := range amounts {
		if a.count > 0 {
			p.tokens[a.resource] = append(p.tokens[a.resource], batch{name: a.name, count: a.count, supplier: supplier})
		}
	}
}

// oldest joins the oldest tokens of a resource to the current step, and returns their batches.
func (p *process) oldest(of map[int][]batch, resource int, count int64) []batch {
	batches, n := of[resource], 0
	for ; n < len(batches) && count > 0; n++ {
		if rest := batches[n]; rest.count > count {
			rest.count, rest.readers, batches[n].count = rest.count-count, slices.Clone(rest.readers), count
			batches = slices.Insert(batches, n+1, rest)
			of[resource] = batches
		}
		count -= batches[n].count
		p.Join(p.condition(batches[n].name, batches[n].count, batches[n].supplier), p.events[len(p.events)-1])
	}
	return batches[:n]
}

func (p *process) take(of map[int][]batch, resource int, count int64) []batch {
	taken, step := p.oldest(of, resource, count), len(p.events)-1
	for _, b := range taken {
		for _, reader := range b.readers {
			if reader != step {
				p.Join(p.condition(b.name, b.count, reader), p.events[step])
			}
		}
	}
	if len(taken) > 0 {
		of[resource] = of[resource][len(taken):]
	}
	return taken
}

// takeFrom takes tokens that one step gave. Its batches lie together.
func (p *process) takeFrom(supplier int, a amount) []batch {
	all := p.tokens[a.resource]
	first := slices.IndexFunc(all, func(b batch) bool { return b.supplier == supplier })
	later := map[int][]batch{a.resource: slices.Clone(all[first:])}
	taken := p.take(later, a.resource, a.count)
	p.tokens[a.resource] = append(all[:first], later[a.resource]...)
	return taken
}

func (p *process) read(of map[int][]batch, resource int, count int64) []batch {
	batches := p.oldest(of, resource, count)
	for i := range batches {
		batches[i].readers = append(batches[i].readers, len(p.events)-1)
	}
	return batches
}
