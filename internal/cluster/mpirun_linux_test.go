package cluster_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// A launcher runs a build with MPI under Open MPI's mpirun, over the loopback device only.
type launcher struct{ binary string }

func newLauncher(t *testing.T) launcher {
	t.Helper()
	if version, err := exec.Command("mpirun", "--version").Output(); err != nil || !bytes.Contains(version, []byte("Open MPI")) ||
		exec.Command("pkg-config", "--exists", "mpi-c").Run() != nil {
		t.Skip("Open MPI is not installed with its headers, so nothing is run under mpirun")
	}
	l := launcher{filepath.Join(t.TempDir(), "rpncheck")}
	build := exec.Command("go", "build", "-tags", "mpi", "-o", l.binary, "../../cmd/rpncheck")
	build.Env = append(os.Environ(), "CGO_ENABLED=1")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return l
}

// command has no cluster if ranks is 0. A job that hangs is killed.
func (l launcher) command(t *testing.T, ranks int, args ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	if ranks == 0 {
		return exec.CommandContext(ctx, l.binary, args...)
	}
	flags := fmt.Sprintf("--quiet --oversubscribe --bind-to none --host localhost:%[1]d -n %[1]d --mca oob_tcp_if_include lo --mca btl_tcp_if_include lo "+
		"--mca pml ob1 --mca btl self,tcp --mca odls_base_sigkill_timeout 0", ranks)
	if os.Geteuid() == 0 {
		flags += " --allow-run-as-root"
	}
	return exec.CommandContext(ctx, "mpirun", slices.Concat(strings.Fields(flags), []string{l.binary}, args, []string{"--cluster"})...)
}

// An outcome is what must not depend on the ranks.
type outcome struct {
	Status                  int
	States, Edges, Markings int64
	Complete                bool
	Results                 []struct {
		Verdict string
		Value   int64
		// Only their number counts.
		Trace []step
	}
}

type step struct{}

func (*step) UnmarshalJSON([]byte) error { return nil }

func (l launcher) run(t *testing.T, ranks int, args ...string) (o outcome) {
	t.Helper()
	var stderr bytes.Buffer
	cmd := l.command(t, ranks, append(slices.Clip(args), "--json")...)
	cmd.Stderr = &stderr
	out, _ := cmd.Output() // The status says it all.
	if o.Status = cmd.ProcessState.ExitCode(); json.Unmarshal(out, &o) != nil || o.States == 0 && len(o.Results) == 0 {
		t.Fatalf("%d ranks, %v: status %d: %s%s", ranks, args, o.Status, out, &stderr)
	}
	return o
}

const models = "../../models/"

func TestUnderMpirun(t *testing.T) {
	l := newLauncher(t)
	t.Run("equals one process", l.testEquality)
	t.Run("resumes after a rank is killed", l.testKills)
	t.Run("resumes after its time limit", func(t *testing.T) {
		args := []string{"explore", models + "lines.rpn", "-D", "N=30", "--store", t.TempDir(), "--timeout", "1s"}
		if first, second := l.run(t, 3, args...), l.run(t, 2, args...); first.Status != 3 || second.Status != 3 || first.Complete {
			t.Errorf("got %+v and %+v", first, second)
		}
	})
}

func (l launcher) testEquality(t *testing.T) {
	for i, args := range [][]string{
		{"explore", models + "polymer.rpn", "-D", "N=10", "--memory", "1MB"},
		{"explore", models + "fischer.rpn", "-D", "N=4", "--reduced", "--scale"},
		{"verify", models + "lines.rpn", "-D", "N=10", "--no-reduce", "--strategy", "forward",
			"--prop", "deadlock-free", "--prop", "bound(y[2])", "--prop", "reversible", "--prop", "live", "--prop", "ctl(AF AG not initial)"},
	} {
		want := l.run(t, 0, args...)
		for _, ranks := range [][]int{{2, 5}, {1, 3}, {1, 2, 3, 5}}[i] {
			if got := l.run(t, ranks, args...); !reflect.DeepEqual(got, want) {
				t.Errorf("%d ranks, %v: got %+v, want %+v", ranks, args, got, want)
			}
		}
	}
}

// childrenOf returns the processes that one has started.
func childrenOf(pid int) (children []int) {
	lists, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/children", pid))
	for _, list := range lists {
		text, _ := os.ReadFile(list) // The process may have ended.
		for field := range strings.FieldsSeq(string(text)) {
			if child, err := strconv.Atoi(field); err == nil {
				children = append(children, child)
			}
		}
	}
	return children
}

// storedBytes is how far a job has come.
func storedBytes(dir string) (bytes int64) {
	files, _ := filepath.Glob(filepath.Join(dir, "*.states"))
	for _, file := range files {
		if info, err := os.Stat(file); err == nil {
			bytes += info.Size()
		}
	}
	return bytes
}

// kill starts a job, and kills one of its ranks once the store has so many bytes. It reports whether that ended the job.
func (l launcher) kill(t *testing.T, ranks, victim int, dir string, bytes int64, args ...string) bool {
	t.Helper()
	cmd, ended := l.command(t, ranks, args...), make(chan struct{})
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	go func() {
		_ = cmd.Wait() // The status says it all.
		close(ended)
	}()
	for killed := false; ; {
		select {
		case <-ended:
			return cmd.ProcessState.ExitCode() > 4
		case <-time.After(2 * time.Millisecond):
		}
		if children := childrenOf(cmd.Process.Pid); !killed && len(children) == ranks && storedBytes(dir) >= bytes {
			killed = syscall.Kill(children[victim], syscall.SIGKILL) == nil
		}
	}
}

func (l launcher) testKills(t *testing.T) {
	random, counts := rand.New(rand.NewPCG(20, 1)), []int{0, 1, 2, 3, 5}
	for _, args := range [][]string{
		{"explore", models + "polymer.rpn", "-D", "N=11"},
		{"verify", models + "lines.rpn", "-D", "N=11", "--no-reduce", "--strategy", "forward", "--prop", "deadlock-free"},
	} {
		dir := t.TempDir()
		want := l.run(t, 0, slices.Concat(args, []string{"--store", dir})...)
		whole := storedBytes(dir)
		for kills, tries := 0, 0; kills < 10; tries++ {
			if dir = t.TempDir(); tries == 20 {
				t.Fatalf("%v: only %d kills came in time", args, kills)
			}
			// The second kill falls into a job that is itself resuming.
			stored, choice := slices.Concat(args, []string{"--store", dir}), 0
			for half := range int64(2) {
				choice = 1 + (choice+random.IntN(3))%4
				if l.kill(t, counts[choice], random.IntN(counts[choice]), dir, (half*whole+random.Int64N(whole))/2, stored...) {
					kills++
				}
			}
			ranks := counts[(choice+1+random.IntN(4))%5]
			if got := l.run(t, ranks, stored...); !reflect.DeepEqual(got, want) {
				t.Fatalf("%v, resumed with %d ranks: got %+v, want %+v", args, ranks, got, want)
			}
		}
	}
}
