// Package declare reads a Declare specification and synthesises a place/transition net from it. The net
// has a transition for each activity and one that ends a run. Each constraint adds the places of its
// template's pattern, so that a run can end just if it satisfies them all. A formula, or a
// template on sets, has no pattern and adds the states of its automaton instead.
package declare

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

// A Spec is activities and constraints on them.
type Spec struct {
	Activities  []string
	Constraints []Constraint
}

// A Constraint is a formula, or a template applied to activities, which are indices.
type Constraint struct {
	// Name is the constraint as it was written, without conditions.
	Name     string
	Line     int
	A, B     int
	N        int64
	template template
	// kind is the template's key, and sets are its arguments. If it is branched, A and B do not say all.
	kind     string
	sets     [2][]int
	branched bool
	formula  *formula
	at       source.Pos
	// parts are the automata of a constraint that has no pattern.
	parts []*automaton
}

type parser struct {
	report           *source.Report
	spec             Spec
	numbers          map[string]int
	declares         bool
	ignoreConditions bool
	// attributes are those that bind lines name. skipped are the others that have had a warning.
	attributes, skipped map[string]bool
}

var constraintLine = source.Pattern(`^([A-Za-z][A-Za-z _-]*?)\s*(\d*)\s*\[([^|]*)\]\s*(\|.*)?$`)

// Recognise reports whether text starts as a specification does.
func Recognise(text string) bool {
	for line := range strings.Lines(text) {
		if line = clean(line); line != "" {
			word, _, _ := strings.Cut(line, "[")
			_, isTemplate := templates[normal(strings.TrimRight(word, "0123456789"))]
			return strings.HasPrefix(line, "activity ") || formulaStart().MatchString(line) || isTemplate && strings.Contains(line, "[")
		}
	}
	return false
}

// clean gives a line single spaces, and is empty for a comment.
func clean(line string) string {
	line = strings.Join(strings.FieldsFunc(line, source.IsBlank), " ")
	if strings.HasPrefix(line, "#") {
		return ""
	}
	return line
}

func normal(name string) string {
	return strings.ToLower(strings.NewReplacer(" ", "", "-", "", "_", "").Replace(name))
}

// Parse reads the file of report.
func Parse(report *source.Report, ignoreConditions bool) Spec {
	p := parser{report: report, numbers: map[string]int{}, ignoreConditions: ignoreConditions, attributes: map[string]bool{}, skipped: map[string]bool{}}
	// Declarations go first, since a line that uses one may stand before it.
	for _, declarations := range []bool{true, false} {
		offset, number := 0, 0
		for whole := range strings.Lines(report.File.Text) {
			report.Poll()
			at, line := source.Pos(offset+len(whole)-len(strings.TrimLeftFunc(whole, source.IsBlank))), clean(whole)
			offset, number = offset+len(whole), number+1
			switch name, isActivity := strings.CutPrefix(line, "activity "); {
			case line == "" || report.Full():
			case declarations && isActivity:
				p.activity(name, at)
				p.declares = true
			case declarations && strings.HasPrefix(line, "bind "):
				p.bind(line)
			case !declarations && !isActivity:
				p.line(line, at, number)
			}
		}
	}
	if len(p.spec.Activities) == 0 && !report.Failed() {
		report.Errorf(source.NoPos, "the specification is empty: it has no activities").Hintf("write lines like: activity Pay")
	}
	return p.spec
}

func (p *parser) activity(name string, at source.Pos) int {
	if _, known := p.numbers[name]; !known {
		p.report.CheckName(at, name)
		p.numbers[name], p.spec.Activities = len(p.spec.Activities), append(p.spec.Activities, name)
	}
	return p.numbers[name]
}

func (p *parser) line(line string, at source.Pos, number int) {
	if formulaStart().MatchString(line) {
		p.formulaLine(at, number)
		return
	} else if strayFormula().MatchString(line) && !p.isDomain(line) {
		p.report.Errorf(at, "a formula must stand in square brackets").Hintf("write it like LTL[G(Order -> F Pay)]")
		return
	}
	if before, _, commented := strings.Cut(line, "] #"); commented && !strings.Contains(before, "|") {
		line = before + "]"
	}
	match := constraintLine().FindStringSubmatch(line)
	if match == nil || strings.HasPrefix(line, "bind ") {
		p.otherLine(line, at)
		return
	}
	t, known := templates[normal(match[1])]
	c := Constraint{Line: number, N: 1, template: t, kind: normal(match[1]), at: at}
	var err error
	if match[2] != "" {
		c.N, err = strconv.ParseInt(match[2], 10, 30)
	}
	conditions := strings.Trim(match[4], "| ")
	switch {
	case !known:
		p.report.Errorf(at, "unknown template %s", source.Show(match[1])).
			Hintf("the templates are the standard ones, such as Existence2, Response and Not Chain Succession").Suggest(normal(match[1]), slices.Sorted(maps.Keys(templates)))
	case match[2] != "" && !t.counted:
		p.report.Errorf(at, "%s takes no count", match[1]).Hintf("only Existence, Absence and Exactly do")
	case err != nil || c.N == 0 && normal(match[1]) == "absence":
		p.report.Errorf(at, "this count is out of range").Hintf("AbsenceN means fewer than N, and counts end at 500 million")
	case conditions != "" && !p.ignoreConditions:
		p.report.Errorf(at, "data and time conditions are not modelled").Hintf("--ignore-conditions reads the constraint without them, which changes its meaning")
	case p.arguments(&c, written{match[1], match[3], conditions, at}):
		if conditions != "" {
			p.report.Warnf(at, "the conditions are ignored, so results are about the constraint without them")
		}
		c.Name = match[1] + match[2] + c.Name
		p.spec.Constraints = append(p.spec.Constraints, c)
	}
}
