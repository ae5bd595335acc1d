package report

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/page"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// Illustrated is a report that can be a page.
type Illustrated interface {
	Report
	fill(p *page.Page) error
}

// CheckPageTarget allows a new file, or an earlier page of this program's.
func CheckPageTarget(path string) error {
	if err := CanSave(path, true); err != nil || strings.HasPrefix(path, "-") {
		return errors.Join(errors.New("--html needs the name of a file that can be written"), err)
	}
	file, err := os.Open(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err != nil {
		return fmt.Errorf("--html: %w", err)
	}
	start, err := io.ReadAll(io.LimitReader(file, int64(len(page.Start))))
	if err = errors.Join(err, file.Close()); err == nil && len(start) > 0 && string(start) != page.Start {
		err = fmt.Errorf("--html: %s exists and is not an earlier report, so it is left alone; choose another name", path)
	}
	return err
}

// WritePage writes a whole file or none.
func WritePage(path string, r Illustrated) error {
	var p page.Page
	var plain strings.Builder
	out := terminal.NewPrinter(&plain)
	r.WriteText(out)
	if err := errors.Join(out.Flush(), r.fill(&p), CheckPageTarget(path)); err != nil {
		return err
	}
	data, err := p.HTML(plain.String())
	if err != nil {
		return err
	}
	return replaceFile(path, data)
}

func (v Verify) fill(p *page.Page) error {
	p.Title, p.Summary = v.Source.Net.Name, v.Source.Path+v.Source.under()
	return v.addResults(p, "")
}

func (v Verify) addResults(p *page.Page, suffix string) error {
	for _, result := range v.Results {
		if result.Witnesses != nil {
			if err := v.addWitnesses(p, result); err != nil {
				return err
			}
			continue
		}
		run, err := p.NewRun(v.Source.Net, v.Source.Strategy, result.Trace)
		if err != nil {
			return err
		}
		verdict := result.Verdict.String()
		p.Sections = append(p.Sections, page.Section{Badge: verdict, Tone: verdict, Heading: result.Property + suffix, Text: result.Reason, Run: run})
	}
	return nil
}

func (c Compare) fill(p *page.Page) error {
	p.Title, p.Summary, p.Table = c.Source.Net.Name, c.Source.Path+" under each strategy", c.table()
	for _, column := range c.Comparisons {
		if column.Than == petri.DefaultStrategy {
			continue
		}
		run, err := p.NewRun(c.Source.Net, column.Strategy, column.Witness)
		if err != nil {
			return err
		}
		s := page.Section{Badge: "adds none", Heading: fmt.Sprintf("Markings of %s that %s lacks", column.Strategy, column.Than), Run: run}
		for _, marking := range column.Added {
			s.List = append(s.List, marking.String())
		}
		switch {
		case column.Adds == formula.Unknown:
			s.Badge, s.Tone, s.Text = "unknown", "unknown", "A limit was reached."
		case column.Adds == formula.Holds && column.AllAdded:
			s.Badge, s.Tone = fmt.Sprint("adds ", len(s.List)), "holds"
		case column.Adds == formula.Holds:
			s.Badge, s.Tone, s.Text = "adds some", "holds", "There may be more than these."
		}
		p.Sections = append(p.Sections, s)
	}
	for _, column := range c.Comparisons {
		under := Verify{Source: c.Source, Results: column.Results}
		under.Source.Strategy = column.Strategy
		if err := under.addResults(p, under.Source.under()); err != nil {
			return err
		}
	}
	return nil
}

func (t Test) fill(p *page.Page) error {
	tally := t.Tally()
	p.Title, p.Summary = "Tests of "+counted(len(t.Models), "model"), fmt.Sprintf("%d met, %d unmet, %d unknown", tally.Met, tally.Unmet, tally.Unknown)
	p.Table = [][]string{{"model", "result", "expectations"}}
	for _, model := range t.Models {
		word, note := model.headline()
		if p.Table = append(p.Table, []string{model.Source.Path, word, note}); model.Err != nil {
			p.Sections = append(p.Sections, page.Section{Badge: "error", Tone: "fails", Heading: model.Source.Path, List: strings.Split(model.Err.Error(), "\n")})
		}
		for _, o := range model.Outcomes {
			if o.Met == formula.Holds {
				continue
			}
			run, err := p.NewRun(inside(o.Expectation).Net, o.Expectation.Strategy(), o.Trace)
			if err != nil {
				return err
			}
			p.Sections = append(p.Sections, page.Section{
				Badge: map[formula.Verdict]string{formula.Fails: "unmet", formula.Unknown: "unknown"}[o.Met], Tone: o.Met.String(), Run: run,
				Heading: model.Source.locate(o.Expectation), Text: strings.TrimSuffix("Got "+o.Got+": "+o.Reason, ": "),
			})
		}
	}
	return nil
}
