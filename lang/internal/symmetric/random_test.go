package symmetric_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// The random nets carry their own meaning, on colours that are text: a tuple is "a,1".
type (
	assignment map[string]string
	tokens     map[string]int64
)

// An expr is a term as PNML, and its value.
type expr[T any] struct {
	xml   string
	value func(assignment) T
}

var (
	basics = map[string][]string{"C": {"a", "b", "c"}, "R": {"-1", "0"}, "B": {"false", "true"}, "H": {"low", "high"}}
	pairs  = map[string][2]string{"CR": {"C", "R"}, "CC": {"C", "C"}, "N": {"B", "CR"}}
	// variables are in the order of their declarations.
	variables = [][2]string{{"x", "C"}, {"y", "C"}, {"i", "R"}, {"f", "B"}, {"h", "H"}, {"w", "CR"}}
)

func op(name string, args ...string) string {
	tag, _, _ := strings.Cut(name, " ")
	return "<" + name + "><subterm>" + strings.Join(args, "</subterm><subterm>") + "</subterm></" + tag + ">"
}

func userSort(id string) string { return `<usersort declaration="` + id + `"/>` }
func named(id string) string    { return `<useroperator declaration="` + id + `"/>` }
func ref(id string) string      { return `<variable refvariable="` + id + `"/>` }
func number(n int) string {
	return fmt.Sprintf(`<numberconstant value="%d"><natural/></numberconstant>`, n)
}
func label(name, content string) string {
	return "<" + name + "><text>remark</text><structure>" + content + "</structure></" + name + ">"
}

func declarations() string {
	text := `<namedsort id="N"><productsort>` + userSort("B") + userSort("CR") + `</productsort></namedsort>
<namedsort id="C"><cyclicenumeration><feconstant id="a"/><feconstant id="b"/><feconstant id="c"/></cyclicenumeration></namedsort>
<namedsort id="R"><finiteintrange start="-1" end="0"/></namedsort><namedsort id="B"><bool/></namedsort>
<namedsort id="CR"><productsort>` + userSort("C") + userSort("R") + `</productsort></namedsort>
<namedsort id="CC"><productsort>` + userSort("C") + userSort("C") + `</productsort></namedsort>
<partition id="H">` + userSort("C") + `<partitionelement id="low">` + named("a") + named("c") + `</partitionelement><partitionelement id="high">` + named("b") + `</partitionelement></partition>
<namedoperator id="twice"><parameter><variabledecl id="z">` + userSort("C") + `</variabledecl></parameter><def>` + op("successor", op("successor", ref("z"))) + `</def></namedoperator>`
	for _, v := range variables {
		text += `<variabledecl id="` + v[0] + `">` + userSort(v[1]) + "</variabledecl>\n"
	}
	return label("declaration", "<declarations>"+text+"</declarations>")
}

func coloursOf(sort string) (all []string) {
	pair, isPair := pairs[sort]
	if !isPair {
		return basics[sort]
	}
	for _, a := range coloursOf(pair[0]) {
		for _, b := range coloursOf(pair[1]) {
			all = append(all, a+","+b)
		}
	}
	return all
}

type generator struct {
	*rand.Rand
	// allowed has the variables that terms may use.
	allowed [][2]string
}

func pick[T any](g generator, items ...T) T { return items[g.IntN(len(items))] }

func (g generator) colour(sort string, depth int) expr[string] {
	if v := pick(g, variables...); depth >= 0 {
		for range 6 {
			if v[1] == sort && slices.Contains(g.allowed, v) {
				return expr[string]{ref(v[0]), func(a assignment) string { return a[v[0]] }}
			}
			v = pick(g, variables...)
		}
	}
	if pair, isPair := pairs[sort]; isPair {
		l, r := g.colour(pair[0], depth), g.colour(pair[1], depth)
		return expr[string]{op("tuple", l.xml, r.xml), func(a assignment) string { return l.value(a) + "," + r.value(a) }}
	}
	switch deeper := depth > 0 && g.IntN(3) > 0; {
	case deeper && sort == "C":
		of, i := g.colour(sort, depth-1), g.IntN(3)
		return expr[string]{op([]string{"successor", "predecessor", `useroperator declaration="twice"`}[i], of.xml), func(a assignment) string {
			return basics[sort][(slices.Index(basics[sort], of.value(a))+min(i+1, 2))%3]
		}}
	case deeper && sort == "H":
		of := g.colour("C", depth-1)
		return expr[string]{op(`partitionelementof refpartition="H"`, of.xml), func(a assignment) string {
			return map[string]string{"a": "low", "b": "high", "c": "low"}[of.value(a)]
		}}
	case deeper && sort == "B":
		of := g.guard(depth - 1)
		return expr[string]{of.xml, func(a assignment) string { return fmt.Sprint(of.value(a)) }}
	}
	c := pick(g, basics[sort]...)
	xml := map[string]string{
		"C": named(c), "H": named(c), "B": `<booleanconstant value="` + c + `"/>`,
		"R": `<finiteintrangeconstant value="` + c + `"><finiteintrange start="-1" end="0"/></finiteintrangeconstant>`,
	}[sort]
	return expr[string]{xml, func(assignment) string { return c }}
}

// combine gives each colour of a sort the count that rule makes of its counts in two multisets.
func combine(xml, sort string, l, r expr[tokens], rule func(l, r int64) int64) expr[tokens] {
	return expr[tokens]{xml, func(a assignment) tokens {
		result, left, right := tokens{}, l.value(a), r.value(a)
		for _, c := range coloursOf(sort) {
			result[c] = rule(left[c], right[c])
		}
		return result
	}}
}

func (g generator) multiset(sort string, depth int) expr[tokens] {
	c := g.colour(sort, 2)
	one := expr[tokens]{c.xml, func(a assignment) tokens { return tokens{c.value(a): 1} }}
	if depth == 0 {
		return one
	}
	all, inner := "<all>"+userSort(sort)+"</all>", g.multiset(sort, depth-1)
	switch n := g.IntN(3); g.IntN(14) {
	case 0:
		return combine(all, sort, one, one, func(_, _ int64) int64 { return 1 })
	case 1:
		return combine(op("add", "<empty>"+userSort(sort)+"</empty>", inner.xml, one.xml), sort, inner, one, func(l, r int64) int64 { return l + r })
	case 2:
		return combine(op("subtract", op("add", all, inner.xml), one.xml), sort, inner, one, func(l, r int64) int64 { return 1 + l - r })
	case 3:
		return combine(op("scalarproduct", number(n), inner.xml), sort, inner, one, func(l, _ int64) int64 { return int64(n) * l })
	case 4:
		return combine(op("numberof", number(n), one.xml), sort, one, one, func(l, _ int64) int64 { return int64(n) * l })
	case 5, 6:
		if pair, isPair := pairs[sort]; isPair {
			l, r := g.multiset(pair[0], depth-1), g.multiset(pair[1], depth-1)
			return expr[tokens]{op("tuple", l.xml, r.xml), func(a assignment) tokens {
				result := tokens{}
				for left, m := range l.value(a) {
					for right, n := range r.value(a) {
						result[left+","+right] = m * n
					}
				}
				return result
			}}
		}
	}
	return one
}

func (g generator) guard(depth int) expr[bool] {
	if depth > 0 && g.IntN(2) == 0 {
		l, r, name := g.guard(depth-1), g.guard(depth-1), pick(g, "and", "and", "or", "imply", "not")
		if name == "not" {
			return expr[bool]{op(name, l.xml), func(a assignment) bool { return !l.value(a) }}
		}
		return expr[bool]{op(name, l.xml, r.xml), func(a assignment) bool {
			p, q := l.value(a), r.value(a)
			return map[string]bool{"and": p && q, "or": p || q, "imply": !p || q}[name]
		}}
	}
	if depth > 0 && g.IntN(3) == 0 {
		m, part, c := g.multiset("C", 1), g.multiset("C", 1), g.colour("C", 0)
		if g.IntN(2) == 0 {
			return expr[bool]{op("contains", m.xml, part.xml), func(a assignment) bool { return covers(m.value(a), part.value(a)) }}
		}
		return expr[bool]{op("lt", op("cardinalityof", m.xml, c.xml), op("cardinality", part.xml)), func(a assignment) bool {
			counts := part.value(a)
			return m.value(a)[c.value(a)] < counts["a"]+counts["b"]+counts["c"]
		}}
	}
	sort := pick(g, "C", "C", "R", "H", "CR")
	names := []string{"equality", "equality", "inequality"}
	if sort == "H" {
		names = append(names, "ltp", "gtp")
	} else if sort != "CR" {
		names = append(names, "lessthan", "lessthanorequal", "greaterthan", "greaterthanorequal")
	}
	l, r, name := g.colour(sort, 1), g.colour(sort, 1), pick(g, names...)
	return expr[bool]{op(name, l.xml, r.xml), func(a assignment) bool {
		d := slices.Index(coloursOf(sort), l.value(a)) - slices.Index(coloursOf(sort), r.value(a))
		return map[string]bool{
			"equality": d == 0, "inequality": d != 0, "ltp": d < 0, "gtp": d > 0,
			"lessthan": d < 0, "lessthanorequal": d <= 0, "greaterthan": d > 0, "greaterthanorequal": d >= 0,
		}[name]
	}}
}

func covers(m, part tokens) bool {
	for c, n := range part {
		if m[c] < n {
			return false
		}
	}
	return true
}

// A step is a transition in one binding. Its tokens are named as in p0(a,1).
type step struct {
	transition, name string
	arcs             map[string]tokens
}

type literalNet struct {
	xml                 string
	places, transitions []string
	initial             tokens
	// steps has every binding whose guard holds.
	steps []step
}

func addAt(sum tokens, place string, m tokens) {
	for c, n := range m {
		if n > 0 {
			sum[place+"("+c+")"] += n
		}
	}
}

func randomNet(seed uint64) literalNet {
	g, n := generator{Rand: rand.New(rand.NewPCG(seed, 1))}, literalNet{initial: tokens{}}
	var sorts []string
	for i := range 2 + g.IntN(2) {
		name, sort := fmt.Sprint("p", i), pick(g, "C", "C", "C", "R", "H", "CR", "CC", "N")
		n.places, sorts = append(n.places, name), append(sorts, sort)
		n.xml += `<place id="` + name + `">` + label("type", userSort(sort))
		if i == 0 || g.IntN(3) > 0 {
			m := g.multiset(sort, 2)
			n.xml += label("hlinitialMarking", m.xml)
			addAt(n.initial, name, m.value(nil))
		}
		n.xml += "</place>\n"
	}
	for i := range 1 + g.IntN(3) {
		g.allowed = [][2]string{variables[0], pick(g, variables...), pick(g, variables...)}
		n.addTransition(g, fmt.Sprint("t", i), sorts)
	}
	n.xml = `<pnml><net type="symmetricnet"><page>` + n.xml + "</page>" + declarations() + "</net></pnml>"
	return n
}

func (n *literalNet) addTransition(g generator, name string, sorts []string) {
	guard := expr[bool]{`<booleanconstant value="true"/>`, func(assignment) bool { return true }}
	if g.IntN(2) == 0 {
		guard = g.guard(2)
	}
	xml := `<transition id="` + name + `">` + label("condition", guard.xml) + "</transition>\n"
	kinds := []string{"in", "out"}
	if extra := pick(g, "", "", "in", "out", "read", "inhibitor"); extra != "" {
		kinds = append(kinds, extra)
	}
	places, terms := make([]string, len(kinds)), make([]expr[tokens], len(kinds))
	for i, kind := range kinds {
		p := g.IntN(len(sorts))
		places[i], terms[i] = n.places[p], g.multiset(sorts[p], g.IntN(3))
		ends := fmt.Sprintf(`source="%s" target="%s"`, places[i], name)
		if kind == "out" {
			ends = fmt.Sprintf(`source="%s" target="%s"`, name, places[i])
		} else if kind != "in" {
			ends += ` type="` + kind + `"`
		}
		xml += "<arc " + ends + ">" + label("hlinscription", terms[i].xml) + "</arc>\n"
	}
	n.xml, n.transitions = n.xml+xml, append(n.transitions, name)
	var bind func(rest [][2]string, a assignment, colours []string)
	bind = func(rest [][2]string, a assignment, colours []string) {
		switch {
		case len(rest) > 0 && !strings.Contains(xml, ref(rest[0][0])):
			bind(rest[1:], a, colours)
		case len(rest) > 0:
			for _, a[rest[0][0]] = range coloursOf(rest[0][1]) {
				bind(rest[1:], a, append(colours, a[rest[0][0]]))
			}
		case guard.value(a):
			s := step{name, strings.TrimSuffix(name+"("+strings.Join(colours, ",")+")", "()"), map[string]tokens{"in": {}, "out": {}, "read": {}, "inhibitor": {}}}
			for i, kind := range kinds {
				addAt(s.arcs[kind], places[i], terms[i].value(a))
			}
			n.steps = append(n.steps, s)
		}
	}
	bind(variables, assignment{}, nil)
}

// fire is the firing rule. It returns nil if the step is not enabled.
func (s step) fire(m tokens) tokens {
	if !covers(m, s.arcs["in"]) || !covers(m, s.arcs["read"]) {
		return nil
	}
	for c, n := range s.arcs["inhibitor"] {
		if m[c] >= n {
			return nil
		}
	}
	next := maps.Clone(m)
	for c, n := range s.arcs["out"] {
		next[c] += n
	}
	for c, n := range s.arcs["in"] {
		if next[c] -= n; next[c] == 0 {
			delete(next, c)
		}
	}
	return next
}
