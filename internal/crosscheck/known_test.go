package crosscheck

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/play"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

const sharedFolder = "../../../shared/reversing"

func TestExpectedTable(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(sharedFolder, "expected.tsv"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the folder of shared nets is not beside the checkout")
	}
	rows := 0
	for _, line := range strings.Split(strings.TrimSpace(string(trial.Must(table, err))), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		text := trial.Must(os.ReadFile(filepath.Join(sharedFolder, cells[0])))
		rows++
		t.Run(cells[0]+"/"+cells[1], func(t *testing.T) {
			checkRow(t, trial.Must(unboxed.Parse(cells[0], text, lang.Options{})), cells)
		})
	}
	if rows == 0 {
		t.Error("the table has no rows")
	}
}

func checkRow(t *testing.T, net *petri.Net, cells []string) {
	number := func(column int) int64 {
		return trial.Must(strconv.ParseInt(strings.Replace(cells[column], "-", "0", 1), 10, 64))
	}
	rules := reference.Rules{Net: net}
	if err := rules.Strategy.UnmarshalText([]byte(cells[1])); err != nil {
		t.Fatal(err)
	}
	opts := search.Options{Strategy: rules.Strategy, MaxFires: int(number(2))}
	want := counts{number(3), number(4), number(5), cells[6] == "true"}
	wantDeadlock, wantDistance := cells[7] != "-", int(number(7))

	if got := engineCounts(trial.Must(trial.Explore(t.Context(), net, opts))); got != want {
		t.Errorf("engine: got %+v, want %+v", got, want)
	}
	result := trial.Must(trial.Verify(t.Context(), net, trial.Properties(net, "deadlock-free"), checker.Options{Options: opts}))[0]
	switch {
	case wantDeadlock && (result.Verdict != formula.Fails || len(result.Trace.Moves) != wantDistance):
		t.Errorf("engine: %v by %v, want a deadlock after %d steps", result.Verdict, result.Trace, wantDistance)
	case !wantDeadlock && want.complete && result.Verdict != formula.Holds:
		t.Errorf("engine: deadlock-free %v: %s", result.Verdict, result.Reason)
	case result.Verdict == formula.Fails && !rules.Deadlock(replay(t, rules, result.Trace)):
		t.Errorf("engine: %v does not end in a deadlock", result.Trace.Steps())
	}

	limit := 100_000
	if testing.Short() {
		limit = referenceLimit
	}
	space, ok := rules.Explore(opts.MaxFires, limit)
	if !ok && testing.Short() {
		t.Skip("too large for the reference in a short run")
	}
	if got := referenceCounts(rules.Strategy, space); got != want {
		t.Errorf("reference: got %+v, want %+v", got, want)
	}
	if distance, found := space.Distance(rules.Deadlock); found != wantDeadlock || distance != wantDistance {
		t.Errorf("reference: deadlock %v after %d steps, want %s", found, distance, cells[7])
	}
}

// The markings are those of section 3.3.1 of Psara's thesis. Its last four are
// garbled in print, and are completed here from its prose and Definition 19.
func TestERKPathway(t *testing.T) {
	net := trial.Model("erk.rpn", nil)
	rules := reference.Rules{Net: net, Strategy: petri.OutOfCausal}
	player := trial.Must(play.NewPlayer(net, petri.OutOfCausal))
	var trace []string
	for _, c := range []struct{ step, marking string }{
		{"a2", "r@R p@P e@E f-m@FM"},
		{"p1", "r@R e@E f-m@FMP m-p@FMP"},
		{"~a2", "r@R f@F e@E m-p@FMP"},
		{"c", "r@R f@F m-e@EMP m-p@EMP"},
		{"~p1", "r@R f@F p@P m-e@EMP"},
		{"p2", "r@R f@F m-e@MEP e-p@MEP"},
		{"~c", "r@R f@F m@M e-p@MEP"},
		{"a1", "m@M r-f@RF e-p@MEP"},
		{"b", "m@M r-f@FREP r-e@FREP e-p@FREP"},
		{"~a1", "m@M f@F r-e@FREP e-p@FREP"},
		{"~p2", "m@M f@F p@P r-e@FREP"},
		{"p3", "m@M f@F r-e@PRE p-r@PRE"},
		{"~b", "m@M f@F e@E p-r@PRE"},
		{"~p3", "m@M f@F e@E p@P r@R"},
	} {
		trace = append(trace, c.step)
		want := spellOut(c.marking)
		if got := describe(net, trial.Must(rules.Replay(trace))[len(trace)].Marking); got != want {
			t.Errorf("reference after %v: %s, want %s", trace, got, want)
		}
		if got := describeEngine(trial.Must(player.Play(c.step)).After); got != want {
			t.Errorf("engine after %v: %s, want %s", trace, got, want)
		}
	}
}

// spellOut adds the tokens that bonds imply, giving the form of describe.
func spellOut(marking string) string {
	var facts []string
	for _, fact := range strings.Fields(marking) {
		item, place, _ := strings.Cut(fact, "@")
		if a, b, isBond := strings.Cut(item, "-"); isBond {
			facts = append(facts, a+"@"+place, b+"@"+place, describeBond(a, b, place))
		} else {
			facts = append(facts, fact)
		}
	}
	slices.Sort(facts)
	return strings.Join(slices.Compact(facts), " ")
}
