package props

import (
	"fmt"
	"slices"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
)

const maxErrors = 20

// A resolver looks names up in a net and collects the errors.
type resolver struct {
	net                                            *petri.Net
	places, tokens, transitions, types, properties *namespace
	// resolved holds the model's properties that are done, by index.
	resolved map[int]formula.Property
	// forms is a field because resolving a form looks at the forms again.
	forms []form
	// logic is the kind of the property whose formula is being resolved.
	logic formula.Kind
	// inNumber is set inside a truth value that a number depends on.
	inNumber bool
	// origins, unless nil, collects how the parts of the formula were written.
	origins map[*formula.Formula]source.Origin
	// pairs counts the bonds that types and free( ) have stood for.
	pairs   int
	errors  lang.Diagnostics
	dropped bool
}

type namespace struct {
	noun  string
	names []string
	index map[string]int
	// coloured is nil unless the net is an unfolding.
	coloured map[string]petri.ColouredNode
}

func newNamespace[T any](noun string, items []T, nameOf func(T) string) *namespace {
	space := &namespace{noun: noun, index: make(map[string]int, len(items))}
	for i, item := range items {
		space.names = append(space.names, nameOf(item))
		space.index[nameOf(item)] = i
	}
	return space
}

func newResolver(net *petri.Net) *resolver {
	r := &resolver{
		net:         net,
		forms:       forms,
		places:      newNamespace("place", net.Places, func(p petri.Place) string { return p.Name }),
		tokens:      newNamespace("token", net.Reversing.Tokens, func(t petri.Token) string { return t.Name }),
		transitions: newNamespace("transition", net.Transitions, func(t petri.Transition) string { return t.Name }),
		types:       newNamespace("type", net.Reversing.Types, func(t petri.Type) string { return t.Name }),
		properties:  newNamespace("property", net.Source.Properties, func(p petri.PropertyLine) string { return p.Name }),
		resolved:    map[int]formula.Property{},
	}
	for i, place := range net.Places {
		r.places.addAlias(place.Alias, i)
	}
	for i, transition := range net.Transitions {
		r.transitions.addAlias(transition.Alias, i)
	}
	if net.Coloured != nil {
		r.places.addColoured(net.Coloured.Places)
		r.transitions.addColoured(net.Coloured.Transitions)
	}
	if level := net.Occurrences; level != nil {
		for i, step := range level.Steps {
			for _, event := range level.Names(step.Events) {
				r.transitions.addAlias(event, i)
			}
		}
	}
	return r
}

// addAlias gives way to a name, since names are what users are shown.
func (s *namespace) addAlias(alias string, index int) {
	if _, taken := s.index[alias]; !taken && alias != "" {
		s.index[alias] = index
		s.names = append(s.names, alias)
	}
}

func (r *resolver) reversing() bool { return r.net.Class == petri.Reversing }

// fail records an error and reports whether it was kept. A mistake inside a loop is kept once.
func (r *resolver) fail(term *petri.Term, message, hint string) bool {
	if r.dropped {
		return false
	}
	if term.Origin != nil && len(term.Origin.Values()) > 0 {
		message += " (" + source.ListValues(term.Origin.Values()) + ")"
	}
	d := term.Diagnose(message, hint)
	if slices.ContainsFunc(r.errors, func(e lang.Diagnostic) bool { return e.File == d.File && e.Line == d.Line && e.Column == d.Column }) {
		return false
	}
	if r.dropped = len(r.errors) == maxErrors; r.dropped {
		d = lang.Diagnostic{File: d.File, Message: "further errors are not shown"}
	}
	r.errors = append(r.errors, d)
	return !r.dropped
}

// failUnknown is fail with the near spelling of word, if there is one, in place of hint.
func (r *resolver) failUnknown(term *petri.Term, message, word string, candidates func() []string, hint string) {
	if !r.fail(term, message, hint) {
		return
	}
	if meant := foreignCallHint(word); meant != "" && term.Kind == petri.CallTerm {
		r.errors[len(r.errors)-1].Hint = meant
	} else if near, ok := petri.Nearest(word, candidates()); ok {
		if _, isForm := r.formNamed(near); !isForm {
			near = show(near)
		}
		r.errors[len(r.errors)-1].Hint = "did you mean " + near + "?"
	}
}

func (r *resolver) err() error {
	if len(r.errors) == 0 {
		return nil
	}
	return r.errors
}

// lookUp returns the index of what term names, or -1 after an error.
func (r *resolver) lookUp(space *namespace, term *petri.Term) int {
	if isList(term) {
		r.fail(term, "expected one "+space.noun+", found a range or a family", "use forall, exists or sum")
		return -1
	} else if !isName(term) {
		r.fail(term, "expected the name of a "+space.noun, "quote a name that holds brackets, spaces or operators")
		return -1
	}
	if index, ok := space.index[term.Text]; ok {
		return index
	}
	message := fmt.Sprintf("unknown %s %s", space.noun, show(term.Text))
	if other := r.spaceOf(term.Text); other != nil {
		r.fail(term, message, fmt.Sprintf("%s is a %s", show(term.Text), other.noun))
	} else {
		r.failUnknown(term, message, term.Text, func() []string { return space.names }, "")
	}
	return -1
}

// spaceOf returns the first kind of part of the net that has this name, or nil.
func (r *resolver) spaceOf(name string) *namespace {
	for _, space := range []*namespace{r.places, r.tokens, r.transitions} {
		if _, ok := space.index[name]; ok || space.coloured[name].Instances != nil {
			return space
		}
	}
	return nil
}

func show(name string) string { return clip(petri.Spell(name)) }

func clip(text string) string {
	if short := fmt.Sprintf("%.80s", text); short != text {
		return short + "..."
	}
	return text
}
