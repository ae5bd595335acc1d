package checker

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// A process is the occurrence net of a run in the making. A step that only looks at
// something ends its condition and starts a new one.
type process struct {
	net *lang.Net
	occurrence.Structure
	events []int
	// causes has the steps that each step directly depends on.
	causes [][]int
	// heaps has the conditions that hold of each place, or of each named token, oldest first.
	heaps [][]heap
}

// A heap is tokens that one step made, or that were there at the start. It becomes a condition when it is taken.
type heap struct {
	name  string
	count int64
	maker int
}

func (p *process) condition(h heap) int {
	if h.count > 1 {
		h.name = fmt.Sprintf("%d in %s", h.count, h.name)
	}
	c := p.Add(occurrence.Node{Name: fmt.Sprintf("%s[%d]", h.name, len(p.Nodes)-len(p.events)+1), At: occurrence.None})
	if h.maker != occurrence.None {
		p.Join(p.events[h.maker], c)
	}
	return c
}

func (p *process) take(slot int, count int64) {
	step := len(p.events) - 1
	for count > 0 && len(p.heaps[slot]) > 0 {
		oldest := &p.heaps[slot][0]
		part := heap{oldest.name, min(count, oldest.count), oldest.maker}
		if count, oldest.count = count-part.count, oldest.count-part.count; oldest.count == 0 {
			p.heaps[slot] = p.heaps[slot][1:]
		}
		if p.Join(p.condition(part), p.events[step]); part.maker != occurrence.None && !slices.Contains(p.causes[step], part.maker) {
			p.causes[step] = append(p.causes[step], part.maker)
		}
	}
}

func (p *process) give(slot int, name string, count int64) {
	if count > 0 {
		p.heaps[slot] = append(p.heaps[slot], heap{name, count, len(p.events) - 1})
	}
}

func newProcess(net *lang.Net, start statespace.Marking, steps []statespace.Step, moves []statespace.Move) *process {
	p := &process{net: net, heaps: make([][]heap, max(len(net.Places)+1, len(net.Tokens)))}
	p.Components = []occurrence.Component{{Name: "run", At: occurrence.None}}
	record := p.countedRecorder(start)
	if len(net.Tokens) > 0 {
		record = p.namedRecorder(start)
	}
	for i, step := range steps {
		e := p.Add(occurrence.Node{Name: fmt.Sprintf("%d. %s", i+1, moves[i].Step), IsEvent: true, At: occurrence.None})
		p.events, p.causes = append(p.events, e), append(p.causes, []int{})
		if record(step, moves[i]); len(p.Nodes[e].Pre) == 0 {
			p.Join(p.condition(heap{"ready", 1, occurrence.None}), e)
		}
		slices.Sort(p.causes[i])
	}
	for _, h := range slices.Concat(p.heaps...) {
		p.condition(h)
	}
	for i, e := range p.events {
		if len(p.Nodes[e].Post) == 0 {
			p.condition(heap{"done", 1, i})
		}
	}
	if len(p.Nodes) == 0 {
		p.condition(heap{"empty", 1, occurrence.None})
	}
	return p
}

// countedRecorder follows tokens first in, first out. Where their absence matters too, the count of
// the place is one condition. So is the history, if guards read it.
func (p *process) countedRecorder(start statespace.Marking) func(statespace.Step, statespace.Move) {
	if len(p.net.Tokens) > 0 {
		return nil
	}
	whole, history := map[int]bool{}, len(p.net.Places)
	for _, t := range p.net.Transitions {
		for _, arc := range t.Inhibit {
			whole[arc.Place] = true
		}
		for _, place := range t.Reset {
			whole[place] = true
		}
	}
	give := func(place int, count int64, m statespace.Marking) {
		name := p.net.Places[place].Name
		if whole[place] {
			held := statespace.Holding{}
			if i := slices.IndexFunc(m, func(h statespace.Holding) bool { return h.Place == name }); i >= 0 {
				held = m[i]
			}
			name, count = fmt.Sprintf("%s holds %d", name, held.Count), 1
		}
		p.give(place, name, count)
	}
	for i, place := range p.net.Places {
		whole[i] = whole[i] || place.Capacity > 0
		give(i, place.Tokens, start)
	}
	return func(step statespace.Step, move statespace.Move) {
		t := p.net.Transitions[step.Transition]
		takes, gives := map[int]int64{}, map[int]int64{}
		for _, arc := range t.In {
			takes[arc.Place] = arc.Weight
		}
		for _, arc := range t.Read {
			gives[arc.Place] = max(arc.Weight-takes[arc.Place], 0)
			takes[arc.Place] += gives[arc.Place]
		}
		places := slices.Clone(t.Reset)
		for _, arc := range t.Out {
			gives[arc.Place] += arc.Weight
		}
		for _, arc := range slices.Concat(t.In, t.Read, t.Inhibit, t.Out) {
			places = append(places, arc.Place)
		}
		slices.Sort(places)
		for _, place := range slices.Compact(places) {
			if whole[place] {
				takes[place] = 1
			}
			p.take(place, takes[place])
			give(place, gives[place], move.After)
		}
		if p.net.History != nil {
			p.take(history, 1)
			p.give(history, "history", 1)
		}
	}
}

// namedRecorder has a condition for each token in each place that it comes to.
func (p *process) namedRecorder(start statespace.Marking) func(statespace.Step, statespace.Move) {
	numbers := map[string]int{}
	for i, token := range p.net.Tokens {
		numbers[token.Name] = i
	}
	renew := func(m statespace.Marking, wanted func(token int) bool) {
		for _, h := range m {
			for _, name := range h.Tokens {
				if wanted(numbers[name]) {
					p.take(numbers[name], int64(min(len(p.events), 1)))
					p.give(numbers[name], name+" in "+h.Place, 1)
				}
			}
		}
	}
	renew(start, func(int) bool { return true })
	return func(step statespace.Step, move statespace.Move) {
		t, touched := p.net.Transitions[step.Transition], map[int]bool{}
		tokens := statespace.BoundTokens(p.net, step)
		for _, arc := range t.In {
			tokens = slices.Concat(tokens, arc.Tokens, arc.AbsentTokens)
			for _, bond := range arc.AbsentBonds {
				tokens = append(tokens, bond.A, bond.B)
			}
		}
		for _, token := range tokens {
			touched[token] = true
		}
		for _, transfer := range move.Transfers {
			for _, name := range transfer.Tokens {
				touched[numbers[name]] = true
			}
		}
		// A condition may read any token.
		renew(move.After, func(token int) bool { return touched[token] || t.When != nil || t.UndoWhen != nil })
	}
}
