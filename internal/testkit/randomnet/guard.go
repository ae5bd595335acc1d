package randomnet

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// A Guard is the text of a when line over the labels a, b and c, and its meaning on a word.
type Guard struct {
	Text  string
	Holds func(word string) bool
}

// NewGuard mixes counting, temporal and first-order formulas. Only with hard set may it need whole histories.
func NewGuard(random *rand.Rand, depth int, hard bool) Guard {
	x, y, k := letter(random), letter(random), random.IntN(3)
	switch choice := random.IntN(8); {
	case choice < 2 && depth > 0:
		a, b := NewGuard(random, depth-1, hard), NewGuard(random, depth-1, hard)
		if choice == 0 {
			return Guard{"(" + a.Text + ") and (" + b.Text + ")", func(w string) bool { return a.Holds(w) && b.Holds(w) }}
		}
		return Guard{"(" + a.Text + ") -> (" + b.Text + ")", func(w string) bool { return !a.Holds(w) || b.Holds(w) }}
	case choice < 4:
		factor, relation := random.IntN(3), random.IntN(4)
		return Guard{fmt.Sprintf("fired(%s) %s %d * fired(%s) + %d", x, []string{"<", ">=", "==", "!="}[relation], factor, y, k), func(w string) bool {
			left, right := strings.Count(w, x), factor*strings.Count(w, y)+k
			return []bool{left < right, left >= right, left == right, left != right}[relation]
		}}
	case choice == 4:
		return Guard{fmt.Sprintf("(count u: label(u) == %s and (forall v: u < v -> label(v) != %s)) <= %d", x, y, k), func(w string) bool {
			return strings.Count(w[max(strings.LastIndex(w, y), 0):], x) <= k
		}}
	case choice == 5 && hard:
		return Guard{fmt.Sprintf("forall u: (count v: v <= u and label(v) == %s) <= (count v: v <= u and label(v) == %s) + %d", x, y, k), func(w string) bool {
			for end := range len(w) + 1 {
				if strings.Count(w[:end], x) > strings.Count(w[:end], y)+k {
					return false
				}
			}
			return true
		}}
	case choice == 5:
		return Guard{fmt.Sprintf("exists u, v: u != v and label(u) == label(v) and fired(%s) <= fired(%s)", x, y), func(w string) bool {
			return max(strings.Count(w, "a"), strings.Count(w, "b"), strings.Count(w, "c")) > 1 && strings.Count(w, x) <= strings.Count(w, y)
		}}
	}
	text, holds := pastFormula(random, 3)
	return Guard{"past(" + text + ")", func(w string) bool { return holds(w, len(w)-1) }}
}

func letter(random *rand.Rand) string { return string(rune('a' + random.IntN(3))) }

// pastFormula unrolls each operator by one event. Position -1 is the empty history.
func pastFormula(random *rand.Rand, depth int) (string, func(word string, at int) bool) {
	if depth == 0 || random.IntN(5) == 0 {
		x := letter(random)
		return x, func(w string, at int) bool { return at >= 0 && w[at:at+1] == x }
	}
	leftText, left := pastFormula(random, depth-1)
	rightText, right := pastFormula(random, depth-1)
	word := []string{"not", "yesterday", "once", "historically", "next", "eventually", "always", "or", "since", "until", "YS", "XU"}[random.IntN(12)]
	text, direction := word+" ("+rightText+")", -1
	if slices.Contains([]string{"or", "since", "until", "YS", "XU"}, word) {
		text = "(" + leftText + ") " + text
	}
	if slices.Contains([]string{"next", "eventually", "always", "until", "XU"}, word) {
		direction = 1
	}
	var holds func(w string, at int) bool
	holds = func(w string, at int) bool {
		step := at + direction
		more := step >= 0 && step < len(w)
		switch word {
		case "not":
			return !right(w, at)
		case "or":
			return left(w, at) || right(w, at)
		case "yesterday", "next":
			return more && right(w, step)
		case "once", "eventually":
			return right(w, at) || more && holds(w, step)
		case "historically", "always":
			return right(w, at) && (!more || holds(w, step))
		case "since", "until":
			return right(w, at) || left(w, at) && more && holds(w, step)
		}
		return more && (right(w, step) || left(w, step) && holds(w, step))
	}
	return text, holds
}

// Guarded writes a net of a class whose transitions each have a random guard, or none. Every
// transition also gets the extra lines, which may use the places fuel and log.
func Guarded(seed uint64, class, extra string, hard bool) (text string) {
	random := rand.New(rand.NewPCG(seed, 9))
	text = fmt.Sprintf("net random: %s\nplace fuel = 5, log = 1, p0 = 2, p1 = %d, p2 = 0\n", class, random.IntN(2))
	for t := range 4 {
		g := Guard{"true", func(string) bool { return true }}
		if random.IntN(3) > 0 {
			g = NewGuard(random, 1, hard)
		}
		text += fmt.Sprintf("transition t%d { label \"%c\"; in p%d; out p%d; when %s; %s }\n", t, 'a'+t%3, t%3, random.IntN(3), g.Text, extra)
	}
	return text
}
