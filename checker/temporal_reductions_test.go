package checker_test

import (
	"github.com/rpncheck/rpncheck/checker/internal/subformula"

	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/checker/internal/dying"
	"github.com/rpncheck/rpncheck/checker/internal/equation"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/onthefly"
	"github.com/rpncheck/rpncheck/checker/internal/question"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/simplification"
	"github.com/rpncheck/rpncheck/checker/internal/structural"
	"github.com/rpncheck/rpncheck/checker/internal/threshold"
	"github.com/rpncheck/rpncheck/checker/internal/walk"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/testkit/randomnet"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

// onRestated keeps a method from the formula that the user wrote.
type onRestated struct{ exhaustive.Method }

func (m onRestated) Offer(q question.Question) (schedule.Offer, bool) {
	return schedule.Offer{Kind: question.Search, Stage: schedule.Main}, q.State().Shadowed
}

var (
	simplifying     = subjectMethod{name: "simplification", Method: simplification.Method{}, helpers: []schedule.Method{onRestated{}}}
	temporalMethods = []subjectMethod{simplifying,
		{name: "CTL on the fly", Method: onthefly.CTL{}}, {name: "LTL on the fly", Method: onthefly.LTL{}}, {name: "terminal components", Method: onthefly.Live{}},
		{name: "deadlocks", Method: dying.Deadlock{}, helpers: []schedule.Method{onRestated{}}},
		{name: "nested reachability", Method: subformula.Nested{}, helpers: []schedule.Method{onRestated{}}},
		{name: "thresholds", Method: threshold.Method{}, helpers: []schedule.Method{onRestated{}}},
	}
	countingMethods = []subjectMethod{
		{name: "stubborn LTL", Method: onthefly.LTL{Stubborn: true}}, {name: "lassos", Method: walk.Lassos{}}, {name: "siphons", Method: dying.Siphon{}}, {name: "the token game", Method: walk.Method{}},
		{name: "shrinking", Method: structural.Method{}, helpers: []schedule.Method{onDerived{exhaustive.Method{}}}},
		{name: "bounds by algebra", Method: threshold.Method{}, helpers: []schedule.Method{equation.Method{}}},
	}
)

// temporalFormula nests some of the forms, in which @ stands for a part.
func temporalFormula(random *rand.Rand, forms []string, atom func() string, depth int) string {
	if depth == 0 || random.IntN(6) == 0 {
		return "(" + atom() + ")"
	}
	parts := strings.Split(forms[random.IntN(len(forms))], "@")
	for i := range parts[1:] {
		parts[i] += temporalFormula(random, forms, atom, depth-1)
	}
	return "(" + strings.Join(parts, "") + ")"
}

// temporalQuestions has formulas of each fragment that some reduction keeps, and the properties that they serve.
func temporalQuestions(seed uint64, net *petri.Net, atom func(*rand.Rand) string) (questions []randomnet.Question) {
	random := rand.New(rand.NewPCG(seed, 31))
	possibilities := []string{"not @", "@ and @", "@ or @", "@ -> @", "EF @", "AG @", "E[@ U @]"}
	branches := append([]string{"AF @", "EG @", "A[@ U @]"}, possibilities...)
	runs := []string{"not @", "@ and @", "@ or @", "@ -> @", "F @", "G @", "G F @", "F G @", "@ U @", "@ R @"}
	for _, fragment := range []struct {
		logic string
		forms []string
	}{{"ctl", possibilities}, {"ctl", branches}, {"ctl", append([]string{"EX @", "AX @"}, branches...)}, {"ltl", runs}, {"ltl", runs}, {"ltl", append([]string{"X @", "X @"}, runs...)}} {
		f := temporalFormula(random, fragment.forms, func() string { return atom(random) }, 2+random.IntN(2))
		questions = append(questions, randomnet.Question{Kind: fragment.logic, Text: fragment.logic + f})
	}
	place := func() string { return net.Places[random.IntN(len(net.Places))].Name }
	texts := []string{"live(" + net.Transitions[random.IntN(len(net.Transitions))].Name + ")", "bound(" + place() + ", " + place() + ")", "safe"}
	// These ask a question for each node.
	if len(net.Places)+len(net.Transitions) < 50 {
		texts = append(texts, "live", []string{"quasi-live", "stable-marking"}[random.IntN(2)])
	}
	for _, text := range texts {
		kind, _, _ := strings.Cut(text, "(")
		questions = append(questions, randomnet.Question{Kind: kind, Text: text})
	}
	return questions
}

// withLoops closes the processes of a net, so that it is often live.
func withLoops(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 32))
	text := "net loops: pt\nplace lock[0] = 1\nplace lock[1] = 1\nplace log\n"
	for process := range 2 + random.IntN(2) {
		length, held := 2+random.IntN(4), [2]bool{}
		text += fmt.Sprintf("place p[%d][0] = %d\n", process, 1+random.IntN(8)/7)
		for at := range length {
			arcs := fmt.Sprintf("in p[%d][%d]; out p[%[1]d][%[3]d]", process, at, (at+1)%length)
			for lock := range held {
				switch {
				case held[lock] && (at == length-1 || random.IntN(2) == 0):
					arcs, held[lock] = arcs+fmt.Sprintf("; out lock[%d]", lock), false
				case !held[lock] && at < length-1 && random.IntN(4) == 0:
					arcs, held[lock] = arcs+fmt.Sprintf("; in lock[%d]", lock), true
				case !held[lock] && random.IntN(12) == 0:
					arcs += fmt.Sprintf("; %s lock[%d]", []string{"read", "inhibit"}[random.IntN(2)], lock)
				}
			}
			text += fmt.Sprintf("place p[%d][%d]\ntransition t[%[1]d][%[2]d] { %s }\n", process, at, arcs)
			if held == [2]bool{} && !strings.Contains(arcs, "lock") && random.IntN(4) == 0 {
				text += fmt.Sprintf("transition u[%d][%d] { in p[%[1]d][%[2]d]; out %s }\n", process, at, []string{fmt.Sprintf("p[%d][0]", process), "log"}[random.IntN(4)/3])
			}
		}
	}
	return text
}

func TestTemporalMethodsKeepVerdictsOfPTNets(t *testing.T) {
	t.Parallel()
	seen, kinds := trial.Tally{}, trial.Tally{}
	write := func(seed uint64) string {
		return []func(uint64) string{randomnet.Processes, randomnet.PT, withLoops}[seed%3](seed / 3)
	}
	nets := trial.ForNets(t, 300, write, func(seed uint64, net *petri.Net) {
		marking := make([]int64, len(net.Places))
		a := newAgreement(t, seed%2*seed, net, petri.Forward, temporalQuestions(seed, net, func(random *rand.Rand) string {
			switch place := net.Places[random.IntN(len(net.Places))].Name; random.IntN(8) {
			case 0:
				return randomnet.PTFormula(random.Uint64(), net, marking)
			case 1:
				return "enabled(" + net.Transitions[random.IntN(len(net.Transitions))].Name + ")"
			default:
				return fmt.Sprintf("count(%s) %s %d", place, []string{">", "==", "<="}[random.IntN(3)], random.IntN(3)/2)
			}
		}))
		a.askPlainSearch()
		// Where the space is too large for a plain search, there is nothing to compare with.
		if slices.Contains(a.verdicts, "") && seed%16 != 0 {
			return
		}
		a.tryEveryKind(seen, kinds, slices.Concat(countingMethods, temporalMethods)...)
	})
	seen.Require(t, nets/20)
	kinds.Require(t, nets/10)
}

func TestTemporalMethodsKeepVerdictsOfOtherNets(t *testing.T) {
	t.Parallel()
	seen := trial.Tally{}
	write := func(seed uint64) string {
		if seed%4 == 0 {
			return randomnet.Timed(seed/4, 1)
		}
		return randomnet.Net(seed, randomnet.Mixed(seed/2))
	}
	nets := trial.ForNets(t, 200, write, func(seed uint64, net *petri.Net) {
		strategy := petri.Forward
		if net.Class == petri.Reversing {
			strategy = strategies[seed/7%5]
		}
		a := newAgreement(t, seed%3*seed, net, strategy, temporalQuestions(seed, net, func(random *rand.Rand) string {
			if net.Class == petri.Reversing {
				return randomnet.Formula(random.Uint64(), net, randomnet.Scope(random.IntN(3)))
			}
			return []string{"deadlock", "count(" + net.Places[random.IntN(len(net.Places))].Name + ") > 0"}[min(random.IntN(5), 1)]
		}))
		a.askPlainSearch()
		byStrategy := trial.Tally{}
		a.try(byStrategy, temporalMethods...)
		for name, count := range byStrategy {
			name, _, _ = strings.Cut(name, " under")
			seen.Note(name, count > 0)
		}
	})
	seen.Require(t, nets/20)
}

func TestManyAssumptionsDoNotMultiplyOut(t *testing.T) {
	const places = 25
	text, assumptions := "net ring: pt\nplace p[0] = 1\n", "true"
	for i := range places {
		text += fmt.Sprintf("place p[%d]\ntransition t[%[1]d] { in p[%[1]d]; out p[%d] }\n", i, (i+1)%places)
		assumptions += fmt.Sprintf(" and G (count(p[%d]) > 0 -> F count(p[%d]) > 0)", i, (i+1)%places)
	}
	net := trial.Must(unboxed.Parse("ring.rpn", []byte(text), lang.Options{}))
	for conclusion, want := range map[string]formula.Verdict{"G F count(p[3]) > 0": formula.Holds, "F G count(p[3]) == 0": formula.Fails} {
		for _, method := range []schedule.Method{exhaustive.Method{}, onthefly.LTL{}} {
			properties := trial.Properties(net, "ltl(("+assumptions+") -> "+conclusion+")")
			if got := trial.Must(checker.VerifyBy(t.Context(), []schedule.Method{method}, net, properties, checker.Options{}))[0]; got.Verdict != want {
				t.Errorf("%T: %s %v: %s", method, conclusion, got.Verdict, got.Reason)
			}
		}
	}
}

// Fusing start with each of the next two would take the choice before CTL can see that it is open.
func TestShrinkingLeavesAChoiceOpen(t *testing.T) {
	net := trial.Must(unboxed.Parse("choice.rpn", []byte(`net choice: pt
place idle = 1
place started, open, left, right, won, lost, never
transition start { in idle; out started, open }
transition goLeft { in open; out left }
transition goRight { in open; out right }
transition win { in left; out won }
transition lose { in right; out lost }
transition dead { in never; out won }
`), lang.Options{}))
	properties := trial.Properties(net, "ctl(EF (count(started) == 1 and EF count(won) == 1 and EF count(lost) == 1))")
	if got := trial.Must(checker.VerifyBy(t.Context(), shrinking.methods, net, properties, checker.Options{}))[0]; got.Verdict != formula.Holds {
		t.Errorf("%v: %s", got.Verdict, got.Reason)
	}
}
