package main

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

var largeRuns = map[string][][]string{
	"SwimmingPool-PT-03":                   {nil, {"--memory", "256MB"}, {"--memory", "256MB", "--store", "run1"}},
	"SmallOperatingSystem-PT-MT0128DC0032": {nil, {"--memory", "512MB"}},
}

// beyondMemory explores nets whose states do not fit in the memory that they are given.
func beyondMemory(w *runner) error {
	instances, err := w.instances("large")
	if err != nil {
		return err
	}
	// Spilled states then land where they are counted.
	if err := os.Setenv("TMPDIR", w.dir); err != nil {
		return err
	}
	var rows [][]string
	for _, instance := range instances {
		model, size, err := w.unpack(instance)
		if err != nil {
			return err
		}
		for _, flags := range largeRuns[instance.Name] {
			stop := w.watchDisk()
			m, err := measure(w.dir, w.rpncheck, append([]string{"explore", model, "--json"}, flags...)...)
			disk := stop()
			if err == nil {
				_, err = m.counted(counts{size.States, size.Edges}, model)
			}
			if err != nil {
				return err
			}
			rows = append(rows, []string{instance.Name, fmt.Sprint(size.States), strings.Join(flags, " "), seconds(m.wall), m.peakMegabytes(), fmt.Sprint(disk / 1e6)})
		}
	}
	printTable([]string{"Net", "States", "Flags", "Seconds", "Peak MB", "Peak MB on disk"}, rows...)
	return nil
}

// watchDisk returns a function that ends the watch and says by how much the folder grew at most.
func (w *runner) watchDisk() (stop func() int64) {
	before, done, peak := bytesUnder(w.dir), make(chan struct{}), make(chan int64)
	go func() {
		for most := before; ; {
			select {
			case <-done:
				peak <- max(most, bytesUnder(w.dir)) - before
				return
			case <-time.After(250 * time.Millisecond):
				most = max(most, bytesUnder(w.dir))
			}
		}
	}()
	return func() int64 { close(done); return <-peak }
}

func bytesUnder(dir string) (bytes int64) {
	// Files come and go during the walk.
	_ = filepath.WalkDir(dir, func(_ string, entry fs.DirEntry, _ error) error {
		if info, err := entry.Info(); err == nil {
			bytes += allocatedBytes(info)
		}
		return nil
	})
	return bytes
}
