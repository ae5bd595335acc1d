package main

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gofrs/flock"
)

// runBinary runs the command in a process of its own, and kills that after a while unless the while is 0.
func runBinary(t *testing.T, killAfter time.Duration, args ...string) (output string, status int) {
	t.Helper()
	var out bytes.Buffer
	cmd := exec.Command("rpncheck", args...)
	cmd.Stdout, cmd.Stderr = &out, &out
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	if killAfter > 0 {
		defer time.AfterFunc(killAfter, func() { _ = cmd.Process.Kill() }).Stop()
	}
	_ = cmd.Wait() // The status says it all.
	return out.String(), cmd.ProcessState.ExitCode()
}

func TestKilledRunsEndLikeUndisturbedOnes(t *testing.T) {
	const lines = "../../models/lines.rpn"
	commands := [][]string{
		{"explore", lines, "-D", "N=11", "--json"},
		{"explore", lines, "-D", "N=10", "--json", "--memory", "600KB"},
		{"verify", lines, "-D", "N=11", "--json", "--no-reduce", "--strategy", "forward", "--prop", "deadlock-free", "--prop", "reachable(count(y[2]) == 3)"},
		{"verify", lines, "-D", "N=10", "--json", "--no-reduce", "--prop", "live"},
		{"verify", lines, "-D", "N=10", "--json", "--no-reduce", "--prop", "ltl(G F initial)", "--prop", "ctl(AG EX true)"},
		{"explore", "testdata/nets/ring.rpn", "--json", "--max-fires", "2000"},
	}
	random := rand.New(rand.NewPCG(7, 50))
	for _, command := range commands {
		want, wantStatus := runBinary(t, 0, command...)
		start := time.Now()
		runBinary(t, 0, slices.Concat(command, []string{"--store", t.TempDir()})...)
		whole := time.Since(start)
		for kills := 0; kills < 10; {
			stored := slices.Concat(command, []string{"--store", t.TempDir()})
			// A second kill falls into a run that is itself resuming.
			for range 2 {
				if _, status := runBinary(t, time.Duration((0.05+0.95*random.Float64())*float64(whole)), stored...); status != wantStatus {
					kills++
				} else {
					whole = whole * 9 / 10
				}
			}
			for _, run := range []string{"resumed", "finished"} {
				if got, status := runBinary(t, 0, stored...); got != want || status != wantStatus {
					t.Fatalf("%v, %s: status %d and\n%s\nwant status %d and\n%s", command, run, status, got, wantStatus, want)
				}
			}
		}
	}
}

func contentsOf(t *testing.T, dir string) map[string]string {
	t.Helper()
	contents := map[string]string{}
	names, err := fs.Glob(os.DirFS(dir), "*")
	must(t, err)
	for _, name := range names {
		// Windows lets nobody read a file that is locked.
		if !strings.HasSuffix(name, ".lock") {
			data, err := os.ReadFile(filepath.Join(dir, name))
			must(t, err)
			contents[name] = string(data)
		}
	}
	return contents
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// fixtures has a store of format 1, and its model, for each way to pack states. Every later release must open them.
const fixtures = "testdata/store-format-1/"

func copyOfFixture(t *testing.T, name string) (dir string, explore []string) {
	t.Helper()
	dir = t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(fixtures+name)))
	models, err := filepath.Glob(fixtures + name + ".*")
	must(t, err)
	return dir, []string{"explore", models[0], "--max-fires", "2", "--store", dir}
}

func outputOf(t *testing.T, args []string) string {
	var out strings.Builder
	status := run(t.Context(), args, &out, &out)
	return fmt.Sprint(status, ": ", &out)
}

func TestStoresOfFormat1Open(t *testing.T) {
	for _, name := range []string{"switches", "bonds", "typed", "counted", "timed", "guarded", "tokens", "record", "project", "exchanged"} {
		dir, explore := copyOfFixture(t, name)
		before := contentsOf(t, dir)
		verify := slices.Concat([]string{"verify", "--no-reduce", "--prop", "ctl(EX AG EX true)", "--prop", "ltl(G F initial)"}, explore[1:])
		for _, command := range [][]string{explore, verify} {
			if got, want := outputOf(t, command), outputOf(t, command[:len(command)-2]); got != want || strings.HasPrefix(got, "2") {
				t.Errorf("%v: got status %s\nwithout the store, status %s", command, got, want)
			}
		}
		// Six switches have 2^6 states, and each state has a step for every switch.
		if got := outputOf(t, explore); name == "switches" && !strings.Contains(got, "64 states, 384 edges") {
			t.Error(got)
		}
		if !maps.Equal(before, contentsOf(t, dir)) {
			t.Errorf("%s was explored again", name)
		}
	}
}

// These were stopped early, two of them after their search had started again with wider fields.
func TestUnfinishedStoresOfFormat1GoOn(t *testing.T) {
	// The place low counts from 0 to 70 and high then to 40, or the guard remembers whether low ever rose.
	for name, want := range map[string]string{"restarted": "111 states", "restarted-guarded": "72 states", "long": "8 states"} {
		for _, killed := range []bool{false, true} {
			dir, explore := copyOfFixture(t, name)
			before := contentsOf(t, dir)
			if killed {
				// A kill may come after the identity and some new rows are written, and before the record is.
				outputOf(t, explore)
				for file, data := range before {
					if strings.HasPrefix(file, "search-") && strings.HasSuffix(file, ".json") {
						must(t, os.WriteFile(filepath.Join(dir, file), []byte(data), 0o600))
					}
				}
			}
			verify := slices.Concat([]string{"verify", "--no-reduce", "--prop", "ctl(EX AG EX true)", "--prop", "deadlock-free"}, explore[1:])
			for _, command := range [][]string{explore, explore, verify, verify} {
				if got, want := outputOf(t, command), outputOf(t, command[:len(command)-2]); got != want {
					t.Errorf("%v: got status %s\nwithout the store, status %s", command, got, want)
				}
			}
			after := contentsOf(t, dir)
			for file, data := range before {
				if strings.HasSuffix(file, ".states") && !strings.HasPrefix(after[file], data) {
					t.Errorf("%s: %s was written again", name, file)
				}
			}
			info := outputOf(t, []string{"store", "info", dir, "--json"})
			if got := outputOf(t, explore); !strings.Contains(got, "complete: "+want) || !strings.Contains(info, `"format": 2`) || !strings.Contains(info, `"complete": true`) {
				t.Errorf("%s: %s\n%s", name, got, info)
			}
		}
	}
}

// These have widened fields, shared states, and a part that two ranks wrote. Every later release must open them.
func TestUnfinishedStoresOfFormat2GoOn(t *testing.T) {
	for _, name := range []string{"widened", "long", "spread"} {
		dir, explore := copyOfFixture(t, "../store-format-2/"+name)
		// The trace goes back through every stored level.
		verify := slices.Concat([]string{"verify", "--no-reduce", "--prop", "deadlock-free", "--prop", "safe", "--prop", "ctl(EX AG EX true)"}, explore[1:])
		before := outputOf(t, []string{"store", "info", dir})
		for _, command := range [][]string{explore, slices.Delete(slices.Clone(verify), 6, 8), verify} {
			if got, want := outputOf(t, command), outputOf(t, command[:len(command)-2]); got != want || !strings.Contains(before, "unfinished") {
				t.Errorf("%v: got status %s\nwithout the store, status %s", command, got, want)
			}
		}
	}
}

func TestRefusedStoresAreLeftAlone(t *testing.T) {
	refused := func(what, dir string, args []string, wantStatus exitStatus, wantText string) {
		t.Helper()
		before := contentsOf(t, dir)
		var out strings.Builder
		if status := run(t.Context(), args, &out, &out); status != wantStatus || !strings.Contains(out.String(), wantText) {
			t.Errorf("%s: status %d: %s", what, status, &out)
		}
		if !maps.Equal(before, contentsOf(t, dir)) {
			t.Errorf("%s: the folder changed", what)
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	sound := contentsOf(t, fixtures+"switches")
	for _, name := range slices.Sorted(maps.Keys(sound)) {
		for range 10 {
			at := random.IntN(len(sound[name]) - 1)
			flipped := []byte(sound[name])
			flipped[at] ^= 1
			for how, data := range map[string][]byte{"flipped": flipped, "cut": flipped[:at]} {
				dir, explore := copyOfFixture(t, "switches")
				must(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
				refused(fmt.Sprint(name, " ", how, " at ", at), dir, explore, 2, "is damaged")
			}
		}
	}

	dir, explore := copyOfFixture(t, "switches")
	refused("other constants", dir, slices.Concat(explore, []string{"-D", "N=5"}), 2, "of another model")
	refused("another strategy", dir, slices.Concat(explore, []string{"--strategy", "forward"}), 2, "strategy causal, not forward")
	refused("another bound", dir, slices.Replace(slices.Clone(explore), 3, 4, "3"), 2, "with --max-fires 2")
	unbounded := t.TempDir()
	plain := []string{"explore", fixtures + "switches.rpn", "--store", unbounded}
	if status := run(t.Context(), plain, io.Discard, io.Discard); status != 0 {
		t.Fatalf("status %d", status)
	}
	refused("a bound where there was none", unbounded, slices.Concat(plain, []string{"--max-fires", "3"}), 2, "without --max-fires")

	lock := flock.New(filepath.Join(dir, "rpncheck-store.lock"))
	must(t, lock.Lock())
	refused("a held lock", dir, explore, 4, "in use by another process")
	must(t, lock.Close())

	identity := filepath.Join(dir, "rpncheck-store.json")
	must(t, os.WriteFile(identity, []byte(`{"format":3}`), 0o600))
	refused("a newer format", dir, explore, 2, "has format 3")
	must(t, os.Remove(identity))
	refused("another folder", dir, explore, 2, "is not a store")
}
