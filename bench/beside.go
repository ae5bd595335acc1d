package main

import (
	"errors"
	"fmt"
	"math"
	"strings"
)

// besideAnother explores the same nets with this rpncheck and another, in turns.
func besideAnother(w *runner) error {
	if *otherBinary == "" {
		return errors.New("name the other rpncheck with -beside")
	}
	loads, err := w.workloads("speed")
	if err != nil {
		return err
	}
	contestNets := len(loads)
	for _, model := range []struct {
		file string
		n    int
		want counts
	}{{"lines.rpn", 13, linesCounts(13)}, {"polymer.rpn", 13, polymerCounts(13)}, {"water-scaled.rpn", 3, waterCounts(3)}} {
		if !strings.Contains(model.file, w.only) {
			continue
		}
		// Written out, a model needs none of the newer syntax.
		plain := "plain-" + model.file
		if _, err := w.onModel("convert", model.file, "-D", fmt.Sprint("N=", model.n), "--to", "rpn", "-o", plain, "--force"); err != nil {
			return err
		}
		loads = append(loads, workload{fmt.Sprint(model.file, " N=", model.n), []string{plain}, model.want})
	}
	var rows [][]string
	var logs float64
	for i, load := range loads {
		var best [2]exploration
		for run := range 2 * w.runs {
			e, _, err := w.exploreOnce([]string{*otherBinary, w.rpncheck}[run%2], load)
			if err != nil {
				return err
			} else if run < 2 || e.wall < best[run%2].wall {
				best[run%2] = e
			}
		}
		ratio := best[0].wall.Seconds() / best[1].wall.Seconds()
		if i < contestNets {
			logs += math.Log(ratio)
		}
		rows = append(rows, []string{load.name, seconds(best[0].wall), seconds(best[1].wall), fmt.Sprintf("%.2f", ratio), best[0].peakMegabytes(), best[1].peakMegabytes()})
	}
	printTable([]string{"Net", "Other, s", "This, s", "Times as fast", "Other, MB", "This, MB"}, rows...)
	if contestNets > 0 {
		fmt.Printf("\nOn the contest's nets the geometric mean is %.2f.\n", math.Exp(logs/float64(contestNets)))
	}
	return nil
}
