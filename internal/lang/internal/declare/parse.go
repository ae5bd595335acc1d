// Package declare reads Declare specifications, and knows a net pattern for each template.
package declare

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/lang/internal/source"
)

// A Spec is activities and constraints on them.
type Spec struct {
	Activities  []string
	Constraints []Constraint
}

// A Constraint is a template applied to activities, which are indices.
type Constraint struct {
	// Name is the constraint as it was written, without conditions.
	Name     string
	Line     int
	A, B     int
	N        int64
	template template
}

type parser struct {
	report           *source.Report
	spec             Spec
	numbers          map[string]int
	declares         bool
	ignoreConditions bool
}

var constraintLine = source.Pattern(`^([A-Za-z][A-Za-z _-]*?)\s*(\d*)\s*\[([^|]*)\]\s*(\|.*)?$`)

// Recognise reports whether text starts as a specification does.
func Recognise(text string) bool {
	for line := range strings.Lines(text) {
		if line = clean(line); line != "" {
			word, _, _ := strings.Cut(line, "[")
			_, isTemplate := templates[normal(strings.TrimRight(word, "0123456789"))]
			return strings.HasPrefix(line, "activity ") || isTemplate && strings.Contains(line, "[")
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
	p := parser{report: report, numbers: map[string]int{}, ignoreConditions: ignoreConditions}
	// Activities go first, since a constraint may stand before them.
	for _, activities := range []bool{true, false} {
		offset, number := 0, 0
		for written := range strings.Lines(report.File.Text) {
			at, line := source.Pos(offset+len(written)-len(strings.TrimLeftFunc(written, source.IsBlank))), clean(written)
			offset, number = offset+len(written), number+1
			switch name, isActivity := strings.CutPrefix(line, "activity "); {
			case line == "" || isActivity != activities || report.Full():
			case strings.ContainsFunc(line, unicode.IsControl):
				report.Errorf(at, "this line has a control character").Hintf("remove it")
			case isActivity:
				p.activity(name)
				p.declares = true
			default:
				p.line(line, at, number)
			}
		}
	}
	if len(p.spec.Activities) == 0 && !report.Failed() {
		report.Errorf(source.NoPos, "the specification is empty: it has no activities").Hintf("write lines like: activity Pay")
	}
	return p.spec
}

func (p *parser) activity(name string) int {
	if _, known := p.numbers[name]; !known {
		p.numbers[name], p.spec.Activities = len(p.spec.Activities), append(p.spec.Activities, name)
	}
	return p.numbers[name]
}

func (p *parser) line(line string, at source.Pos, number int) {
	head, _, _ := strings.Cut(line, "[")
	if before, _, commented := strings.Cut(line, "] #"); commented && !strings.Contains(before, "|") {
		line = before + "]"
	}
	match := constraintLine().FindStringSubmatch(line)
	if match == nil || strings.HasPrefix(line, "bind ") {
		// Attributes and their domains matter only to conditions.
		if !strings.Contains(head, ":") {
			p.report.Errorf(at, "this is no activity, attribute or constraint").Hintf("write it like: activity Pay  or  Response[Order, Pay]")
		}
		return
	}
	t, known := templates[normal(match[1])]
	c := Constraint{Line: number, N: 1, template: t}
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
	case p.arguments(&c, match[3], at):
		if conditions != "" {
			p.report.Warnf(at, "the conditions are ignored, so results are about the constraint without them")
		}
		c.Name = match[1] + match[2] + c.Name
		p.spec.Constraints = append(p.spec.Constraints, c)
	}
}

// lookUp also knows a name that is followed by the A, B or T by which conditions refer to it.
func (p *parser) lookUp(name string) (int, bool) {
	name = strings.TrimSpace(name)
	for _, alias := range []string{"", " A", " B", " T"} {
		if index, known := p.numbers[strings.TrimSuffix(name, alias)]; known && (alias == "" || p.declares) {
			return index, true
		}
	}
	return 0, false
}

// split cuts at the comma that leaves two known activities, since names may have commas too.
func (p *parser) split(text string, unary bool) []string {
	if _, known := p.lookUp(text); known && unary {
		return []string{text}
	}
	parts := strings.Split(text, ",")
	for i := 1; i < min(len(parts), 64); i++ {
		halves := []string{strings.Join(parts[:i], ","), strings.Join(parts[i:], ",")}
		if !slices.ContainsFunc(halves, func(name string) bool { _, known := p.lookUp(name); return !known }) {
			return halves
		}
	}
	return parts
}

func (p *parser) arguments(c *Constraint, text string, at source.Pos) bool {
	names := p.split(text, c.template.unary)
	if wanted := map[bool]int{true: 1, false: 2}[c.template.unary]; len(names) != wanted || slices.ContainsFunc(names, func(name string) bool { return strings.TrimSpace(name) == "" }) {
		p.report.Errorf(at, "this template takes %s", map[int]string{1: "one activity", 2: "two activities"}[wanted]).Hintf("sets of activities are not supported")
		return false
	}
	for i, name := range names {
		index, known := p.lookUp(name)
		if name = strings.TrimSpace(name); !known && p.declares {
			p.report.Warnf(at, "%s is not declared, and is taken for one more activity", source.Show(name)).Hintf("declare it: activity %s", source.Clip(name, 80)).Suggest(name, p.spec.Activities)
		}
		if !known {
			index = p.activity(name)
		}
		c.A, c.B, names[i] = c.B, index, p.spec.Activities[index]
	}
	if c.Name = fmt.Sprintf("[%s]", strings.Join(names, ", ")); c.template.unary {
		c.A = c.B
	} else if c.A == c.B && !c.template.reflexive {
		p.report.Errorf(at, "this template needs two different activities").Hintf("tools disagree on what it means otherwise; use Existence, Absence or Not Chain Succession")
		return false
	}
	return true
}
