package main

import (
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/rpncheck/rpncheck/internal/testkit/ranks"
	"github.com/rpncheck/rpncheck/internal/volume"
)

// runRanks runs a command line on three ranks that are goroutines. The last has more arguments.
func runRanks(t *testing.T, args []string, more ...string) (output string, status exitStatus) {
	t.Helper()
	exchanges := ranks.New(3)
	var out strings.Builder
	var others sync.WaitGroup
	for rank, own := range [][]string{args, slices.Concat(args, more)} {
		others.Go(func() {
			if status := runRank(t.Context(), exchanges[rank+1], func() {}, own, &out, &out); status != statusDone {
				t.Errorf("rank %d has status %d", rank+1, status)
			}
		})
	}
	status = runRank(t.Context(), exchanges[0], func() {}, args, &out, &out)
	others.Wait()
	return out.String(), status
}

func TestRanksEndTogetherWithOneMessage(t *testing.T) {
	const lines = "../../models/lines.rpn"
	for _, c := range []struct {
		args, more string
		status     exitStatus
		text       string
	}{
		{"explore " + lines + " -D N=30", "--timeout 300ms", statusUnknown, "the time limit of 300ms ran out"},
		{"verify " + lines + " -D N=30 --no-reduce --prop deadlock-free --strategy forward", "--timeout 300ms", statusUnknown, "the time limit of 300ms ran out"},
		{"explore missing.rpn", "", statusBadInput, "missing.rpn"},
		{"explore " + lines + " --workers none", "", statusBadInput, "none"},
		{"verify " + lines + " --fair weak --prop ltl(G(F(initial)))", "", statusFails, "on rank 0 alone"},
		{"verify " + lines + " -D N=10 --no-reduce --prop reachable(1/(18-count(y[1])-count(y[2])-count(y[3])-count(y[4])-count(y[5])-count(y[6]))==5)", "", statusBadInput, "division by zero"},
	} {
		if got, status := runRanks(t, strings.Fields(c.args+" --cluster"), strings.Fields(c.more)...); status != c.status || strings.Count(got, c.text) != 1 {
			t.Errorf("%s: status %d:\n%s", c.args, status, got)
		}
	}
}

func TestAFullDiskOnOneRankEndsAll(t *testing.T) {
	realFree := volume.Free
	defer func() { volume.Free = realFree }()
	volume.Free = func(string) (uint64, error) { return 0, nil }
	got, status := runRanks(t, []string{"explore", "../../models/lines.rpn", "-D", "N=10", "--cluster"}, "--memory", "100KB")
	if status != statusMachine || strings.Count(got, "\n") != 1 || !strings.Contains(got, "on rank 2") || !strings.Contains(got, "make room") {
		t.Errorf("status %d:\n%s", status, got)
	}
}
