package declare

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

// written holds the parts of a constraint's line.
type written struct {
	template, arguments, conditions string
	at                              source.Pos
}

var aliasInCondition = source.Pattern(`\b[ABT]\.`)

// aliases returns the letters by which the conditions refer to the activities.
func (w written) aliases() (letters []string) {
	for _, use := range aliasInCondition().FindAllString(w.conditions, -1) {
		if !slices.Contains(letters, use[:1]) {
			letters = append(letters, use[:1])
		}
	}
	return letters
}

// lookUp also knows a name that is followed by one of the aliases.
func (p *parser) lookUp(name string, aliases []string) (index int, known bool) {
	name = strings.TrimSpace(name)
	index, known = p.numbers[name]
	for _, alias := range aliases {
		if !known && p.declares {
			index, known = p.numbers[strings.TrimSuffix(name, " "+alias)]
		}
	}
	return index, known
}

// split cuts at the comma that leaves two known activities, since names may have commas too.
func (p *parser) split(text string, unary bool, aliases []string) []string {
	isUnknown := func(name string) bool { _, known := p.lookUp(name, aliases); return !known }
	if unary && !isUnknown(text) {
		return []string{text}
	}
	parts := strings.Split(text, ",")
	for i := 1; i < min(len(parts), mostParts); i++ {
		halves := []string{strings.Join(parts[:i], ","), strings.Join(parts[i:], ",")}
		if !slices.ContainsFunc(halves, isUnknown) {
			return halves
		}
	}
	return parts
}

func (p *parser) arguments(c *Constraint, w written) bool {
	aliases := w.aliases()
	names := p.split(w.arguments, c.template.unary, aliases)
	if p.hasSets(w, names) {
		return p.setArguments(c, w)
	}
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
		if _, known := p.lookUp(names[i], aliases); !known && closesBracket(names[i]) {
			p.report.Errorf(w.at, "this line goes on after its constraint").Hintf("write one constraint on each line")
			return false
		}
	}
	if wanted := map[bool]int{true: 1, false: 2}[c.template.unary]; len(names) != wanted || slices.Contains(names, "") {
		p.report.Errorf(w.at, "this template takes %s", map[int]string{1: "one activity", 2: "two activities"}[wanted]).Hintf("%s", argumentsHint(c.template, w, names))
		return false
	}
	for i, name := range names {
		index := p.mention(name, aliases, w.at)
		c.sets[i] = []int{index}
		c.A, c.B, names[i] = c.B, index, p.spec.Activities[index]
	}
	if c.Name = fmt.Sprintf("[%s]", strings.Join(names, ", ")); c.template.unary {
		c.A = c.B
	} else if c.A == c.B && !c.template.reflexive {
		p.report.Errorf(w.at, "this template needs two different activities").Hintf("tools disagree on what it means otherwise; use Existence, Absence or Not Chain Succession")
		return false
	}
	return true
}

// mention returns the number of an activity, which it adds if need be.
func (p *parser) mention(name string, aliases []string, at source.Pos) int {
	if index, known := p.lookUp(name, aliases); known {
		return index
	}
	if p.declares {
		p.report.Warnf(at, "%s is not declared, and is taken for one more activity", source.Show(name)).Hintf("declare it: activity %s", source.Clip(name, 80)).Suggest(name, p.spec.Activities)
	}
	return p.activity(name, at)
}

// closesBracket reports whether name closes a bracket before it has opened any.
func closesBracket(name string) bool {
	i := strings.IndexAny(name, "[]")
	return i >= 0 && name[i] == ']'
}

// argumentsHint knows that other tools give the count as an argument, before or after the activity.
func argumentsHint(t template, w written, names []string) string {
	isCount := func(name string) bool { return name != "" && strings.Trim(name, "0123456789") == "" }
	last := len(names) - 1
	for _, i := range []int{last, 0} {
		if t.counted && last > 0 && isCount(names[i]) {
			activity := strings.Join(slices.Delete(slices.Clone(names), i, i+1), ", ")
			return source.Clip(fmt.Sprintf("the count follows the name of the template: %s%s[%s]", w.template, names[i], activity), 200)
		}
	}
	return "a set of activities stands in braces, as in Response[Order, {Pay, Cancel}]"
}
