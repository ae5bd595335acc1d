package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"strconv"
	"strings"
)

// loopbackBytes is all that has been sent over the loopback device, headers included.
func loopbackBytes() (int64, error) {
	text, err := os.ReadFile("/sys/class/net/lo/statistics/tx_bytes")
	if err != nil {
		return 0, fmt.Errorf("the suite needs Linux to count bytes: %w", err)
	}
	return strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
}

// twoRanks explores each net with one process of two workers, and with two ranks of one worker that talk over TCP.
func twoRanks(w *runner) error {
	spread := w.executable("rpncheck-mpi")
	build := exec.Command("go", "build", "-tags", "mpi", "-o", spread, "github.com/rpncheck/rpncheck/cmd/rpncheck")
	build.Env = append(os.Environ(), "CGO_ENABLED=1")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building with Open MPI: %w\n%s", err, out)
	}
	mpirun := strings.Fields("--oversubscribe --bind-to none --host localhost:2 -n 2 --mca oob_tcp_if_include lo --mca btl_tcp_if_include lo --mca pml ob1 --mca btl self,tcp")
	if os.Geteuid() == 0 {
		mpirun = append(mpirun, "--allow-run-as-root")
	}
	loads, err := w.workloads(strings.Split(cmp.Or(w.set, "speed,large"), ",")...)
	if err != nil {
		return err
	}
	var rows [][]string
	for _, load := range loads {
		args := slices.Concat([]string{"explore", "--json"}, load.args)
		one, oneErr := w.fastest(w.rpncheck, slices.Concat(args, []string{"--workers", "2"})...)
		before, beforeErr := loopbackBytes()
		// The peak of mpirun is that of its largest rank.
		two, twoErr := w.fastest("mpirun", slices.Concat(mpirun, []string{spread}, args, []string{"--workers", "1", "--cluster"})...)
		after, afterErr := loopbackBytes()
		if err := cmp.Or(oneErr, beforeErr, twoErr, afterErr); err != nil {
			return err
		}
		_, oneErr = one.counted(load.want, load.name)
		if _, twoErr = two.counted(load.want, load.name); oneErr != nil || twoErr != nil {
			return errors.Join(oneErr, twoErr)
		}
		sent := float64(after-before) / float64(w.runs)
		rows = append(rows, []string{
			load.name, seconds(one.wall), seconds(two.wall), fmt.Sprintf("%.2f", two.wall.Seconds()/one.wall.Seconds()),
			one.peakMegabytes(), two.peakMegabytes(), fmt.Sprintf("%.0f%%", 100*float64(two.peakBytes)/float64(one.peakBytes)),
			fmt.Sprintf("%.1f", sent/float64(load.want.Edges)), fmt.Sprintf("%.1f", sent/float64(load.want.States)),
		})
	}
	printTable([]string{"Net", "One process, s", "Two ranks, s", "Times as long", "One process, MB", "Larger rank, MB", "Share", "Bytes sent an edge", "A state"}, rows...)
	return nil
}
