package models_test

import (
	"fmt"
	"io/fs"
	"math"
	"math/cmplx"
	"strconv"
	"strings"
	"testing"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/testkit/trial"
	"github.com/rpncheck/rpncheck/internal/testkit/unboxed"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

type selection [2]int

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
func capacity(rows [][2]complex128, s selection) float64 {
	const rho = 10
	entry := func(i, j int) complex128 {
		x, y := rows[s[i]], rows[s[j]]
		return rho * (x[0]*cmplx.Conj(y[0]) + x[1]*cmplx.Conj(y[1]))
	}
	return math.Log2(real((1+entry(0, 0))*(1+entry(1, 1)) - entry(0, 1)*entry(1, 0)))
}

func improvements(rows [][2]complex128, s selection) (better []selection) {
	for moved, kept := range []int{s[1], s[0]} {
		for _, step := range []int{1, 2, 6, 7} {
			to := (s[moved] + step) % 8
			if next := (selection{min(to, kept), max(to, kept)}); to != kept && capacity(rows, next) > capacity(rows, s) {
				better = append(better, next)
			}
		}
	}
	return better
}

func TestAntennasSettleInTheLocalOptima(t *testing.T) {
	text, err := fs.ReadFile(models.FS, "antennas.rpn")
	if err != nil {
		t.Fatal(err)
	}
	rows := channels(t, string(text))
	optima := map[selection]bool{}
	for open := []selection{{0, 1}}; len(open) > 0; open = open[1:] {
		better := improvements(rows, open[0])
		if open = append(open, better...); len(better) == 0 {
			optima[open[0]] = true
		}
	}
	if len(rows) != 8 || len(optima) < 2 {
		t.Fatalf("%d antennas with the optima %v make no study", len(rows), optima)
	}
	net, err := unboxed.Parse("antennas.rpn", text, lang.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for i := range rows {
		for j := range i {
			settles, err := unboxed.Property(net, fmt.Sprintf("reachable(deadlock and a[%d] in active and a[%d] in active)", j, i))
			if err != nil {
				t.Fatal(err)
			}
			results, err := trial.Verify(t.Context(), net, []formula.Property{settles}, checker.Options{})
			if want := map[bool]formula.Verdict{true: formula.Holds, false: formula.Fails}[optima[selection{j, i}]]; err != nil || results[0].Verdict != want {
				t.Errorf("antennas %d and %d: %+v, %v; want %v", j, i, results, err, want)
			}
		}
	}
}
