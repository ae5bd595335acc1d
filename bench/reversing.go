package main

import (
	"cmp"
	"fmt"
	"math/big"
	"runtime"
	"strings"
	"time"
)

// targetSize is the N at which the targets apply.
const targetSize = 14

// reversing explores two nets in causal order: lines, which SPIN can encode
// directly, and polymer, which has no independent parts to profit from.
func reversing(w *runner) error {
	n := cmp.Or(w.size, targetSize)
	flags := []string{"--strategy", "causal", "-D", fmt.Sprint("N=", n)}
	spin, err := w.spin(linesPromela(n), runtime.NumCPU())
	if err != nil {
		return err
	}
	if !spin.agreesRoughly(linesCounts(n)) {
		return fmt.Errorf("SPIN counts %+v in lines, want %+v", spin.counts, linesCounts(n))
	}
	lines, err := w.explore(linesCounts(n), "lines.rpn", flags...)
	if err != nil {
		return err
	}
	polymer, err := w.explore(polymerCounts(n), "polymer.rpn", flags...)
	if err != nil {
		return err
	}
	const oxygens = 4
	water, err := w.explore(waterCounts(oxygens), "water-scaled.rpn", "--strategy", "causal", "-D", fmt.Sprint("N=", oxygens))
	if err != nil {
		return err
	}
	// One run of a few milliseconds says more about the machine's mood than about the program.
	often := *w
	often.runs = max(w.runs, 20)
	small, err := often.onModel("verify", "erk.rpn")
	if err != nil {
		return err
	}

	printTable([]string{"Run", "States", "Edges", "Seconds", "Million edges a second", "Peak MB"},
		explorationRow(fmt.Sprintf("SPIN, lines N=%d", n), spin),
		explorationRow(fmt.Sprintf("rpncheck, lines N=%d", n), lines),
		explorationRow(fmt.Sprintf("rpncheck, polymer N=%d", n), polymer),
		explorationRow(fmt.Sprintf("rpncheck, water-scaled N=%d", oxygens), water))

	speedup := spin.wall.Seconds() / lines.wall.Seconds()
	rate := polymer.edgesPerSecond() / spin.edgesPerSecond()
	matching := water.edgesPerSecond() / polymer.edgesPerSecond()
	perState := float64(polymer.peakBytes) / float64(polymer.States)
	memory := []string{"polymer: peak bytes a state", fmt.Sprintf("%.1f", perState), "at most 64", yesOrNo(perState <= 64)}
	if polymer.peakBytes == 0 {
		memory[1], memory[3] = "not measured", "-"
	}
	printTable([]string{"Measure", "Result", fmt.Sprint("Target at N=", targetSize), "Met"},
		[]string{"lines: times as fast as SPIN", fmt.Sprintf("%.2f", speedup), "at least 3", yesOrNo(speedup >= 3)},
		[]string{"polymer: edges a second, over SPIN's on lines", fmt.Sprintf("%.2f", rate), "at least 1", yesOrNo(rate >= 1)},
		memory,
		[]string{"water: edges a second, over polymer's", fmt.Sprintf("%.2f", matching), "at least 0.2", yesOrNo(matching >= 0.2)},
		[]string{"verify erk.rpn, best of 20: milliseconds", fmt.Sprintf("%.1f", small.wall.Seconds()*1000), "under 20", yesOrNo(small.wall < 20*time.Millisecond)})
	return nil
}

func explorationRow(name string, e exploration) []string {
	return []string{
		name, fmt.Sprint(e.States), fmt.Sprint(e.Edges),
		seconds(e.wall), fmt.Sprintf("%.1f", e.edgesPerSecond()/1e6), e.peakMegabytes(),
	}
}

func yesOrNo(met bool) string {
	if met {
		return "yes"
	}
	return "no"
}

// linesPromela has the same graph as lines.rpn in causal order: each line counts from 0 to 2 and back.
func linesPromela(n int) string {
	var variables, steps strings.Builder
	for i := range n {
		fmt.Fprintf(&variables, "unsigned line%d : 2;\n", i)
		fmt.Fprintf(&steps, "  :: d_step { line%[1]d < 2 -> line%[1]d++ }\n  :: d_step { line%[1]d > 0 -> line%[1]d-- }\n", i)
	}
	return fmt.Sprintf("%sactive proctype lines() {\n  do\n%s  od\n}\n", &variables, &steps)
}

// linesCounts follows from each line having three states and four edges.
func linesCounts(n int) counts {
	others := int64(1)
	for range n - 1 {
		others *= 3
	}
	return counts{States: 3 * others, Edges: 4 * int64(n) * others}
}

// polymerCounts follows from a state being a forest of binary trees over n+1
// leaves. A link joins two neighbouring trees, and each link has its undo.
func polymerCounts(n int) counts {
	return counts{States: catalan(n + 1), Edges: 2 * (catalan(n+2) - 2*catalan(n+1))}
}

// waterCounts goes by how many oxygens have one hydrogen, have two, or have met in pairs,
// in one of four bindings. Hydrogens are told apart by the step that took them, and each
// molecule or pair has one undo.
func waterCounts(n int) (c counts) {
	factorial := func(n int) int64 { return new(big.Int).MulRange(1, int64(n)).Int64() }
	for pairs := 0; 2*pairs <= n; pairs++ {
		for two := 0; two+2*pairs <= n; two++ {
			for one := 0; one+two+2*pairs <= n; one++ {
				oxygens := factorial(n) / factorial(pairs) / factorial(two) / factorial(one) / factorial(n-one-two-2*pairs)
				states := oxygens << (2 * pairs) * (factorial(2*n) / factorial(2*n-one-2*two-4*pairs))
				c.States, c.Edges = c.States+states, c.Edges+2*states*int64(one+two+pairs)
			}
		}
	}
	return c
}

func catalan(n int) int64 {
	c := new(big.Int).Binomial(int64(2*n), int64(n))
	return c.Div(c, big.NewInt(int64(n+1))).Int64()
}
