package declare

import (
	"slices"
	"strings"
	"unicode"

	"github.com/rpncheck/rpncheck/internal/source"
)

// Besides comments, two kinds of line are skipped, as they matter only to conditions:
//
//	bind ACTIVITY: ATTRIBUTE, ...
//	ATTRIBUTE, ...: VALUES
//
// Activities, attributes and values may all have colons of their own.

// mostParts bounds the ways in which a line is cut at its colons or commas.
const mostParts = 64

var (
	numericRange  = source.Pattern(`(?i): ?(integer|float) between \S+ and \S+$`)
	beforeBracket = source.Pattern(`([A-Za-z][A-Za-z _-]*)\d* ?\[`)
)

// colons returns the offsets of the first colons in text.
func colons(text string) (offsets []int) {
	for i := 0; i < len(text) && len(offsets) < mostParts; i++ {
		if text[i] == ':' {
			offsets = append(offsets, i)
		}
	}
	return offsets
}

// bind notes the attributes that a line may give to an activity.
func (p *parser) bind(line string) {
	for part := range strings.SplitSeq(line, ",") {
		p.attributes[strings.TrimSpace(part)] = true
		for _, i := range colons(part) {
			p.attributes[strings.TrimSpace(part[i+1:])] = true
		}
	}
}

func (p *parser) isDomain(line string) bool {
	isUnbound := func(name string) bool { return !p.attributes[strings.TrimSpace(name)] }
	return numericRange().MatchString(line) || slices.ContainsFunc(colons(line), func(i int) bool {
		return !slices.ContainsFunc(strings.Split(line[:i], ","), isUnbound)
	})
}

// hasConstraint reports whether the name of a template and a bracket stand anywhere in text.
func hasConstraint(text string) bool {
	return slices.ContainsFunc(beforeBracket().FindAllStringSubmatch(text, -1), func(match []string) bool {
		words := strings.Fields(match[1])
		_, known := templates[normal(words[len(words)-1])]
		_, knownWhole := templates[normal(match[1])]
		return known || knownWhole
	})
}

// otherLine passes over a line that is no activity and no constraint, or says why it cannot.
func (p *parser) otherLine(line string, at source.Pos) {
	label, _, _ := strings.Cut(line, "[")
	_, afterColon, hasColon := strings.Cut(line, ":")
	switch isBind := strings.HasPrefix(line, "bind "); {
	case strings.ContainsFunc(line, unicode.IsControl):
		p.report.Errorf(at, "this line has a control character").Hintf("remove it, and any colour codes that a terminal left in the text")
	case !hasColon, !isBind && !strings.Contains(label, ":"):
		p.refuseLine(at)
	case hasConstraint(":" + afterColon):
		p.report.Errorf(at, "a constraint cannot follow a label or an attribute").Hintf("start the line with the template; a comment starts with # and has a line of its own")
	case isBind, p.isDomain(line):
	case strings.Contains(line, "["):
		p.refuseLine(at)
	default:
		name := line[:strings.LastIndex(line, ":")]
		if !p.skipped[name] {
			p.skipped[name] = true
			p.report.Warnf(at, "this line is skipped: it looks like the values of an attribute, but no bind line names %s", source.Show(name)).
				Hintf("write a constraint like Response[Order, Pay], and start a comment with #")
		}
	}
}

func (p *parser) refuseLine(at source.Pos) {
	p.report.Errorf(at, "this is no activity, attribute or constraint").Hintf("write it like: activity Pay  or  Response[Order, Pay]")
}
