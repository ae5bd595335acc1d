package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/rpncheck/rpncheck/bench/internal/contest"
)

// A fieldQuestion is one formula of one instance, or one global property.
type fieldQuestion struct {
	instance, examination, name, agreed string
	// dir has the net, and a file with just this formula.
	dir string
	// peer is TAPAAL's answer, "-" for none, and empty if it was not asked.
	peer, answer string
}

// kind returns the row of the table.
func (q *fieldQuestion) kind() string {
	for _, prefix := range []string{"Reachability", "UpperBounds", "CTL", "LTL"} {
		if strings.HasPrefix(q.examination, prefix) {
			return prefix
		}
	}
	return q.examination
}

// field asks each question alone, of a process with one core, beside what TAPAAL answered in the same time.
func field(w *runner) error {
	instances, err := w.instances(cmp.Or(w.set, "field"))
	if err != nil {
		return err
	}
	table, err := os.ReadFile(filepath.Join(w.contest, "tapaal.tsv"))
	if err != nil {
		return err
	}
	peer := map[string]string{}
	for line := range strings.Lines(string(table)) {
		if cells := strings.Fields(line); len(cells) == 6 {
			// A global property is named after its examination.
			peer[cells[0]+cells[2]], peer[cells[0]+cells[1]] = cells[4], cells[4]
		}
	}
	var questions []*fieldQuestion
	for _, instance := range instances {
		some, err := w.fieldQuestions(instance, peer)
		if questions = append(questions, some...); err != nil {
			return err
		}
	}
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	for _, q := range questions {
		group.Go(func() error { return w.askAlone(q) })
	}
	return cmp.Or(group.Wait(), printField(questions))
}

var propertyElement = regexp.MustCompile(`(?s)<property>\s*<id>(.*?)</id>.*?</property>`)

// fieldQuestions takes the formulas that TAPAAL was asked. Of an examination where there are none, it takes the fourth and the twelfth.
func (w *runner) fieldQuestions(instance contest.Instance, peer map[string]string) (questions []*fieldQuestion, err error) {
	dir, err := instance.Unpack(w.dir)
	for _, examination := range examinations[1:] {
		if err != nil || !strings.HasPrefix(examination, w.examination) {
			continue
		}
		var agreed contest.Results
		agreed, err = instance.Answers(examination)
		names := slices.Sorted(maps.Keys(agreed))
		if asked := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return peer[instance.Name+name] == "" }); len(asked) > 0 {
			names = asked
		} else if len(names) > 1 {
			names = slices.Compact([]string{names[min(3, len(names)-1)], names[min(11, len(names)-1)]})
		}
		for _, name := range names {
			q := &fieldQuestion{instance: instance.Name, examination: examination, name: name, agreed: agreed[name], dir: dir, peer: peer[instance.Name+name]}
			if questions = append(questions, q); name != examination {
				err = cmp.Or(err, q.isolate())
			}
		}
	}
	return questions, err
}

func (q *fieldQuestion) isolate() error {
	formulas, err := os.ReadFile(filepath.Join(q.dir, q.examination+".xml"))
	net := filepath.Join(q.dir, "model.pnml")
	q.dir = filepath.Join(q.dir, q.name)
	for _, match := range propertyElement.FindAllSubmatch(formulas, -1) {
		if string(match[1]) == q.name {
			text := `<property-set xmlns="http://mcc.lip6.fr/">` + string(match[0]) + "</property-set>"
			return errors.Join(os.Mkdir(q.dir, 0o700), os.Link(net, filepath.Join(q.dir, "model.pnml")),
				os.WriteFile(filepath.Join(q.dir, q.examination+".xml"), []byte(text), 0o600))
		}
	}
	return errors.Join(err, fmt.Errorf("%s has no formula %s", q.instance, q.name))
}

func (w *runner) askAlone(q *fieldQuestion) error {
	cmd := exec.Command(w.rpncheck, "mcc", q.dir, "--examination", q.examination, "--workers", "1", "--timeout", timePerQuestion.String())
	cmd.Env = append(os.Environ(), "GOMAXPROCS=1")
	output, err := cmd.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() != statusUnknown {
		return fmt.Errorf("%s of %s: %w\n%s", q.name, q.instance, err, exit.Stderr)
	} else if err != nil && !ok {
		return err
	}
	if q.answer = contest.ParseResults(string(output))[q.name]; q.answer != q.agreed && w.verbose {
		fmt.Fprintf(os.Stderr, "%s %s %s: %s, agreed %s, TAPAAL %s\n", q.instance, q.examination, q.name, cmp.Or(q.answer, "unknown"), q.agreed, cmp.Or(q.peer, "not asked"))
	}
	return nil
}

func printField(questions []*fieldQuestion) error {
	var ours, theirs scoreboard
	wrong := 0
	for _, q := range questions {
		if ours.add(q.kind(), "answered", q.answer == q.agreed); q.peer != "" {
			theirs.add(q.kind(), "answered", q.peer == q.agreed)
		}
		if q.answer != "" && q.answer != q.agreed {
			wrong++
		}
	}
	var rows [][]string
	for _, kind := range slices.Sorted(slices.Values(ours.rows)) {
		s := ours.scores[[2]string{kind}]
		rows = append(rows, []string{kind, s.String(), s.percent(), theirs.scores[[2]string{kind}].String()})
	}
	printTable([]string{"Questions", "rpncheck", "Share", "TAPAAL"}, rows...)
	if wrong > 0 {
		return fmt.Errorf("%d answers differ from the agreed ones", wrong)
	}
	return nil
}
