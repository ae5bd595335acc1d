package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/rpncheck/rpncheck/internal/testkit/testdisk"
)

// readsGraph holds, so that status 1 is never right, and only the graph can show it.
const readsGraph = "ltl(G F count(y[1]) == 0 or F G count(y[1]) != 0)"

// With so little memory, the states go to Badger and the edges to their scratch file.
var (
	spillStates = []string{"explore", "../../models/lines.rpn", "-D", "N=7", "--memory", "100KB"}
	spillEdges  = []string{"verify", "../../models/lines.rpn", "-D", "N=8", "--memory", "2MB", "--no-reduce", "--prop", readsGraph}
	spillNone   = []string{"explore", "../../models/lines.rpn", "-D", "N=8"}
)

// A limitedRun is the real command in a process of its own, with its scratch data in dir.
type limitedRun struct {
	t      *testing.T
	cmd    *exec.Cmd
	output strings.Builder
	dir    string
}

// startLimited takes the arguments of ulimit, if any.
func startLimited(t *testing.T, limit, dir string, args []string) *limitedRun {
	t.Helper()
	script := `exec rpncheck "$@"`
	if limit != "" {
		script = "ulimit " + limit + " && " + script
	}
	// This only turns a hang into a failure.
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	r := &limitedRun{t: t, dir: dir, cmd: exec.CommandContext(ctx, "sh", slices.Concat([]string{"-c", script, "sh"}, args)...)}
	r.cmd.Env, r.cmd.Stdout, r.cmd.Stderr = append(os.Environ(), "TMPDIR="+dir), &r.output, &r.output
	must(t, r.cmd.Start())
	return r
}

// wait returns the status and the output, and checks that no scratch data is left.
func (r *limitedRun) wait() (status int, output string) {
	r.t.Helper()
	_ = r.cmd.Wait() // The status says it all.
	for _, pattern := range []string{"rpncheck-scratch-*", "*.partial"} {
		if left, _ := filepath.Glob(filepath.Join(r.dir, pattern)); len(left) > 0 {
			r.t.Errorf("%v left %v", r.cmd.Args, left)
		}
	}
	return r.cmd.ProcessState.ExitCode(), r.output.String()
}

func (r *limitedRun) wantShortage(cause string) {
	r.t.Helper()
	status, output := r.wait()
	if status != 4 || strings.Count(output, "\n") != 1 || !strings.Contains(output, cause) || !strings.HasSuffix(output, "run the command again\n") {
		r.t.Errorf("%v: want status 4 and one line about %q, got %d and\n%s", r.cmd.Args, cause, status, output)
	}
}

func inStore(args []string, dir string) []string {
	return slices.Concat(args, []string{"--store", dir})
}

// undisturbed returns a check that a store leads to the result of a run without it.
func undisturbed(t *testing.T, args []string) (resumes func(dir string)) {
	t.Helper()
	want, wantStatus := runBinary(t, 0, args...)
	if wantStatus != 0 && wantStatus != 3 {
		t.Fatalf("%v: status %d and\n%s", args, wantStatus, want)
	}
	return func(dir string) {
		t.Helper()
		if status, got := startLimited(t, "", dir, inStore(args, dir)).wait(); status != wantStatus || got != want {
			t.Errorf("%v resumed to status %d and\n%s\nwant\n%s", args, status, got, want)
		}
	}
}

func stopsAndResumes(t *testing.T, args []string, cause string, limits ...string) {
	t.Helper()
	resumes := undisturbed(t, args)
	for _, limit := range limits {
		dir := t.TempDir()
		startLimited(t, limit, dir, inStore(args, dir)).wantShortage(cause)
		resumes(dir)
	}
}

func TestShortageOfFileSize(t *testing.T) {
	t.Parallel()
	stopsAndResumes(t, spillStates, "ulimit -f", "-f 2000", "-f 200000")
	stopsAndResumes(t, spillNone, "ulimit -f", "-f 0", "-f 40")
	for _, args := range [][]string{spillStates, spillEdges} {
		startLimited(t, "-f 40", t.TempDir(), args).wantShortage("ulimit -f")
	}
}

func TestShortageOfDescriptors(t *testing.T) {
	t.Parallel()
	stopsAndResumes(t, spillStates, "ulimit -n", "-n 9", "-n 14", "-n 16")
	// Every limit up to the first that is enough must stop the run in good order.
	for _, args := range [][]string{spillStates, spillEdges} {
		for limit, status := 8, 4; status == 4; limit++ {
			var output string
			status, output = startLimited(t, fmt.Sprint("-n ", limit), t.TempDir(), args).wait()
			if status != 0 && (status != 4 || !strings.Contains(output, "ulimit -n") || limit > 32) {
				t.Fatalf("%v with %d files: status %d and\n%s", args, limit, status, output)
			}
		}
	}
}

// startingKB is the address space of this program, which is also the command, as it starts.
var startingKB = func() (pages int) {
	statm, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(statm), &pages)
	return pages * (os.Getpagesize() >> 10)
}()

func TestShortageOfAddressSpace(t *testing.T) {
	t.Parallel()
	if info, _ := debug.ReadBuildInfo(); startingKB == 0 || slices.Contains(info.Settings, debug.BuildSetting{Key: "CGO_ENABLED", Value: "1"}) {
		t.Skip("the address space that the command needs to start is known only with /proc and CGO_ENABLED=0")
	}
	limit := func(spareMB int) string { return fmt.Sprint("-v ", startingKB+spareMB<<10) }
	stopsAndResumes(t, spillStates, "ulimit -v", limit(160), limit(280))
	// Here the heap would meet the limit long before it met --memory.
	wide := filepath.Join(t.TempDir(), "wide.rpn")
	must(t, os.WriteFile(wide, []byte(wideNet), 0o600))
	startLimited(t, limit(160), t.TempDir(), []string{"explore", wide, "--memory", "8GB"}).wantShortage("ulimit -v")
}

// wideNet has two million states of 500 bytes.
const wideNet = `net ring: pt
const N = 2000
place p[0] = 2
for i in 0..N-1 {
  place p[i]
  transition t[i] { in p[i]; out p[(i+1)%N] }
}`

func TestShortageOfInodes(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{spillStates, spillEdges} {
		resumes := undisturbed(t, args)
		// Each file and folder in turn is the one too many.
		for free, status := 0, 4; status == 4; free++ {
			disk := testdisk.Mount(t, "size=64m,nr_inodes=32")
			dir := filepath.Join(disk.Dir, "store")
			disk.FillInodes(free)
			var output string
			status, output = startLimited(t, "", dir, inStore(args, dir)).wait()
			if status != 0 && (status != 4 || !strings.Contains(output, "inodes") || strings.Count(output, "\n") != 1 || free > 20) || status == 0 && free < 6 {
				t.Fatalf("%v with %d inodes: status %d and\n%s", args, free, status, output)
			}
			disk.Empty()
			resumes(dir)
		}
	}
}

func TestShortageOfBlocks(t *testing.T) {
	t.Parallel()
	for _, args := range [][]string{spillStates, spillEdges, spillNone} {
		resumes := undisturbed(t, args)
		for _, free := range []int64{0, 8 << 10, 32<<20 + 40<<10} {
			disk := testdisk.Mount(t, "size=48m")
			dir := filepath.Join(disk.Dir, "store")
			disk.FillBlocks(free)
			startLimited(t, "", dir, inStore(args, dir)).wantShortage("make room")
			disk.Empty()
			resumes(dir)
		}
	}
}

func TestShortageCausedByAnotherProgram(t *testing.T) {
	t.Parallel()
	for file, args := range map[string][]string{
		"*/*.vlog": {"explore", "../../models/lines.rpn", "-D", "N=13", "--memory", "600KB"},
		"graph":    {"verify", "../../models/lines.rpn", "-D", "N=12", "--memory", "2MB", "--no-reduce", "--prop", readsGraph},
	} {
		disk := testdisk.Mount(t, "size=64m")
		dir := filepath.Join(disk.Dir, "store")
		r := startLimited(t, "", dir, inStore(args, dir))
		// The run goes on in short steps, so that it cannot end unseen.
		for found := []string(nil); len(found) == 0; found, _ = filepath.Glob(filepath.Join(dir, "rpncheck-scratch-*", file)) {
			must(t, r.cmd.Process.Signal(syscall.SIGCONT))
			time.Sleep(time.Millisecond)
			must(t, r.cmd.Process.Signal(syscall.SIGSTOP))
			var state syscall.WaitStatus
			if _, err := syscall.Wait4(r.cmd.Process.Pid, &state, syscall.WUNTRACED, nil); err != nil || !state.Stopped() {
				t.Fatalf("%v ended before it wrote %s: %v", args, file, err)
			}
		}
		disk.FillBlocks(0)
		must(t, r.cmd.Process.Signal(syscall.SIGCONT))
		r.wantShortage("make room")
		disk.Empty()
		undisturbed(t, slices.Concat(args, []string{"--max-states", "10000"}))(dir)
	}
}

func TestADiskWithoutASizeIsNotFull(t *testing.T) {
	t.Parallel()
	undisturbed(t, spillStates)(testdisk.Mount(t, "size=0").Dir)
}
