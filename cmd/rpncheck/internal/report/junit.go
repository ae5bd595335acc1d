package report

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
}

type junitReport struct {
	XMLName xml.Name `xml:"testsuites"`
	junitCounts
	Suites []junitSuite `xml:"testsuite"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Time  string      `xml:"time,attr"`
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	File    string        `xml:"file,attr"`
	Line    int           `xml:"line,attr,omitempty"`
	Failure *junitProblem `xml:"failure"`
	Error   *junitProblem `xml:"error"`
}

type junitProblem struct {
	Message string `xml:"message,attr"`
	Details string `xml:",chardata"`
}

// WriteJUnit writes a suite per model and a case per expect line. What a limit
// left open counts as an error, so that it cannot pass for a success.
func (t Test) WriteJUnit(path string) error {
	if err := CheckJUnitTarget(path); err != nil {
		return err
	}
	document := junitReport{junitCounts: junitCountsOf(t.Tally())}
	for _, model := range t.Models {
		if cases := model.junitCases(); len(cases) > 0 {
			seconds := fmt.Sprintf("%.3f", model.Elapsed.Seconds())
			document.Suites = append(document.Suites, junitSuite{cases[0].Class, junitCountsOf(tallyOf(model)), seconds, cases})
		}
	}
	encoded, err := xml.MarshalIndent(document, "", "  ")
	if err != nil {
		return err
	}
	return replaceFile(path, fmt.Appendf(nil, "%s%s\n", xml.Header, encoded))
}

func junitCountsOf(tally Tally) junitCounts {
	errs := tally.Unknown + tally.Broken + tally.NotRun
	return junitCounts{tally.Met + tally.Unmet + errs, tally.Unmet, errs}
}

func (m TestedModel) junitCases() []junitCase {
	path := terminal.Escape(m.Source.Path)
	if err := errors.Join(m.Err, m.NotRun); err != nil {
		firstLine, _, _ := strings.Cut(err.Error(), "\n")
		problem := newJUnitProblem(firstLine, func(out *terminal.Printer) { out.Lines(err.Error()) })
		return []junitCase{{Name: "model", Class: path + m.round, File: path, Error: problem}}
	}
	cases := make([]junitCase, len(m.Outcomes))
	for i, outcome := range m.Outcomes {
		cases[i] = junitCase{Name: terminal.Escape(title(outcome.Expectation)), Class: path + m.round, File: terminal.Escape(m.Source.fileOf(outcome.Expectation)), Line: outcome.Expectation.Line()}
		details := func(out *terminal.Printer) { writeOutcome(out, m.Source, outcome) }
		switch outcome.Met {
		case formula.Fails:
			cases[i].Failure = newJUnitProblem(gotAndWanted(outcome), details)
		case formula.Unknown:
			cases[i].Error = newJUnitProblem(gotAndWanted(outcome), details)
		}
	}
	return cases
}

func newJUnitProblem(message string, writeDetails func(*terminal.Printer)) *junitProblem {
	var details strings.Builder
	out := terminal.NewPrinter(&details)
	writeDetails(out)
	_ = out.Flush() // A strings.Builder does not fail.
	return &junitProblem{terminal.Escape(message), details.String()}
}

// CheckJUnitTarget returns an error unless path is new, an empty file or an earlier JUnit report.
func CheckJUnitTarget(path string) error {
	info, err := os.Stat(path)
	switch {
	case strings.HasPrefix(path, "-"):
		return fmt.Errorf("--junit needs a file name, not %s", path)
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return fmt.Errorf("--junit: the folder %s does not exist", filepath.Dir(path))
		}
		return nil
	case err != nil:
		return fmt.Errorf("--junit: %w", err)
	case info.Mode().IsRegular() && (info.Size() == 0 || isJUnit(path)):
		return nil
	}
	return fmt.Errorf("--junit: %s exists and is not a JUnit report, so it is left alone; choose another name", path)
}

func isJUnit(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	decoder := xml.NewDecoder(io.LimitReader(file, 64<<10))
	// The name of the root is ASCII in whatever encoding is declared.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	for {
		token, err := decoder.Token()
		if err != nil {
			return false
		}
		switch token := token.(type) {
		case xml.StartElement:
			return token.Name.Local == "testsuites" || token.Name.Local == "testsuite"
		case xml.CharData:
			if len(bytes.Trim(token, " \t\r\n\ufeff")) > 0 {
				return false
			}
		}
	}
}
