package main

import (
	"bytes"
	"fmt"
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

// copyOfFixture returns a store of format 1, which every later release must open.
func copyOfFixture(t *testing.T) (dir string, explore []string) {
	t.Helper()
	dir = t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/store-format-1")))
	return dir, []string{"explore", "testdata/nets/switches.rpn", "-D", "N=6", "--store", dir}
}

func TestStoreOfFormat1Opens(t *testing.T) {
	dir, explore := copyOfFixture(t)
	before := contentsOf(t, dir)
	var out strings.Builder
	// Six switches have 2^6 states, and each state has a step for every switch.
	if status := run(explore, &out, &out); status != 0 || !strings.Contains(out.String(), "64 states, 384 edges") {
		t.Errorf("status %d: %s", status, &out)
	}
	if !maps.Equal(before, contentsOf(t, dir)) {
		t.Error("the space was explored again")
	}
}

func TestRefusedStoresAreLeftAlone(t *testing.T) {
	refused := func(what, dir string, args []string, wantStatus exitStatus, wantText string) {
		t.Helper()
		before := contentsOf(t, dir)
		var out strings.Builder
		if status := run(args, &out, &out); status != wantStatus || !strings.Contains(out.String(), wantText) {
			t.Errorf("%s: status %d: %s", what, status, &out)
		}
		if !maps.Equal(before, contentsOf(t, dir)) {
			t.Errorf("%s: the folder changed", what)
		}
	}
	random := rand.New(rand.NewPCG(3, 4))
	sound := contentsOf(t, "testdata/store-format-1")
	for _, name := range slices.Sorted(maps.Keys(sound)) {
		for range 10 {
			at := random.IntN(len(sound[name]) - 1)
			flipped := []byte(sound[name])
			flipped[at] ^= 1
			for how, data := range map[string][]byte{"flipped": flipped, "cut": flipped[:at]} {
				dir, explore := copyOfFixture(t)
				must(t, os.WriteFile(filepath.Join(dir, name), data, 0o600))
				refused(fmt.Sprint(name, " ", how, " at ", at), dir, explore, 2, "is damaged")
			}
		}
	}

	dir, explore := copyOfFixture(t)
	refused("other constants", dir, slices.Replace(slices.Clone(explore), 3, 4, "N=5"), 2, "of another model")
	refused("another strategy", dir, slices.Concat(explore, []string{"--strategy", "forward"}), 2, "strategy causal, not forward")
	refused("another bound", dir, slices.Concat(explore, []string{"--max-fires", "3"}), 2, "without --max-fires")

	lock := flock.New(filepath.Join(dir, "rpncheck-store.lock"))
	must(t, lock.Lock())
	refused("a held lock", dir, explore, 4, "in use by another process")
	must(t, lock.Close())

	identity := filepath.Join(dir, "rpncheck-store.json")
	must(t, os.WriteFile(identity, []byte(`{"format":2}`), 0o600))
	refused("a newer format", dir, explore, 2, "has format 2")
	must(t, os.Remove(identity))
	refused("another folder", dir, explore, 2, "is not a store")
}
