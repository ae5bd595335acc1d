package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/rpncheck/rpncheck/bench/internal/contest"
)

// graphChecks times the checks that store the graph, against a plain exploration of the same net.
func graphChecks(w *runner) error {
	instance, err := w.kanban()
	if err != nil {
		return err
	}
	model, size, err := w.unpack(instance)
	if err != nil {
		return err
	}
	plain, err := w.exploreInstance(model, size, 2)
	if err != nil {
		return err
	}
	rows := [][]string{{"explore", seconds(plain.wall), "", "", "", ""}}
	for _, run := range []struct {
		examination string
		most        float64
	}{{"Liveness", 3}, {"CTLCardinality", 10}, {"CTLFireability", 10}} {
		agreed, err := instance.Answers(run.examination)
		if err != nil {
			return err
		}
		m, err := w.fastest(w.rpncheck, "mcc", filepath.Dir(model), "--examination", run.examination)
		if score := contest.ParseResults(string(m.output)).Score(agreed); err != nil || score.Wrong+score.Missing > 0 {
			return errors.Join(err, fmt.Errorf("%s: %+v", run.examination, score))
		}
		ratio, perEdge := m.wall.Seconds()/plain.wall.Seconds(), float64(m.peakBytes-plain.peakBytes)/float64(plain.Edges)
		rows = append(rows, []string{
			run.examination, seconds(m.wall), fmt.Sprintf("%.1f", ratio), fmt.Sprintf("%.1f", perEdge),
			fmt.Sprintf("%.0f times, 12 bytes", run.most), yesOrNo(ratio <= run.most && perEdge <= 12),
		})
	}
	printTable([]string{"Kanban-PT-00005", "Seconds", "Times explore", "More peak bytes an edge", "At most", "Met"}, rows...)
	return nil
}
