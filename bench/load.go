package main

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

var otherBinary = flag.String("beside", "", "beside, load: another rpncheck to time on the same files")

// Written out with N at size, each of these models takes about 7 MB.
var loopedModels = []struct {
	class string
	size  int
	text  string
}{
	{"place/transition", 100_000, `net ring: pt
place p[0] = 1
for i in 0..N-1 {
  place p[i]
  transition t[i] { in p[i]; out p[(i+1)%N] }
}`},
	{"reversing", 92_000, `net ring
place p[0] = a
for i in 0..N-1 {
  place p[i]
  transition t[i] { in p[i]: a; out p[(i+1)%N]: a }
}`},
	{"typed", 47_000, `net ring
type A, B
for i in 0..N-1 {
  token a[i]: A
  token b[i]: B
  place p[i] = a[i], b[i]
  transition t[i](u: A, v: B) { in p[i]: u, v; out p[(i+1)%N]: u-v }
}`},
	{"timed-arc", 48_000, `net ring: timed
place p[0] = 1
for i in 0..N-1 {
  place p[i] invariant <= 5
  place q[i]
  transition t[i] { in p[i]: [1,5]; transport q[i] -> q[(i+1)%N]: [0,3]; out p[(i+1)%N] }
}`},
	{"occurrence", 73_000, `net record: son
occurrence sender { for i in 0..N-1 { c[i] -> e[i] -> c[i+1] } }
occurrence receiver { for i in 0..N-1 { d[i] -> f[i] -> d[i+1] } }
for i in 0..N-1 { async e[i] -> f[i] }`},
}

// loadAndFormat times info and fmt on a large written-out net of each class.
func loadAndFormat(w *runner) error {
	header := []string{"Net", "File MB", "Command", "Seconds", "CPU seconds", "Peak MB"}
	if *otherBinary != "" {
		header = append(header, "Other: seconds", "CPU seconds", "Peak MB", "CPU ratio")
	}
	var rows [][]string
	for _, model := range loopedModels {
		size, err := w.writeOut(fmt.Sprintf("%s\nconst N = %d\n", model.text, cmp.Or(w.size, model.size)))
		if err != nil {
			return err
		}
		for _, args := range [][]string{{"info", "written.rpn"}, {"fmt", "unindented.rpn"}} {
			cells, err := w.timeBeside(args)
			if err != nil {
				return err
			}
			rows = append(rows, append([]string{model.class, fmt.Sprintf("%.1f", float64(size)/1e6), args[0]}, cells...))
		}
	}
	printTable(header, rows...)
	return nil
}

// writeOut makes written.rpn, whose size it returns. It also makes unindented.rpn, since fmt has less to do
// on a file that it need not change.
func (w *runner) writeOut(looped string) (size int, err error) {
	write := func(name string, text []byte) error { return os.WriteFile(filepath.Join(w.dir, name), text, 0o600) }
	if err := write("looped.rpn", []byte(looped)); err != nil {
		return 0, err
	}
	m, err := measure(w.dir, w.rpncheck, "convert", "looped.rpn", "--to", "rpn")
	if err == nil {
		err = write("written.rpn", m.output)
	}
	if err == nil {
		err = write("unindented.rpn", bytes.ReplaceAll(m.output, []byte("\n  "), []byte("\n")))
	}
	return len(m.output), err
}

// timeBeside times a command, and then the other binary, which must print the same.
func (w *runner) timeBeside(args []string) (cells []string, err error) {
	own, err := w.fastest(w.rpncheck, args...)
	if cells = []string{seconds(own.wall), seconds(own.cpu), own.peakMegabytes()}; err != nil || *otherBinary == "" {
		return cells, err
	}
	path, err := filepath.Abs(*otherBinary)
	if err != nil {
		return nil, err
	}
	other, err := w.fastest(path, args...)
	if err != nil {
		return nil, err
	}
	if !bytes.Equal(own.output, other.output) {
		return nil, fmt.Errorf("%s prints something else for %v", path, args)
	}
	return append(cells, seconds(other.wall), seconds(other.cpu), other.peakMegabytes(), fmt.Sprintf("%.1f", other.cpu.Seconds()/own.cpu.Seconds())), nil
}
