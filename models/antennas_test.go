package models_test

import (
	"fmt"
	"io/fs"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/models"
)

// A pair is the antennas that are on in one neighbourhood, and a selection has a pair for each.
type (
	pair      [2]int
	selection [2]pair
)

func (s selection) has(antenna int) bool {
	return slices.Contains(s[0][:], antenna) || slices.Contains(s[1][:], antenna)
}

// channels reads the vectors straight from the model's text.
func channels(t *testing.T, text string) (rows [][2]complex128) {
	for line := range strings.Lines(text) {
		if _, vector, ok := strings.Cut(strings.TrimSpace(line), "Antenna = ["); ok {
			var row [2]complex128
			for i, number := range strings.Split(strings.TrimSuffix(vector, "]"), ",") {
				var err error
				if row[i], err = strconv.ParseComplex(strings.ReplaceAll(number, " ", ""), 128); err != nil {
					t.Fatal(err)
				}
			}
			rows = append(rows, row)
		}
	}
	return rows
}

// capacity is equation 5.1 as printed, with the 2 by 2 determinant written out.
func capacity(rows [][2]complex128, s pair) float64 {
	const rho = 10
	entry := func(i, j int) complex128 {
		x, y := rows[s[i]], rows[s[j]]
		return rho * (x[0]*cmplx.Conj(y[0]) + x[1]*cmplx.Conj(y[1]))
	}
	return math.Log2(real((1+entry(0, 0))*(1+entry(1, 1)) - entry(0, 1)*entry(1, 0)))
}

func improvements(rows [][2]complex128, s selection) (better []selection) {
	for k, on := range s {
		for moved, kept := range []int{on[1], on[0]} {
			for to := max(on[moved]-2, 4*k); to <= min(on[moved]+2, 4*k+5); to++ {
				next := s
				if next[k] = (pair{min(to, kept), max(to, kept)}); !s.has(to) && capacity(rows, next[k]) > capacity(rows, on) {
					better = append(better, next)
				}
			}
		}
	}
	return better
}

func TestAntennasAgreeWithADirectSearch(t *testing.T) {
	rows := channels(t, string(trial.Must(fs.ReadFile(models.FS, "antennas.rpn"))))
	want := map[string]bool{}
	var optima []string
	switchedOn, switchedOff := make([]bool, len(rows)), make([]bool, len(rows))
	for seen, i := []selection{{{0, 1}, {7, 8}}}, 0; i < len(seen); i++ {
		s := seen[i]
		better := improvements(rows, s)
		if len(better) == 0 {
			optima = append(optima, fmt.Sprintf("(selected(0, %d, %d) and selected(1, %d, %d))", s[0][0], s[0][1], s[1][0], s[1][1]))
			want["reachable(deadlock and "+optima[len(optima)-1]+")"] = true
		}
		for _, next := range better {
			for a := range rows {
				switchedOn[a] = switchedOn[a] || next.has(a) && !s.has(a)
				switchedOff[a] = switchedOff[a] || s.has(a) && !next.has(a)
			}
			if !slices.Contains(seen, next) {
				seen = append(seen, next)
			}
		}
	}
	if len(rows) != 10 || len(optima) < 2 {
		t.Fatalf("%d antennas with the optima %v make no study", len(rows), optima)
	}
	want["invariant(deadlock -> "+strings.Join(optima, " or ")+")"] = true
	for a := range rows {
		want[fmt.Sprintf("siphon(site[%d])", a)] = !switchedOn[a]
		want[fmt.Sprintf("trap(site[%d])", a)] = !switchedOff[a]
	}
	net, texts := trial.Model("antennas.rpn", nil), slices.Sorted(maps.Keys(want))
	for i, result := range trial.Must(trial.Verify(t.Context(), net, trial.Properties(net, texts...), checker.Options{})) {
		if verdict := map[bool]formula.Verdict{true: formula.Holds, false: formula.Fails}[want[texts[i]]]; result.Verdict != verdict {
			t.Errorf("%s: %v, want %v", texts[i], result.Verdict, verdict)
		}
	}
}
