package scope

import (
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

// A nameSpace has the tokens, the places or the transitions of the net.
type nameSpace struct {
	has map[string]bool
	// families has the names with indices under each shorter name: cell[1][2] under cell and cell[1].
	families map[string][]string
}

// space is built on first use, by when the parts that a formula can name there have been read.
func (x *expander) space(at position) *nameSpace {
	key := at
	if x.setting == inGuard && at == asTransition {
		key = asName
	}
	if x.spaces[key] != nil {
		return x.spaces[key]
	}
	space := &nameSpace{has: map[string]bool{}, families: map[string][]string{}}
	switch net := x.Net; key {
	case asToken:
		for _, token := range net.Reversing.Tokens {
			space.add(token.Name, "")
		}
	case asPlace:
		for _, place := range net.Places {
			space.add(place.Name, place.Alias)
		}
	case asName:
		for _, label := range net.History.Labels {
			space.add(label, "")
		}
	default:
		space.addTransitions(net)
	}
	if x.spaces == nil {
		x.spaces = map[position]*nameSpace{}
	}
	x.spaces[key] = space
	return space
}

func (s *nameSpace) addTransitions(net *petri.Net) {
	if level := net.Occurrences; level != nil {
		for _, step := range level.Steps {
			for _, event := range level.Names(step.Events) {
				s.add(event, "")
			}
		}
	}
	for _, t := range net.Transitions {
		s.add(t.Name, t.Alias)
	}
}

func (s *nameSpace) add(name, alias string) {
	if s.has[name] {
		return
	}
	s.has[name], s.has[alias] = true, true
	for stem := name; strings.HasSuffix(stem, "]"); {
		open := strings.LastIndexByte(stem, '[')
		if _, err := strconv.ParseInt(stem[open+1:len(stem)-1], 10, 64); err != nil || open < 1 {
			break
		}
		stem = stem[:open]
		s.families[stem] = append(s.families[stem], name)
	}
}

func (x *expander) identifier(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	written := x.substitute(e, at, env)
	isVariable := written != nil
	if !isVariable {
		written = name(x.at(e, env), e.Text)
		written.Global = env.def != nil
	}
	if len(e.Args) > 0 && !x.failed {
		if written.Kind != syntax.Identifier {
			return x.fail(e, env, source.Show(e.Text)+" stands for "+source.Clip(written.String(), 40)+", which cannot have an index", "give the parameter another name")
		}
		written = x.indexed(written, e.Args, env)
	}
	switch {
	case x.failed:
		return nil
	case written.Kind != syntax.Identifier:
		return written
	case at == asPlace || at == asTransition:
		return x.family(written, at)
	case at == asValue && !isVariable:
		return x.value(e, written, env)
	}
	return written
}

// substitute returns what a variable stands for, less the indices that follow it. It returns nil if e is no variable there.
func (x *expander) substitute(e *syntax.Expr, at position, env *environment) *syntax.Expr {
	v := env.find(e.Text)
	if v == nil {
		return nil
	}
	holdsToken := at == asValue || at == asToken
	switch v.kind {
	case argument:
		if len(e.Args) > 0 && at != asToken {
			at = stemPosition(at)
		}
		if v.shown = x.expand(v.value, at, env.caller); v.shown == nil {
			return nil
		}
		return new(*v.shown)
	case counter:
		if len(e.Args) > 0 || at >= asToken && at < asName && x.space(at).has[e.Text] {
			return nil
		}
	case typedToken:
		if !holdsToken || len(e.Args) > 0 && x.space(asToken).families[e.Text] != nil {
			return nil
		}
	case local:
		if !holdsToken {
			return nil
		}
	default:
	}
	written := *v.value
	written.At, written.Args, written.Origin = x.at(e, env), slices.Clip(written.Args), nil
	return &written
}

// stemPosition is the position of a name that has yet to get its indices: neither a def nor a family.
func stemPosition(at position) position {
	if at == asValue {
		return asToken
	}
	return asName
}

// indexed returns a name with more indices, or a list of names if one of them is a range.
func (x *expander) indexed(stem *syntax.Expr, indices []*syntax.Expr, env *environment) *syntax.Expr {
	names, isRange := []*syntax.Expr{stem}, false
	for _, index := range indices {
		from, count := x.span(index, env)
		if isRange = isRange || index.IsRange(); index.IsRange() && len(names) > 0 {
			x.grown = true
			x.spend(min(count, maxParts+1) * uint64(len(names)))
		}
		if x.failed {
			return nil
		}
		var longer []*syntax.Expr
		for _, short := range names {
			for i := range count {
				long := *short
				long.Args, long.Origin = append(slices.Clip(long.Args), number(stem.At, from+int64(i))), nil
				longer = append(longer, &long)
			}
		}
		names = longer
	}
	if isRange {
		return operation(stem.At, list, names...)
	}
	return names[0]
}

// span returns the numbers of a range, or the one number of any other index. A count never wraps round.
func (x *expander) span(e *syntax.Expr, env *environment) (from int64, count uint64) {
	if !e.IsRange() {
		return x.integer(e, env), 1
	}
	from, to := x.integer(e.Args[0], env), x.integer(e.Args[1], env)
	if from > to {
		return from, 0
	}
	return from, min(uint64(to)-uint64(from), maxParts) + 1
}

func (x *expander) integer(e *syntax.Expr, env *environment) int64 {
	defer func(outer bool) { x.indexing = outer }(x.indexing)
	x.indexing = true
	written := x.expand(e, asValue, env.folding())
	if written == nil {
		return 0
	}
	value, ok := x.Integer(written)
	x.failed = !ok
	return value
}

// family returns the members of the family that a name stands for, unless something has that very name.
func (x *expander) family(written *syntax.Expr, at position) *syntax.Expr {
	text, _ := x.Name(written)
	space := x.space(at)
	members := space.families[text]
	if members == nil || space.has[text] {
		return written
	}
	if x.grown = true; !x.spend(uint64(len(members))) {
		return nil
	}
	all := operation(written.At, list)
	for _, member := range members {
		all.Args = append(all.Args, &syntax.Expr{Kind: syntax.Identifier, At: written.At, Text: member, Global: true, Origin: written.Origin})
	}
	return all
}

var atoms = []string{"true", "false", "deadlock", "stuck", "initial"}

// value reads a name that is no variable, where a number or a truth value stands.
func (x *expander) value(e, written *syntax.Expr, env *environment) *syntax.Expr {
	text, _ := x.Name(written)
	if def := x.Net.Source.Definitions[text]; def != nil && !x.isLocal(written) && (len(def.Parameters) == 0 || !x.meansSomethingElse(text)) {
		return x.use(def, e, nil, env)
	}
	if env.def == nil {
		return written
	}
	value, isConstant := x.Values[text]
	for _, loop := range env.round {
		if loop.Name == text {
			value, isConstant = loop.Value, true
		}
	}
	outside, isKnownOutside := x.LookUp(text)
	isLocal := slices.Contains(x.locals, text)
	switch {
	case isConstant && (isLocal || !isKnownOutside || outside != value):
		return number(written.At, value)
	case isConstant:
		written.Global = false
	case (isKnownOutside || isLocal && x.setting == inCondition) && (x.indexing || !x.meansSomethingElse(text)):
		return x.fail(e, env, "unknown name "+source.Show(text), "a def does not see the variables around its use; pass "+source.Show(text)+" as an argument")
	}
	return written
}

func (x *expander) meansSomethingElse(text string) bool {
	return slices.Contains(atoms, text) || x.space(asToken).has[text] || x.setting == inGuard && x.space(asTransition).has[text]
}

func (x *expander) isLocal(e *syntax.Expr) bool {
	if e.Kind != syntax.Identifier || e.Global || len(x.locals) == 0 {
		return false
	}
	text, _ := x.Name(e)
	return slices.Contains(x.locals, text)
}
