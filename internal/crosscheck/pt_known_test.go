package crosscheck

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/search"
	"github.com/rpncheck/rpncheck/internal/testkit/reference"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
)

const pnmlFolder = "../../../shared/pnml"

func TestExpectedPNMLTable(t *testing.T) {
	table, err := os.ReadFile(filepath.Join(pnmlFolder, "expected.tsv"))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("the folder of shared nets is not beside the checkout")
	}
	rows := strings.Split(strings.TrimSpace(string(trial.Must(table, err))), "\n")[1:]
	if len(rows) == 0 {
		t.Error("the table has no rows")
	}
	for _, row := range rows {
		cells := strings.Split(row, "\t")
		t.Run(cells[0], func(t *testing.T) {
			net, err := unboxed.Load(filepath.Join(pnmlFolder, cells[0]), lang.Options{})
			if err != nil {
				t.Fatal(err)
			}
			checkPNMLRow(t, net, cells)
		})
	}
}

func checkPNMLRow(t *testing.T, net *petri.Net, cells []string) {
	rules := reference.PT{Net: net}
	space := rules.Explore(5000)
	summary := trial.Must(trial.Explore(t.Context(), net, search.Options{}))
	checkPTSummary(t, rules, space, summary)
	got := []string{fmt.Sprint(len(net.Places)), fmt.Sprint(len(net.Transitions)), fmt.Sprint(summary.States), fmt.Sprint(summary.Edges)}
	if summary.Growth != nil {
		got[2], got[3] = "unbounded", "unbounded"
	}
	if !slices.Equal(got, cells[1:5]) {
		t.Errorf("places, transitions, states and edges are %v, want %v (%s)", got, cells[1:5], summary.Reason)
	}

	figures := map[string]int64{"tokens": 0, "dead_markings": 0, "markings_within_10_firings": 0}
	for _, count := range rules.Initial() {
		figures["tokens"] += count
	}
	for i, m := range space.Markings {
		if len(rules.Enabled(m)) == 0 {
			figures["dead_markings"]++
		}
		if space.Depths[i] <= 10 {
			figures["markings_within_10_firings"]++
		}
	}
	for _, note := range regexp.MustCompile(`(\w+)=(\d+)`).FindAllStringSubmatch(cells[5], -1) {
		if figure, counted := figures[note[1]]; counted && fmt.Sprint(figure) != note[2] {
			t.Errorf("%s is %d, want %s", note[1], figure, note[2])
		}
	}
}

// checkPTExpectations holds the expect lines of a bounded net against the reference.
func checkPTExpectations(t *testing.T, name string, net *petri.Net) {
	t.Helper()
	for _, e := range trial.Must(unboxed.Expectations(net)) {
		rules := reference.PT{Net: e.Net}
		space := rules.Explore(100_000)
		var met bool
		switch e.Subject {
		case formula.PropertyVerdict:
			goal, ifFound := askPT(rules, e.Property)
			_, found := space.Distance(goal)
			met = found == (e.Verdict == ifFound)
		case formula.PropertyValue:
			someMarking := func(op formula.Op) bool {
				compared := formula.Make(op, formula.Tokens(e.Property.Places...), formula.Constant(e.Count))
				_, found := space.Distance(func(m reference.Counts) bool { return rules.Holds(compared, m) })
				return found
			}
			met = e.Property.Kind == formula.Bound && someMarking(formula.Equal) && !someMarking(formula.Greater)
		case formula.EdgeCount:
			met = int64(space.Edges) == e.Count
		default:
			met = int64(len(space.Markings)) == e.Count
		}
		if !met || !space.Complete {
			t.Errorf("%s:%d: the reference does not confirm %s", name, e.Line, e.Text)
		}
	}
}
