package symmetric

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// A namer hands out names that differ from each other and from those of the coloured nodes.
type namer map[string]bool

func (n namer) fresh(name string) string {
	for n[name] {
		name += "_"
	}
	n[name] = true
	return name
}

func (n namer) instance(node, name string) string {
	if name == node {
		return name
	}
	return n.fresh(name)
}

func colouredNode(name, alias string, sorts ...*sort) petri.ColouredNode {
	node := petri.ColouredNode{Name: name, Alias: alias}
	for _, s := range sorts {
		for _, leaf := range s.leaves() {
			if leaf != dots {
				node.Sorts = append(node.Sorts, petri.Sort{Name: leaf.name, Has: leaf.has})
			}
		}
	}
	return node
}

// write builds the net. A node without instances gets one under its own name, which is empty or dead,
// so that it is still there when the net is converted.
func (u *unfolder) write(net *petri.Net) {
	net.Coloured = &petri.ColouredNet{}
	builder, names := build.NewPT(u.report, net), namer{}
	for _, p := range u.places {
		names[p.Plain.Name] = true
	}
	numbers := make([]map[int64]int, len(u.places))
	for i, p := range u.places {
		numbers[i] = u.writePlace(builder, names, p)
	}
	never := len(net.Places)
	if slices.ContainsFunc(u.transitions, func(t *transition) bool { return len(t.bindings) == 0 }) {
		net.Places = append(net.Places, petri.Place{Name: names.fresh("never")})
	}
	names = namer{}
	for _, t := range u.transitions {
		names[t.Plain.Name] = true
	}
	for _, t := range u.transitions {
		var sorts []*sort
		for _, v := range t.variables {
			sorts = append(sorts, u.variables[v].sort)
		}
		node := colouredNode(t.Plain.Name, t.Plain.Alias, sorts...)
		add := func(name string) int {
			instance := petri.Transition{Name: names.instance(node.Name, name)}
			if name == node.Name {
				instance = t.Plain
			}
			node.Instances, net.Transitions = append(node.Instances, len(net.Transitions)), append(net.Transitions, instance)
			return len(net.Transitions) - 1
		}
		slices.SortFunc(t.bindings, func(a, b *binding) int { return slices.Compare(a.colours, b.colours) })
		for _, b := range t.bindings {
			if u.writeArcs(builder, add(u.stepName(t, b)), t, b, numbers); u.report.Failed() {
				return
			}
		}
		if len(t.bindings) == 0 {
			builder.Add(build.In, add(node.Name), never, 1, t.At)
		}
		net.Coloured.Transitions = append(net.Coloured.Transitions, node)
	}
}

// writePlace returns the place of each colour.
func (u *unfolder) writePlace(builder *build.PT, names namer, p *place) map[int64]int {
	net, node, numbers := builder.Net, colouredNode(p.Plain.Name, p.Plain.Alias, p.sort), make(map[int64]int, len(p.found))
	add := func(name string, tokens int64) {
		instance := petri.Place{Name: names.instance(node.Name, name)}
		if name == node.Name {
			instance = p.Plain
		}
		instance.Tokens = tokens
		builder.CheckCapacity(instance, p.At)
		node.Instances, net.Places = append(node.Instances, len(net.Places)), append(net.Places, instance)
	}
	for _, colour := range slices.Sorted(maps.Keys(p.found)) {
		u.report.Poll()
		numbers[colour] = len(net.Places)
		add(instanceName(node.Name, p.sort.spell(nil, colour)), p.initial.count(colour))
	}
	if len(p.found) == 0 {
		add(node.Name, 0)
	}
	net.Coloured.Places = append(net.Coloured.Places, node)
	return numbers
}

func (u *unfolder) writeArcs(builder *build.PT, instance int, t *transition, b *binding, numbers []map[int64]int) {
	u.report.Poll()
	for i, a := range t.arcs {
		if a.List == build.Reset {
			places := builder.Net.Coloured.Places[a.Place].Instances
			if u.arcCount += len(places); u.arcCount > maxArcs {
				u.refuse(a.At, "arcs", maxArcs)
				return
			}
			for _, p := range places {
				builder.Add(build.Reset, instance, p, 1, a.At)
			}
		}
		for _, it := range b.arcs[i] {
			// Only an inhibitor arc can have a colour that is never there.
			if p, occurs := numbers[a.Place][it.colour]; occurs {
				builder.Add(a.List, instance, p, it.count, a.At)
			}
		}
	}
}
