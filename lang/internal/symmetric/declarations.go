package symmetric

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/xmlread"
)

type element = xmlread.Element

// A compiler checks sorts and terms. Its methods return nil after an error.
type compiler struct {
	report   *source.Report
	declared map[string]*element
	// owners has the enumeration or partition of each constant.
	owners map[*element]*element
	ranks  map[*element]int64
	sorts  map[*element]*sort
	// open has the declarations that are being resolved.
	open      map[*element]bool
	variables []variable
	numbers   map[*element]int
	// depth and compiled count the terms that are open, and all so far.
	depth, compiled int
}

type variable struct {
	name string
	sort *sort
}

const maxDepth = 2000

// beyond has the sorts, declarations and operators that only other high-level nets have.
var beyond = strings.Fields(`integer natural positive string list multisetsort arbitrarysort arbitraryoperator unparsed
	stringconstant stringappend stringconcatenation stringlength substring lts leqs gts geqs
	emptylist makelist listappend listconcatenation listlength memberatindex sublist`)

func newCompiler(report *source.Report, lists []*element) *compiler {
	c := &compiler{
		report: report, declared: map[string]*element{}, owners: map[*element]*element{}, ranks: map[*element]int64{},
		sorts: map[*element]*sort{}, open: map[*element]bool{}, numbers: map[*element]int{},
	}
	var all []*element
	for _, list := range lists {
		if list.Name == "declarations" {
			all = append(all, list.Children...)
		} else {
			all = append(all, list)
		}
	}
	for _, e := range all {
		c.declare(e)
		c.declareConstants(e)
	}
	for _, e := range all {
		switch e.Name {
		case "namedsort", "partition":
			c.sort(e)
		case "variabledecl":
			c.numbers[e] = len(c.variables)
			c.variables = append(c.variables, variable{shownName(e), c.sortIn(e)})
		case "namedoperator":
		default:
			c.unknown(e, "declaration")
		}
	}
	return c
}

func shownName(e *element) string {
	return norm.NFC.String(strings.Join(strings.Fields(cmp.Or(e.Attributes["name"], e.Attributes["id"])), " "))
}

func (c *compiler) declare(e *element) {
	c.report.Poll()
	id, ok := e.Attributes["id"]
	if first := c.declared[id]; first != nil {
		c.report.Errorf(e.At, "the id %s is already declared on line %d", source.Show(id), c.report.File.Line(first.At)).Hintf("give each declaration an id of its own")
	} else if ok {
		c.declared[id] = e
	}
}

func (c *compiler) declareConstants(parent *element) {
	var rank int64
	for _, e := range parent.Children {
		if e.Name == "feconstant" || e.Name == "partitionelement" {
			c.declare(e)
			c.owners[e], c.ranks[e] = parent, rank
			rank++
		}
		c.declareConstants(e)
	}
}

func (c *compiler) unknown(e *element, what string) {
	if slices.Contains(beyond, e.Name) {
		c.report.Errorf(e.At, "this is a high-level net, not a symmetric net: it has <%s>", e.Name).
			Hintf("only finite sorts can be unfolded: dots, booleans, enumerations, ranges, products and partitions")
		return
	}
	c.report.Errorf(e.At, "<%s> is not a %s of a symmetric net", xmlread.Clip(e.Name), what).Hintf("export the net from its editor as standard PNML")
}

// lookUp returns the declaration that an attribute of e refers to, which must be of one of the kinds.
func (c *compiler) lookUp(e *element, attribute, noun string, kinds ...string) *element {
	id, ok := e.Attributes[attribute]
	found := c.declared[id]
	switch {
	case !ok:
		c.report.Errorf(e.At, "this <%s> has no %s attribute", e.Name, attribute)
	case found == nil:
		if note := c.report.Errorf(e.At, "unknown %s %s", noun, source.Show(id)); note != nil {
			note.Hintf("declarations are referred to by id, not by name").Suggest(id, slices.Sorted(maps.Keys(c.declared)))
		}
	case !slices.Contains(kinds, found.Name):
		c.report.Errorf(e.At, "%s is no %s, but a <%s>", source.Show(id), noun, xmlread.Clip(found.Name))
	default:
		return found
	}
	return nil
}

// enter marks a declaration as open, unless it is so already.
func (c *compiler) enter(e *element) bool {
	switch {
	case c.open[e]:
		c.report.Errorf(e.At, "%s is declared in terms of itself", source.Show(shownName(e))).Hintf("declarations cannot be recursive")
	case len(c.open) == maxDepth:
		c.report.Errorf(e.At, "declarations are nested more than %d deep", maxDepth)
	default:
		c.open[e] = true
		return true
	}
	return false
}

func (c *compiler) only(e *element, what string) *element {
	if len(e.Children) != 1 {
		c.report.Errorf(e.At, "this <%s> must hold one %s", xmlread.Clip(e.Name), what)
		return nil
	}
	return e.Children[0]
}

func (c *compiler) sortIn(parent *element) *sort { return c.sort(c.only(parent, "sort")) }

func (c *compiler) sort(e *element) *sort {
	c.report.Poll()
	if s, done := c.sorts[e]; done || e == nil || !c.enter(e) {
		return s
	}
	defer delete(c.open, e)
	c.sorts[e] = c.newSort(e)
	return c.sorts[e]
}

func (c *compiler) newSort(e *element) *sort {
	switch e.Name {
	case "dot":
		return dots
	case "bool":
		return booleans
	case "usersort":
		return c.sort(c.lookUp(e, "declaration", "sort", "namedsort", "partition"))
	case "namedsort":
		s := c.sortIn(e)
		if s != nil && s != dots && s != booleans && e.Children[0].Name != "usersort" && (e.Children[0].Name != "productsort" || len(e.Children[0].Children) > 1) {
			s.name = xmlread.Clip(shownName(e))
		}
		return s
	case "finiteenumeration", "cyclicenumeration":
		return c.enumeration(e, e.Children, "feconstant")
	case "finiteintrange":
		return c.intRange(e)
	case "partition":
		return c.partition(e)
	case "productsort":
		var parts []*sort
		for _, child := range e.Children {
			parts = append(parts, c.sort(child))
		}
		return c.product(e, parts)
	}
	c.unknown(e, "sort")
	return nil
}

func (c *compiler) product(e *element, parts []*sort) *sort {
	if slices.Contains(parts, nil) {
		return nil
	} else if len(parts) == 0 {
		return dots
	}
	s := product(parts)
	if s == nil {
		c.report.Errorf(e.At, "this product is too large: the limits are 2^62 tuples, of %d colours each", maxWidth)
	}
	return s
}

func (c *compiler) integer(e *element, attribute string) (int64, bool) {
	value, err := strconv.ParseInt(strings.TrimSpace(e.Attributes[attribute]), 10, 64)
	if err != nil {
		c.report.Errorf(e.At, "the %s of this <%s> must be a whole number that fits in 64 bits", attribute, e.Name)
	}
	return value, err == nil
}

func (c *compiler) intRange(e *element) *sort {
	first, hasFirst := c.integer(e, "start")
	last, hasLast := c.integer(e, "end")
	switch {
	case !hasFirst || !hasLast:
	case last < first:
		c.report.Errorf(e.At, "the range %d..%d is empty", first, last).Hintf("a sort needs at least one colour")
	case uint64(last)-uint64(first) >= maxColours:
		c.report.Errorf(e.At, "this range is too large: the limit is 2^62 numbers")
	default:
		return &sort{name: fmt.Sprintf("%d..%d", first, last), size: last - first + 1, isRange: true, first: first}
	}
	return nil
}

// enumeration calls the colours by their names, or else by their ids, or else by their positions,
// whichever is the first to tell them apart in a step such as take(a,b).
func (c *compiler) enumeration(e *element, constants []*element, kind string) *sort {
	if len(constants) == 0 {
		c.report.Errorf(e.At, "this <%s> has no <%s>", e.Name, kind).Hintf("a sort needs at least one colour")
		return nil
	}
	var names, ids, positions []string
	for i, constant := range constants {
		if constant.Name != kind {
			c.report.Errorf(constant.At, "expected <%s>, found <%s>", kind, xmlread.Clip(constant.Name))
			return nil
		}
		names, ids, positions = append(names, shownName(constant)), append(ids, constant.Attributes["id"]), append(positions, strconv.Itoa(i+1))
	}
	s := &sort{name: "enumeration", size: int64(len(constants)), cyclic: e.Name == "cyclicenumeration", constants: positions}
	if areDistinctWords(names) {
		s.constants = names
	} else if areDistinctWords(ids) {
		s.constants = ids
	}
	return s
}

func areDistinctWords(names []string) bool {
	seen := make(map[string]bool, len(names))
	for _, name := range names {
		if seen[name] || name == "" || strings.ContainsAny(name, ",()") {
			return false
		}
		seen[name] = true
	}
	return true
}

func (c *compiler) partition(e *element) *sort {
	at := slices.IndexFunc(e.Children, func(child *element) bool { return child.Name != "partitionelement" })
	if at < 0 {
		c.report.Errorf(e.At, "this <partition> does not say which sort it divides")
		return nil
	}
	elements := slices.Delete(slices.Clone(e.Children), at, at+1)
	base, s := c.sort(e.Children[at]), c.enumeration(e, elements, "partitionelement")
	if base == nil || s == nil {
		return nil
	}
	s.name, s.base, s.elementOf = xmlread.Clip(shownName(e)), base, map[int64]int64{}
	for rank, part := range elements {
		for _, member := range part.Children {
			t := c.multiset(member, nil, base)
			if t == nil {
				return nil
			}
			for _, item := range c.evaluate(t, "a partition") {
				if other, taken := s.elementOf[item.colour]; taken && other != int64(rank) {
					c.report.Errorf(member.At, "this colour is in %s already", source.Show(s.constants[other])).Hintf("the elements of a partition must not overlap")
					return nil
				}
				s.elementOf[item.colour] = int64(rank)
			}
		}
	}
	return s
}
