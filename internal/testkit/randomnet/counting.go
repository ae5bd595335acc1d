package randomnet

import (
	"math/rand/v2"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
)

// CountingQuestions returns questions that compare sums of fired(t), about a reversing or a place/transition net.
func CountingQuestions(seed uint64, net *petri.Net) (questions []Question) {
	w := formulaWriter{Rand: rand.New(rand.NewPCG(seed, 14)), net: net}
	for _, shape := range []string{
		"reachable(%s and %s)", "reachable(%s and %s and %s)", "invariant(%s)", "invariant(%s or %s)", "home(%s)",
		pick(w, "ctl(AG (%s -> EX %s))", "ctl(EF (%s and AX %s))", "ctl(EF (%s and AG %s))"),
		pick(w, "ctl(EG %s)", "ctl(AG AF %s)", "ctl(E[%s U %s])", "ctl(A[%s U %s])"),
		pick(w, "ltl(G F %s)", "ltl(F G %s)", "ltl(G (%s -> X %s))", "ltl(%s U %s)"),
	} {
		text := strings.Replace(shape, "%s", "("+w.firings()+")", 1)
		for strings.Contains(text, "%s") {
			other := pick(w, w.firings(), w.firings(), "count("+pick(w, net.Places...).Name+") > 0", "enabled("+pick(w, net.Transitions...).Name+")",
				pick(w, "stuck", "deadlock", "not deadlock", "initial"))
			text = strings.Replace(text, "%s", "("+other+")", 1)
		}
		kind, _, _ := strings.Cut(shape, "(")
		questions = append(questions, Question{kind, text})
	}
	return questions
}

func (w formulaWriter) firings() string {
	fired := func() string { return "fired(" + pick(w, w.net.Transitions...).Name + ")" }
	left := pick(w, fired(), fired(), fired()+" - "+fired(), fired()+" + "+fired(), "2 * "+fired()+" - "+fired(), "-"+fired()+" + 3")
	right := pick(w, "0", "1", "2", "3", fired(), fired()+" + 1", "count("+pick(w, w.net.Places...).Name+")")
	return left + pick(w, " == ", " != ", " < ", " <= ", " > ", " >= ") + right
}
