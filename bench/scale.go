package main

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A step of these nets changes a few places, however large N is.
var longNets = []struct {
	name, class, text string
	// Their states and edges are so many times N, and so many more.
	states, edges [2]int64
}{
	{"Ring, place/transition", ": pt", `place p[0] = 1
for i in 0..N-1 { place p[i]
  transition t[i] { in p[i]; out p[(i+1)%N] } }`, [2]int64{1, 0}, [2]int64{1, 0}},
	{"Chain that leaves tokens behind", ": pt", `place p[0] = 1, lock = 1
for i in 0..N-1 { place p[i+1], done[i]
  transition t[i] { in p[i], lock; out p[i+1], done[i], lock } }`, [2]int64{1, 1}, [2]int64{1, 0}},
	{"Chain, reversing", "", `place p[0] = a
for i in 0..N-1 { place p[i+1]
  transition t[i] { in p[i]: a; out p[i+1]: a } }`, [2]int64{1, 1}, [2]int64{2, 0}},
	{"Chain, typed", "", `type A
token a: A
place p[0] = a
for i in 0..N-1 { place p[i+1]
  transition t[i](u: A) { in p[i]: u; out p[i+1]: u } }`, [2]int64{1, 1}, [2]int64{2, 0}},
	{"Ring, timed-arc", ": timed", `place p[0] = 1
for i in 0..N-1 { place p[i] invariant <= 1
  transition t[i] { in p[i]: [1,1]; out p[(i+1)%N] } }`, [2]int64{2, 0}, [2]int64{2, 0}},
	{"Chain, with guards on the history", ": pt", `place p[0] = 1
for i in 0..N-1 { place p[i+1]
  transition t[i] { in p[i]; out p[i+1]; when fired(t[i]) == 0 } }`, [2]int64{1, 1}, [2]int64{1, 0}},
	{"Chain, occurrence net", ": son", `for i in 0..N-1 { c[i] -> e[i] -> c[i+1] }`, [2]int64{1, 1}, [2]int64{1, 0}},
}

// ringsAndChains explores a long net of each class, and the same with ten times the steps.
func ringsAndChains(w *runner) error {
	size := int64(cmp.Or(w.size, 10_000))
	var rows [][]string
	for _, net := range longNets {
		if !strings.Contains(net.name, w.only) {
			continue
		}
		var runs []measurement
		for _, n := range []int64{size, 10 * size} {
			text := fmt.Sprintf("net long%s\nconst N = %d\n%s\n", net.class, n, net.text)
			if err := os.WriteFile(filepath.Join(w.dir, "long.rpn"), []byte(text), 0o600); err != nil {
				return err
			}
			m, err := w.fastest(w.rpncheck, "explore", "long.rpn", "--json")
			if err == nil {
				_, err = m.counted(counts{net.states[0]*n + net.states[1], net.edges[0]*n + net.edges[1]}, net.name)
			}
			if err != nil {
				return err
			}
			runs = append(runs, m)
		}
		small, large := runs[0], runs[1]
		rows = append(rows, []string{
			net.name, seconds(small.wall), small.peakMegabytes(), seconds(large.wall), large.peakMegabytes(),
			fmt.Sprintf("%.1f", large.wall.Seconds()/small.wall.Seconds()), fmt.Sprintf("%.1f", float64(large.peakBytes)/float64(max(small.peakBytes, 1))),
		})
	}
	printTable([]string{"Net", fmt.Sprint("N=", size, ", s"), "MB", fmt.Sprint("N=", 10*size, ", s"), "MB", "Times the time", "Times the memory"}, rows...)
	return nil
}
