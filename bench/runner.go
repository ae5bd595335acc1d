package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"time"

	"github.com/rpncheck/rpncheck/models"
)

// A runner measures programs in a temporary folder that holds a fresh build of rpncheck.
type runner struct {
	dir, rpncheck string
	runs, size    int
	// contest is the folder of instances; set and only choose among them.
	contest, set, only string
	examination        string
	nets               string
	verbose            bool
	timeout            time.Duration
}

// A measurement is one run of a whole process.
type measurement struct {
	// cpu is user and system time.
	wall, cpu time.Duration
	// peakBytes is the peak resident set, or 0 where the system does not tell.
	peakBytes int64
	output    []byte
}

func (m measurement) peakMegabytes() string {
	if m.peakBytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f", float64(m.peakBytes)/1e6)
}

type counts struct {
	States int64 `json:"states"`
	Edges  int64 `json:"edges"`
}

// An exploration is a measured run through a whole state space.
type exploration struct {
	measurement
	counts
}

func (e exploration) edgesPerSecond() float64 { return float64(e.Edges) / e.wall.Seconds() }

func (w *runner) executable(name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(w.dir, name)
}

// buildRpncheck links it statically, as a release is.
func (w *runner) buildRpncheck() error {
	if err := os.Setenv("CGO_ENABLED", "0"); err != nil {
		return err
	}
	w.rpncheck = w.executable("rpncheck")
	_, err := measure("", "go", "build", "-o", w.rpncheck, "github.com/rpncheck/rpncheck/cmd/rpncheck")
	return err
}

func measure(dir, program string, args ...string) (measurement, error) {
	var stdout, stderr bytes.Buffer
	cmd := exec.Command(program, args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, &stdout, &stderr
	start := time.Now()
	err := cmd.Run()
	m := measurement{wall: time.Since(start), output: stdout.Bytes()}
	if err != nil {
		return m, fmt.Errorf("%s: %w\n%s%s", cmd, err, &stdout, &stderr)
	}
	m.peakBytes, m.cpu = peakBytes(cmd.ProcessState), cmd.ProcessState.UserTime()+cmd.ProcessState.SystemTime()
	return m, nil
}

// fastest runs a program in the folder several times and keeps the fastest run.
func (w *runner) fastest(program string, args ...string) (measurement, error) {
	var best measurement
	for i := range w.runs {
		m, err := measure(w.dir, program, args...)
		if err != nil {
			return measurement{}, err
		}
		if i == 0 || m.wall < best.wall {
			best = m
		}
	}
	return best, nil
}

// copyModel puts a model of the library in the folder.
func (w *runner) copyModel(model string) error {
	text, err := fs.ReadFile(models.FS, model)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(w.dir, model), text, 0o600)
}

// onModel times a command of rpncheck on a model of the library.
func (w *runner) onModel(command, model string, flags ...string) (measurement, error) {
	if err := w.copyModel(model); err != nil {
		return measurement{}, err
	}
	return w.fastest(w.rpncheck, append([]string{command, model}, flags...)...)
}

// explore times a full exploration, which must give the wanted counts.
func (w *runner) explore(want counts, model string, flags ...string) (exploration, error) {
	m, err := w.onModel("explore", model, append(flags, "--json")...)
	if err != nil {
		return exploration{}, err
	}
	return m.counted(want, model)
}

// counted reads the output of explore --json, which must have the wanted counts.
func (m measurement) counted(want counts, model string) (exploration, error) {
	e := exploration{measurement: m}
	if err := json.Unmarshal(m.output, &e.counts); err != nil {
		return e, fmt.Errorf("reading the counts of %s: %w", model, err)
	}
	if e.counts != want {
		return e, fmt.Errorf("rpncheck counts %+v in %s, want %+v", e.counts, model, want)
	}
	return e, nil
}
