package report

import (
	"github.com/dustin/go-humanize"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// Compare reports on one net under several strategies.
type Compare struct {
	Source      Source
	Comparisons []checker.Comparison
}

type comparisonJSON struct {
	summaryJSON
	Results []resultJSON `json:"results"`
	Adds    *addsJSON    `json:"adds,omitempty"`
}

type addsJSON struct {
	Than    petri.Strategy  `json:"than"`
	Verdict formula.Verdict `json:"verdict"`
	traceJSON
}

// Verdict is the worst of all results, and at best Unknown if a question is left open.
func (c Compare) Verdict() formula.Verdict {
	verdict := formula.Holds
	for _, column := range c.Comparisons {
		verdict = worse(verdict, worstResult(column.Results))
		if !column.Complete || column.Than != petri.DefaultStrategy && column.Adds == formula.Unknown {
			verdict = worse(verdict, formula.Unknown)
		}
	}
	return verdict
}

// WriteText gives a table with a column per strategy, its notes, and the traces to added markings.
func (c Compare) WriteText(out *terminal.Printer) {
	out.Table(c.table())
	c.writeOpenQuestions(out)
	for _, column := range c.Comparisons {
		if column.Witness != nil {
			source := c.Source
			source.Strategy = column.Strategy
			out.Blank()
			out.Linef("%s reaches a marking that %s does not:", column.Strategy, column.Than)
			writeTrace(out.Indented(), source, column.Witness)
		}
	}
}

func (c Compare) table() [][]string {
	rows := [][]string{{""}, {"states"}, {"edges"}, {"markings"}, {"complete"}, {"adds markings"}}
	for i, column := range c.Comparisons {
		complete, adds := "no", "-"
		if column.Complete {
			complete = "yes"
		}
		if column.Than != petri.DefaultStrategy {
			adds = map[formula.Verdict]string{formula.Holds: "yes", formula.Fails: "no", formula.Unknown: "unknown"}[column.Adds]
		}
		cells := []string{
			column.Strategy.String(),
			humanize.Comma(column.States), humanize.Comma(column.Edges), humanize.Comma(column.Markings),
			complete, adds,
		}
		for _, result := range column.Results {
			cells = append(cells, result.Verdict.String())
			if i == 0 {
				rows = append(rows, []string{result.Property})
			}
		}
		for row, cell := range cells {
			rows[row] = append(rows[row], cell)
		}
	}
	return rows
}

func (c Compare) writeOpenQuestions(out *terminal.Printer) {
	var notes []string
	for _, column := range c.Comparisons {
		if !column.Complete {
			notes = append(notes, column.Strategy.String()+" is incomplete: "+column.Reason)
		}
		for _, result := range column.Results {
			if result.Verdict == formula.Unknown {
				notes = append(notes, result.Property+" is unknown under "+column.Strategy.String()+": "+result.Reason)
			}
		}
	}
	if len(notes) > 0 {
		out.Blank()
	}
	for _, note := range notes {
		out.Linef("%s", note)
	}
}

func (c Compare) document(failureJSON) any {
	encoded := make([]comparisonJSON, len(c.Comparisons))
	for i, column := range c.Comparisons {
		encoded[i] = comparisonJSON{summaryJSON: encodeSummary(column.Summary), Results: encodeResults(column.Results)}
		if column.Than != petri.DefaultStrategy {
			encoded[i].Adds = &addsJSON{column.Than, column.Adds, encodeTrace(column.Witness)}
		}
	}
	return struct {
		Strategies []comparisonJSON `json:"strategies"`
	}{encoded}
}
