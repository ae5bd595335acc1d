// Package randomnet makes seeded random models and formulas for tests. They come
// as text, so that a failing test can print something that rpncheck reads.
package randomnet

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
)

// Features say what a net may contain.
type Features struct {
	// Without Cycles every forward run ends.
	Cycles       bool
	Breaking     bool
	Negatives    bool
	Irreversible bool
	// Variables gives the tokens two types with data. Conditions needs that.
	Variables, Conditions bool
	// Parts is the number of groups of tokens that share places but never meet. 0 means 1.
	Parts int
}

// Mixed returns features that go through every combination as the seed counts up.
func Mixed(seed uint64) Features {
	return Features{
		Cycles:       seed&1 != 0,
		Breaking:     seed&2 != 0,
		Negatives:    seed&4 != 0,
		Irreversible: seed&8 != 0,
		Variables:    seed%3 == 1 || seed%11 == 0,
		Conditions:   seed%3 == 1 && seed%7 < 4,
		Parts:        []int{1, 2, 1, 3, 1}[seed%5],
	}
}

// Net returns a well-formed reversing net. Arcs picked blindly would seldom be
// enabled, so each transition is fitted to a marking that earlier ones lead to.
func Net(seed uint64, features Features) string {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 0)), Features: features, places: 3}
	parts := max(features.Parts, 1)
	size := max(1, 4-parts)
	starts := make([]marking, parts)
	for i := range starts {
		starts[i] = g.start(2 + g.IntN(size+1))
	}
	for _, start := range starts {
		reached := []marking{start}
		for range size + g.IntN(size+1) {
			// Leaning towards recent markings makes long causal chains.
			from := reached[max(g.IntN(len(reached)), g.IntN(len(reached)))]
			reached = append(reached, g.transition(from))
		}
	}
	if features.Variables {
		g.text.WriteString("type T0, T1: int\n")
		for token := range g.tokens {
			fmt.Fprintf(&g.text, "token %s: T%d = %d\n", tokenName(token), token%2, token/4)
		}
	}
	var places []string
	for p := range g.places {
		places = append(places, fmt.Sprint("p", p))
	}
	return fmt.Sprintf("net random%d\nplace %s\n%s", seed, strings.Join(places, ", "), g.text.String())
}

type generator struct {
	*rand.Rand
	Features
	text                        strings.Builder
	places, tokens, transitions int
}

type bond struct{ a, b int }

func (b bond) String() string { return tokenName(b.a) + "-" + tokenName(b.b) }

func tokenName(token int) string { return string(rune('a' + token)) }

// A marking covers the tokens of one part.
type marking struct {
	place map[int]int
	bonds []bond
}

// arcs holds the items on one side of a transition, by place.
type arcs map[int][]string

func (a arcs) add(place int, item string) {
	if !slices.Contains(a[place], item) {
		a[place] = append(a[place], item)
	}
}

func (g *generator) write(format string, a arcs) {
	for _, place := range slices.Sorted(maps.Keys(a)) {
		fmt.Fprintf(&g.text, format, place, strings.Join(a[place], ", "))
	}
}

func (g *generator) percent(chance int) bool { return g.IntN(100) < chance }

func (g *generator) start(tokens int) marking {
	m, items := marking{place: map[int]int{}}, arcs{}
	for i := range tokens {
		token := g.tokens
		g.tokens++
		m.place[token] = g.IntN(2)
		if i > 0 && g.percent(25) {
			b := bond{token - 1 - g.IntN(i), token}
			m.place[token] = m.place[b.a]
			m.bonds = append(m.bonds, b)
			items.add(m.place[token], b.String())
		}
		items.add(m.place[token], tokenName(token))
	}
	g.write("place p%d = %s\n", items)
	return m
}

// transition writes a transition that fits the marking, and returns the marking after it.
func (g *generator) transition(from marking) marking {
	tokens := slices.Sorted(maps.Keys(from.place))
	g.Shuffle(len(tokens), func(i, j int) { tokens[i], tokens[j] = tokens[j], tokens[i] })
	named := tokens[:min(len(tokens), []int{1, 1, 2, 2, 2, 3}[g.IntN(6)])]
	slices.Sort(named)

	in, out := arcs{}, arcs{}
	highest := 0
	for _, token := range named {
		in.add(from.place[token], tokenName(token))
		highest = max(highest, from.place[token])
	}
	inBonds, outBonds, after := g.tradeBonds(from.bonds, named)
	for _, b := range inBonds {
		in.add(from.place[b.a], b.String())
	}
	if g.Negatives && g.percent(50) {
		g.forbid(in, from, named)
	}

	// A run must end if each step moves tokens to higher places, or adds a bond for good.
	anywhere := g.Cycles || !g.Breaking && len(after) > len(from.bonds) && g.percent(30)
	// Now and then overlook the bonds that are not on the arcs, and so try to tear a molecule.
	together := after
	if g.percent(10) {
		together = outBonds
	}
	next := marking{place: maps.Clone(from.place), bonds: after}
	target := map[int]int{}
	for _, token := range named {
		if _, chosen := target[token]; !chosen {
			place := highest + 1 + g.IntN(2)
			if anywhere {
				place = g.IntN(3)
			}
			g.places = max(g.places, place+1)
			for _, member := range molecule(token, together) {
				target[member] = place
			}
		}
		out.add(target[token], tokenName(token))
		for _, member := range molecule(token, after) {
			next.place[member] = target[token]
		}
	}
	for _, b := range outBonds {
		out.add(target[b.a], b.String())
	}

	fmt.Fprintf(&g.text, "transition t%d", g.transitions)
	g.transitions++
	g.generalise(named, in, out)
	g.write("  in p%d: %s\n", in)
	g.write("  out p%d: %s\n", out)
	if g.Irreversible && g.percent(40) {
		g.text.WriteString("  irreversible\n")
	}
	g.text.WriteString("}\n")
	return next
}

// generalise turns some named tokens into variables, and opens the block with any conditions.
func (g *generator) generalise(named []int, sides ...arcs) {
	var parameters []string
	subject := tokenName(named[0])
	for _, token := range named {
		if !g.Variables || g.percent(45) {
			continue
		}
		name := tokenName(token)
		subject, parameters = "v"+name, append(parameters, fmt.Sprintf("v%s: T%d", name, token%2))
		for _, side := range sides {
			for _, items := range side {
				for i, item := range items {
					items[i] = strings.ReplaceAll(item, name, "V"+strings.ToUpper(name))
				}
			}
		}
	}
	for _, side := range sides {
		for _, items := range side {
			for i, item := range items {
				items[i] = strings.ToLower(item)
			}
		}
	}
	var conditions string
	for _, keyword := range []string{"when", "undo when"} {
		if g.Conditions && g.percent(40) {
			place, other := g.IntN(g.places), tokenName(g.IntN(g.tokens))
			conditions += fmt.Sprintf("  %s %s\n", keyword, []string{
				subject + " == 0", subject + " >= some", fmt.Sprintf("not %s in p%d", other, place), fmt.Sprintf("some in p%d or %s > 0", place, subject),
				fmt.Sprintf("count(p%d, T1) <= 1", place), fmt.Sprintf("sum(p%d, T0) + %s@p%d <= %s", place, other, place, subject),
			}[g.IntN(6)])
		}
	}
	if strings.Contains(conditions, "some") {
		parameters = append(parameters, "some: T0")
	}
	if len(parameters) > 0 {
		g.text.WriteString("(" + strings.Join(parameters, ", ") + ")")
	}
	g.text.WriteString(" {\n" + conditions)
}

// tradeBonds decides, for each pair of named tokens, what the arcs say of their bond.
func (g *generator) tradeBonds(before []bond, named []int) (in, out, after []bond) {
	after = slices.Clone(before)
	for i, first := range named {
		for _, second := range named[i+1:] {
			b := bond{first, second}
			switch at := slices.Index(after, b); {
			case at < 0 && g.percent(55):
				out, after = append(out, b), append(after, b)
			case at >= 0 && g.Breaking && g.percent(70):
				in, after = append(in, b), slices.Delete(after, at, at+1)
			case at >= 0 && g.percent(70):
				in, out = append(in, b), append(out, b)
			}
		}
	}
	return in, out, after
}

// forbid adds a negative token, of any part, or a negative bond. Mostly it goes on
// an arc that exists, and sometimes on an arc of its own.
func (g *generator) forbid(in arcs, from marking, named []int) {
	place := from.place[named[g.IntN(len(named))]]
	if g.percent(25) {
		place = g.IntN(g.places)
	}
	other := g.IntN(g.tokens)
	switch {
	case slices.Contains(named, other):
	case g.percent(35):
		in.add(place, "!"+bond{named[0], other}.String())
	default:
		in.add(place, "!"+tokenName(other))
	}
}

func molecule(token int, bonds []bond) []int {
	members := []int{token}
	for i := 0; i < len(members); i++ {
		for _, b := range bonds {
			if other := b.a + b.b - members[i]; (b.a == members[i] || b.b == members[i]) && !slices.Contains(members, other) {
				members = append(members, other)
			}
		}
	}
	return members
}
