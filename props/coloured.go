package props

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
)

// addColoured makes the names of coloured nodes known. An id gives way to a name.
func (s *namespace) addColoured(nodes []petri.ColouredNode) {
	s.coloured = make(map[string]petri.ColouredNode, len(nodes))
	for _, node := range nodes {
		if node.Alias != "" {
			s.coloured[node.Alias], s.names = node, append(s.names, node.Alias)
		}
	}
	for _, node := range nodes {
		s.coloured[node.Name], s.names = node, append(s.names, node.Name)
	}
}

// node returns what term names: a coloured node, or one instance, or no instance if that can never occur.
// In a net without colours it is the one place or transition of that name.
func (r *resolver) node(space *namespace, term *petri.Term) petri.ColouredNode {
	name, isInstance := term.Text, space.coloured != nil && term.Kind == petri.CallTerm
	if node, ok := space.coloured[name]; ok && isName(term) {
		return node
	}
	var colours []string
	if isInstance {
		for _, arg := range term.Args {
			colours = append(colours, colourName(arg))
		}
	} else if open := strings.LastIndexByte(name, '('); open > 0 && isName(term) && strings.HasSuffix(name, ")") {
		name, colours = name[:open], strings.Split(name[open+1:len(name)-1], ",")
	}
	node, isColoured := space.coloured[name]
	if !isColoured {
		plain := *term
		if isInstance {
			plain.Kind, plain.Args = petri.NameTerm, nil
		}
		if index := r.lookUp(space, &plain); index < 0 || !isInstance {
			return petri.ColouredNode{Name: term.Text, Instances: []int{index}}
		}
		node.Name = name
	}
	return r.instance(space, term, node, colours)
}

func (r *resolver) instance(space *namespace, term *petri.Term, node petri.ColouredNode, colours []string) petri.ColouredNode {
	instance := petri.ColouredNode{Name: node.Name + "(" + strings.Join(colours, ",") + ")"}
	if index, occurs := space.index[instance.Name]; occurs {
		instance.Instances = []int{index}
		return instance
	}
	sorts := make([]string, len(node.Sorts))
	for i, sort := range node.Sorts {
		sorts[i] = clip(sort.Name)
	}
	hint := "write just " + show(node.Name)
	if len(sorts) > 0 {
		hint = fmt.Sprintf("the form is %s(%s), or %[1]s alone for all colours", show(node.Name), strings.Join(sorts, ", "))
	}
	if len(colours) != len(sorts) || len(sorts) == 0 {
		r.fail(term, "wrong number of colours for "+show(node.Name), hint)
		return instance
	}
	for i, sort := range node.Sorts {
		if !sort.Has(colours[i]) {
			r.fail(term, fmt.Sprintf("%s is not a colour of %s", show(colours[i]), sorts[i]), hint)
		}
	}
	return instance
}

func colourName(term *petri.Term) string {
	switch {
	case term.Kind == petri.NumberTerm:
		return strconv.FormatInt(term.Value, 10)
	case term.Kind == petri.OperatorTerm && term.Text == "-" && len(term.Args) == 1:
		return "-" + colourName(term.Args[0])
	case term.Kind == petri.NameTerm:
		return term.Text
	}
	return term.Text + "(...)"
}

// total adds up a quantity over the instances that term names.
func (r *resolver) total(space *namespace, term *petri.Term, of func(index int) petri.Quantity) *formula.Formula {
	sum := formula.Make(formula.Add)
	for _, index := range r.node(space, term).Instances {
		sum.Args = append(sum.Args, measure(of(index)))
	}
	switch len(sum.Args) {
	case 0:
		return formula.Constant(0)
	case 1:
		return sum.Args[0]
	}
	return sum
}

// fillColoured lists the coloured transitions that a property is about.
func (r *resolver) fillColoured(term *petri.Term, p *formula.Property) {
	if len(term.Args) == 0 {
		p.Coloured = r.net.Coloured.Transitions
	}
	for _, arg := range term.Args {
		if !isList(arg) || len(arg.Args) > 0 {
			p.Coloured = append(p.Coloured, r.node(r.transitions, arg))
		}
	}
}

// spliced returns the operands of f. Where it joins the counts or the enabling of coloured nodes, those are
// their instances, since a flat sum or disjunction is evaluated many times faster.
func spliced(f *formula.Formula) (flat []*formula.Formula) {
	leaf, joins := map[formula.Op]formula.Op{formula.Add: formula.Measure, formula.Or: formula.Enabled}[f.Op]
	if !joins || slices.Contains(f.Args, nil) {
		return f.Args
	}
	for _, arg := range f.Args {
		if arg.Op == f.Op {
			flat = append(flat, arg.Args...)
		} else {
			flat = append(flat, arg)
		}
	}
	if slices.ContainsFunc(flat, func(arg *formula.Formula) bool { return arg == nil || arg.Op != leaf }) {
		return f.Args
	}
	return flat
}
