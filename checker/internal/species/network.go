package species

import (
	"context"
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/timeslice"
)

// A network is the species and reactions that can come about from the initial marking.
type network struct {
	ctx    context.Context
	source *petri.Net
	// classOf has the class of each token, and sizes the number of tokens in each class.
	classOf, sizes []int
	// listsBonds says that a bond between two named tokens must be on the arc (Definition 21.2).
	listsBonds bool
	species    []molecule
	numbers    map[string]int
	// holders has the species in a place that hold a token of a class.
	holders   map[[2]int][]int
	initial   map[int]int64
	reactions []reaction
	known     map[string]bool
	work      int
}

// A reaction takes and gives species, each as often as it lists it.
type reaction struct {
	transition int
	undo       bool
	in, out    []int
}

// Past these limits the network is given up.
const mostSpecies, mostReactions, mostWork = 5000, 20_000, 5_000_000

// generate returns nil if the network is too large. The named tokens are told apart from all others.
func generate(ctx context.Context, net *petri.Net, named []int, strategy petri.Strategy) *network {
	n := &network{ctx: ctx, source: net, numbers: map[string]int{}, holders: map[[2]int][]int{}, initial: map[int]int64{}, known: map[string]bool{}}
	n.classify(named)
	all := molecule{classes: n.classOf}
	for _, b := range net.Reversing.Bonds {
		all.bonds = append(all.bonds, bond(b.A, b.B))
	}
	parts, partOf := all.split()
	for token, part := range partOf {
		parts[part].place = net.Reversing.Tokens[token].Place
	}
	for _, part := range parts {
		if part.place != petri.Nowhere {
			n.initial[n.number(part)]++
		}
	}
	for before := -1; before < len(n.species); {
		before = len(n.species)
		for i := range net.Transitions {
			t := &net.Transitions[i]
			if n.match(i, false, t.In, t.Out); strategy == petri.Collective && !t.Reversing.Irreversible {
				n.match(i, true, t.Out, t.In)
			}
		}
		if n.tooLarge() {
			return nil
		}
	}
	// An undo in place takes the molecules just as its occurrence left them.
	for _, r := range n.reactions {
		if (strategy == petri.Backtrack || strategy == petri.Causal) && !net.Transitions[r.transition].Reversing.Irreversible {
			n.reactions = append(n.reactions, reaction{r.transition, true, r.out, r.in})
		}
	}
	return n
}

func (n *network) tooLarge() bool {
	if n.work++; n.work%1024 == 0 && timeslice.Poll(n.ctx) != nil {
		n.work = mostWork
	}
	return n.work >= mostWork || len(n.species) > mostSpecies || len(n.reactions) > mostReactions
}

func (n *network) classify(named []int) {
	tokens := len(n.source.Reversing.Tokens)
	n.classOf, n.sizes = make([]int, tokens), make([]int, tokens)
	alone := map[int]bool{}
	for _, token := range named {
		alone[token] = true
	}
	for _, t := range n.source.Transitions {
		for _, arc := range t.In {
			for _, term := range arc.Named.Tokens {
				alone[term] = true
			}
		}
		n.listsBonds = n.listsBonds || len(t.Reversing.Variables) > 0 || len(petri.BondsOnlyOn(t.In, t.Out)) > 0
	}
	for token := range n.classOf {
		n.classOf[token] = token
	}
	for _, kind := range n.source.Reversing.Types {
		alike := slices.DeleteFunc(slices.Clone(kind.Tokens), func(token int) bool { return alone[token] })
		for _, token := range alike {
			n.classOf[token] = alike[0]
		}
	}
	for _, class := range n.classOf {
		n.sizes[class]++
	}
}

func (n *network) number(m molecule) int {
	m = m.sorted()
	key := fmt.Sprint(m)
	number, known := n.numbers[key]
	if !known {
		number = len(n.species)
		n.numbers[key], n.species = number, append(n.species, m)
		for _, class := range slices.Compact(slices.Sorted(slices.Values(m.classes))) {
			n.holders[[2]int{m.place, class}] = append(n.holders[[2]int{m.place, class}], number)
		}
	}
	return number
}

func (n *network) net() *petri.Net {
	net := &petri.Net{Class: petri.PlaceTransition, Strategy: petri.Forward, Places: make([]petri.Place, len(n.species))}
	for i := range net.Places {
		net.Places[i] = petri.Place{Name: fmt.Sprint(i), Tokens: n.initial[i]}
	}
	arcs := func(species []int) (all []petri.Arc) {
		for i, place := range species {
			if i == 0 || place != species[i-1] {
				all = append(all, petri.Arc{Place: place})
			}
			all[len(all)-1].Weight++
		}
		return all
	}
	for i, r := range n.reactions {
		net.Transitions = append(net.Transitions, petri.Transition{Name: fmt.Sprint(i), In: arcs(r.in), Out: arcs(r.out)})
	}
	return net
}
