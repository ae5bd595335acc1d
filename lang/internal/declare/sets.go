package declare

import (
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/source"
)

var (
	setStart = source.Pattern(`(^|,) ?\{`)
	setEnd   = source.Pattern(`\} ?(,|$)`)
)

// hasSets reports whether an argument is in braces, other than those of a known activity's own name.
func (p *parser) hasSets(w written, names []string) bool {
	return setStart().MatchString(w.arguments) &&
		slices.ContainsFunc(names, func(name string) bool { _, known := p.lookUp(name, w.aliases()); return !known })
}

// members cuts at commas, except those within the name of a known activity.
func (p *parser) members(text string, aliases []string) (names []string) {
	for parts := strings.Split(text, ","); len(parts) > 0; {
		p.report.Poll()
		length := min(len(parts), mostParts)
		for ; length > 1; length-- {
			if _, known := p.lookUp(strings.Join(parts[:length], ","), aliases); known {
				break
			}
		}
		names, parts = append(names, strings.TrimSpace(strings.Join(parts[:length], ","))), parts[length:]
	}
	return names
}

// groups returns the names in each argument, or nil if the braces are amiss or a name is empty.
func (p *parser) groups(w written) (groups [][]string) {
	aliases, open := w.aliases(), false
	known := func(name string) bool { _, is := p.lookUp(name, aliases); return is }
	// With commas around them, braces are members of their own.
	text := setStart().ReplaceAllString(strings.TrimSpace(w.arguments), "$1{,")
	for _, name := range p.members(setEnd().ReplaceAllString(text, ",}$1"), aliases) {
		switch {
		case name == "{" && !open:
			groups, open = append(groups, nil), true
		case name == "}" && open:
			open = false
		case name == "", strings.ContainsAny(name, "{}[]") && !known(name):
			return nil
		case open:
			groups[len(groups)-1] = append(groups[len(groups)-1], name)
		default:
			groups = append(groups, []string{name})
		}
	}
	if open || slices.ContainsFunc(groups, func(names []string) bool { return len(names) == 0 }) {
		return nil
	}
	return groups
}

// setArguments reads the arguments of a branched constraint, in which a set stands for any of its members.
func (p *parser) setArguments(c *Constraint, w written) bool {
	groups := p.groups(w)
	if groups == nil {
		p.report.Errorf(w.at, "a set of activities is empty, nested or not closed, or lacks a name or a comma").Hintf("write it like Response[Order, {Pay, Cancel}]")
		return false
	} else if c.template.unary && len(groups) != 1 || !c.template.unary && len(groups) != 2 {
		p.report.Errorf(w.at, "this template takes %s", map[bool]string{true: "one activity or set", false: "two activities or sets"}[c.template.unary]).
			Hintf("write it like Init[{Order, Ask}] or Response[Order, {Pay, Cancel}]")
		return false
	}
	aliases, spelt := w.aliases(), make([]string, len(groups))
	for i, names := range groups {
		for j, name := range names {
			activity := p.mention(name, aliases, w.at)
			if i == 1 && !c.template.reflexive && slices.Contains(c.sets[0], activity) {
				p.report.Errorf(w.at, "%s is on both sides of this template", source.Show(name)).Hintf("tools disagree on what that means; say it with a formula, such as LTL[G(a -> X F(a | b))]")
				return false
			}
			c.sets[i], names[j] = append(c.sets[i], activity), p.spec.Activities[activity]
		}
		if spelt[i] = strings.Join(names, ", "); len(names) > 1 {
			spelt[i], c.branched = "{"+spelt[i]+"}", true
		}
	}
	c.A, c.B, c.Name = c.sets[0][0], c.sets[len(groups)-1][0], "["+strings.Join(spelt, ", ")+"]"
	return true
}
