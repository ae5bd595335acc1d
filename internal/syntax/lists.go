package syntax

import "slices"

// A replacer returns the names that take the place of one.
type replacer func(name *Expr) []*Expr

// MapLists returns a copy of a clause in which each name of a list is replaced by any number of names,
// each with what belonged to the one: its weight, its type or its `!`. It goes through them in the order of the text.
func MapLists(clause Clause, replace func(name *Expr) []*Expr) Clause {
	r := replacer(replace)
	switch c := clause.(type) {
	case *Place:
		return &Place{r.names(c.Names), r.items(c.Items)}
	case *Types:
		return &Types{r.names(c.Names), c.Data}
	case *Tokens:
		return &Tokens{r.names(c.Names), c.Type, c.Value}
	case *Transition:
		return &Transition{c.Name, r.parameters(c.Parameters)}
	case *In:
		return &In{c.Place, r.items(c.Items)}
	case *Out:
		return &Out{c.Place, r.items(c.Items)}
	case *CountedPlaces:
		return &CountedPlaces{mapList(r, c.Places, func(p *CountedPlace) **Expr { return &p.Name.Expr })}
	case *Take:
		return &Take{r.weights(c.List)}
	case *Give:
		return &Give{r.weights(c.List)}
	case *Read:
		return &Read{r.weights(c.List)}
	case *Inhibit:
		return &Inhibit{r.weights(c.List)}
	case *Final:
		return &Final{r.weights(c.List)}
	case *Reset:
		return &Reset{r.names(c.Places)}
	case *TimedTake:
		return &TimedTake{r.timedArcs(c.Arcs)}
	case *Transport:
		return &Transport{r.timedArcs(c.Arcs)}
	case *Chain:
		return r.chain(c)
	case *Knowledge:
		return r.knowledge(c)
	}
	return clause
}

// mapList copies each element once for each name that replaces its own.
func mapList[E any](r replacer, list []E, nameOf func(*E) **Expr) (mapped []E) {
	for _, element := range list {
		for _, name := range r(*nameOf(&element)) {
			*nameOf(&element) = name
			mapped = append(mapped, element)
		}
	}
	return mapped
}

func (r replacer) names(list []Name) []Name {
	return mapList(r, list, func(n *Name) **Expr { return &n.Expr })
}

func (r replacer) weights(list []Weighted) []Weighted {
	return mapList(r, list, func(w *Weighted) **Expr { return &w.Place.Expr })
}

func (r replacer) timedArcs(list []TimedArc) []TimedArc {
	return mapList(r, list, func(a *TimedArc) **Expr { return &a.From.Expr })
}

// items leaves chains of bonds as they are, since a list cannot stand at one end of a bond.
func (r replacer) items(list []Item) (mapped []Item) {
	for _, item := range list {
		if len(item.Chain) > 1 {
			mapped = append(mapped, item)
			continue
		}
		for _, name := range r(item.Chain[0].Expr) {
			mapped = append(mapped, Item{item.Absent, []Name{{name}}})
		}
	}
	return mapped
}

// parameters first gives each its type, which would be lost with a name that is replaced by none.
func (r replacer) parameters(list []Parameter) []Parameter {
	list = slices.Clone(list)
	for i := len(list) - 2; i >= 0; i-- {
		if list[i].Type == nil {
			list[i].Type = list[i+1].Type
		}
	}
	return mapList(r, list, func(p *Parameter) **Expr { return &p.Name.Expr })
}

func (r replacer) chain(c *Chain) *Chain {
	mapped := &Chain{Keyword: c.Keyword}
	for _, list := range c.Lists {
		mapped.Lists = append(mapped.Lists, mapList(r, list, func(name **Expr) **Expr { return name }))
	}
	return mapped
}

func (r replacer) knowledge(k *Knowledge) *Knowledge {
	mapped := &Knowledge{Keyword: k.Keyword, Event: k.Event}
	for _, item := range k.Items {
		if len(item) > 1 {
			mapped.Items = append(mapped.Items, item)
			continue
		}
		for _, name := range r(item[0]) {
			mapped.Items = append(mapped.Items, []*Expr{name})
		}
	}
	return mapped
}
