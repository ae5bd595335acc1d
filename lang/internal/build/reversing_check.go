package build

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/source"
)

func (b *Reversing) placeAndLine(place int, at source.Pos) string {
	return fmt.Sprintf("%s (%s)", b.Places.Show(place), b.report.File.Cite(at))
}

// A route is the arcs of one transition that name one token.
type route struct {
	token   int
	in, out []use
}

func (b *Reversing) routesOf(uses *useSet) []route {
	routes := b.routes
	b.seen.reset()
	for _, u := range uses.keys {
		if !u.isToken() || u.role == Absent {
			continue
		}
		index, isNew := b.seen.add(u.what.A)
		if index == len(routes) {
			routes = append(routes, route{})
		}
		if r := &routes[index]; isNew {
			r.token, r.in, r.out = u.what.A, r.in[:0], r.out[:0]
		}
		if r := &routes[index]; u.role == Required {
			r.in = append(r.in, u)
		} else {
			r.out = append(r.out, u)
		}
	}
	b.routes = routes
	return routes[:len(b.seen.keys)]
}

// checkConservation makes sure that a transition neither makes, loses nor copies a token.
func (b *Reversing) checkConservation(name Mention, uses *useSet) {
	routes := b.routesOf(uses)
	if len(routes) > 0 && !slices.ContainsFunc(routes, func(r route) bool { return len(r.in) != 1 || len(r.out) != 1 }) {
		return
	}
	transition := source.Show(name.Text)
	if len(routes) == 0 {
		b.report.Errorf(name.At, "transition %s moves no token", transition).Hintf("name at least one token on an in arc and on an out arc")
	}
	where := func(arcs []use) string {
		parts := make([]string, len(arcs))
		for i, u := range arcs {
			parts[i] = b.placeAndLine(u.place, uses.at(u))
		}
		return source.List(parts, "and")
	}
	var lost []string
	for _, r := range routes {
		if len(r.out) == 0 {
			lost = append(lost, b.nameOf(r.token))
		}
	}
	for _, r := range routes {
		token := b.show(r.token)
		switch {
		case len(r.in) == 0:
			b.report.Errorf(uses.at(r.out[0]), "transition %s puts token %s in %s but takes it from nowhere", transition, token, where(r.out)).
				Hintf("tokens are never created: name %s on an in arc too", token).Suggest(b.nameOf(r.token), lost)
		case len(r.out) == 0:
			b.report.Errorf(uses.at(r.in[0]), "transition %s takes token %s from %s but puts it nowhere", transition, token, where(r.in)).
				Hintf("tokens are never destroyed: name %s on an out arc too", token)
		case len(r.in) > 1:
			b.report.Warnf(uses.at(r.in[1]), "transition %s can never fire: it needs token %s in %s at once", transition, token, where(r.in))
		}
		if len(r.out) > 1 {
			b.report.Errorf(uses.at(r.out[1]), "transition %s puts token %s in more than one place: %s", transition, token, where(r.out)).
				Hintf("tokens are never copied: keep %s on one out arc", token)
		}
	}
}

// warnOfIdleLabels finds labels of in arcs that are never met, or always.
func (b *Reversing) warnOfIdleLabels(written *Transition, uses *useSet) {
	transition, placed := written.Name.Text, b.Tokens.Names[:len(b.PutAt)]
	for _, l := range written.Labels {
		for _, name := range l.Chain {
			if l.Role == Produced || b.variable(name.Text) >= 0 || b.Tokens.Index[name.Text] < len(placed) {
				continue
			}
			format := "transition %s can never fire: token %s lies in no place"
			if l.Role == Absent {
				format = "transition %s asks for an absence that always holds: token %s lies in no place"
			}
			b.report.Warnf(name.At, format, source.Show(transition), source.Show(name.Text)).Suggest(name.Text, placed)
		}
	}
	for _, u := range uses.keys {
		if _, needed := uses.find(use{Required, u.place, u.what}); u.role != Absent || !needed {
			continue
		}
		what := "token " + b.show(u.what.A)
		if !u.isToken() {
			what = "bond " + b.show(u.what.A) + "-" + b.show(u.what.B)
		}
		b.report.Warnf(uses.at(u), "transition %s can never fire: it needs %s both present and absent in %s", source.Show(transition), what, b.Places.Show(u.place))
	}
}
