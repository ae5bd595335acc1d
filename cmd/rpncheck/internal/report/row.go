package report

import (
	"fmt"
	"strconv"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// A tabular report can be a row in the table of a sweep.
type tabular interface{ row() row }

type row struct {
	cells []cell
	// notes say what the cells cannot, such as why a verdict is unknown.
	notes []string
	// trouble is a word for a run that did not end as usual.
	trouble string
}

type cell struct {
	column
	text string
}

type column struct {
	group, name string
	// ofProperty keeps a property that is called states apart from the count.
	ofProperty bool
}

func (r *row) add(group, name, text string) {
	r.cells = append(r.cells, cell{column{group: group, name: name}, text})
}

// addResults gives the value of a property that has one, and the verdict of any other.
func (r *row) addResults(group string, results []checker.Result) {
	for _, result := range results {
		text := result.Verdict.String()
		if result.Value != nil {
			text = strconv.FormatInt(*result.Value, 10)
		}
		r.cells = append(r.cells, cell{column{group, result.Property, true}, text})
	}
}

func (v Verify) row() (r row) {
	r.addResults("", v.Results)
	for _, result := range v.Results {
		if result.Verdict == formula.Unknown {
			r.notes = append(r.notes, result.Property+" is unknown: "+result.Reason)
		}
	}
	return r
}

func (e Explore) row() (r row) {
	r.add("", "states", fmt.Sprint(e.Summary.States))
	r.add("", "edges", fmt.Sprint(e.Summary.Edges))
	r.add("", "markings", fmt.Sprint(e.Summary.Markings))
	if e.Summary.Complete {
		r.add("", "complete", "yes")
	} else {
		r.add("", "complete", "no")
		r.notes = []string{e.Summary.Reason}
	}
	return r
}

func (c Compare) row() (r row) {
	for _, under := range c.Comparisons {
		group := under.Strategy.String()
		count := func(n int64, exact, endless bool) string {
			switch {
			case under.NotRun:
				return "not run"
			case exact:
				return strconv.FormatInt(n, 10)
			case endless:
				return "infinite"
			}
			return fmt.Sprint("at least ", n)
		}
		r.add(group, "states", count(under.States, under.Complete, under.Infinite))
		r.add(group, "edges", count(under.Edges, under.Complete, under.Infinite))
		r.add(group, "markings", count(under.Markings, under.Complete || under.AllMarkings, false))
		if under.Than != petri.DefaultStrategy {
			r.add(group, "adds", addsWords[under.Adds])
		}
		r.addResults(group, under.Results)
	}
	r.notes = c.openQuestions()
	return r
}

func (t Test) row() (r row) {
	tally := t.Tally()
	r.add("", "met", fmt.Sprint(tally.Met))
	r.add("", "unmet", fmt.Sprint(tally.Unmet))
	r.add("", "unknown", fmt.Sprint(tally.Unknown))
	for _, model := range t.Models {
		if model.NotRun != nil {
			r.trouble, r.notes = "stopped", append(r.notes, model.NotRun.Error())
		}
		for _, outcome := range model.Outcomes {
			if outcome.Met != formula.Holds {
				r.notes = append(r.notes, model.Source.locate(outcome.Expectation)+": "+gotAndWanted(outcome))
			}
		}
	}
	return r
}
