package report

import (
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/occurrence"
	"github.com/rpncheck/rpncheck/internal/play"
)

// answer is a report that cannot fail.
type answer struct{}

// Verdict is always Holds.
func (answer) Verdict() formula.Verdict { return formula.Holds }

// Cuts lists the cuts of a structured occurrence net, up to a Limit if that is not empty.
type Cuts struct {
	Cuts  [][]string `json:"cuts"`
	Limit string     `json:"reason,omitempty"`
}

// Verdict is Unknown if there are more.
func (c Cuts) Verdict() formula.Verdict {
	if c.Limit != "" {
		return formula.Unknown
	}
	return formula.Holds
}

// WriteText gives a line to each.
func (c Cuts) WriteText(out *terminal.Printer) {
	for _, cut := range c.Cuts {
		out.Linef("{%s}", strings.Join(cut, ", "))
	}
	if out.Linef("%s", counted(len(c.Cuts), "cut")); c.Limit != "" {
		out.Linef("incomplete: %s", c.Limit)
	}
}

func (c Cuts) document(failureJSON) any {
	return struct {
		Cuts
		Complete bool `json:"complete"`
	}{Cuts{list(c.Cuts), c.Limit}, c.Limit == ""}
}

// Order says how two nodes stand to each other.
type Order struct {
	answer
	A     string           `json:"a"`
	B     string           `json:"b"`
	Order occurrence.Order `json:"order"`
	Chain []string         `json:"chain,omitempty"`
}

// WriteText adds the chain that shows it.
func (o Order) WriteText(out *terminal.Printer) {
	if out.Linef("%s is %s %s", o.A, o.Order, o.B); o.Chain != nil {
		out.Indented().Linef("%s", some(o.Chain, " "))
	}
}

func (o Order) document(failureJSON) any { return o }

// Knowledge is the nodes and arcs that an event knows.
type Knowledge struct {
	answer
	Event string   `json:"event"`
	Info  []string `json:"info"`
}

// WriteText gives them as a set.
func (k Knowledge) WriteText(out *terminal.Printer) {
	out.Linef("info(%s) = {%s}", k.Event, some(k.Info, ", "))
}

func (k Knowledge) document(failureJSON) any { return k }

// A Refinement is a detailed run, and the part of it for each abstract step.
type Refinement struct {
	answer
	Steps []RefinedStep `json:"steps"`
	Trace []string      `json:"trace"`
}

// A RefinedStep is an abstract step and what it stands for.
type RefinedStep struct {
	Abstract string   `json:"abstract"`
	Detailed []string `json:"detailed"`
}

// WriteText gives a line to each abstract step.
func (r Refinement) WriteText(out *terminal.Printer) {
	var rows [][]string
	for _, step := range r.Steps {
		rows = append(rows, []string{step.Abstract, abridged(step.Detailed)})
	}
	out.Table(rows)
	out.Linef("Detailed run: %s", play.JoinTrace(r.Trace))
}

func (r Refinement) document(failureJSON) any {
	r.Trace = list(r.Trace)
	return r
}

type analysis struct {
	answer
	Failures     []string            `json:"failures"`
	Causes       []lead              `json:"causes"`
	Consequences []lead              `json:"consequences"`
	Faults       []string            `json:"faults"`
	Conditions   map[string][]string `json:"conditions"`
}

type lead struct {
	Node     string `json:"node"`
	From     string `json:"from"`
	Relation string `json:"relation"`
}

// NewAnalysis reports what a failure has to do with.
func NewAnalysis(s *occurrence.Structure, failures []int, a occurrence.Analysis) Report {
	leads := func(found []occurrence.Reached) []lead {
		named := make([]lead, len(found))
		for i, l := range found {
			named[i] = lead{s.Nodes[l.Node].Name, s.Nodes[l.From].Name, l.Relation.String()}
		}
		return named
	}
	r := analysis{answer{}, s.Names(failures), leads(a.Causes), leads(a.Consequences), s.Names(a.Faults), map[string][]string{}}
	for standing := range occurrence.Erroneous + 1 {
		r.Conditions[standing.String()] = []string{}
	}
	for i, n := range s.Nodes {
		if class := a.Standings[i].String(); !n.IsEvent {
			r.Conditions[class] = append(r.Conditions[class], n.Name)
		}
	}
	return r
}

func (a analysis) WriteText(out *terminal.Printer) {
	var rows [][]string
	row := func(title string, texts []string) {
		if len(texts) == 0 {
			texts = []string{"(none)"}
		}
		rows = append(rows, []string{title, some(texts, ", ")})
	}
	spell := func(leads []lead) (texts []string) {
		for _, l := range leads {
			if texts = append(texts, l.Node); l.Relation != occurrence.Flow.String() {
				texts[len(texts)-1] += " (" + l.Relation + ", from " + l.From + ")"
			}
		}
		return texts
	}
	row("failure", a.Failures)
	row("possible causes", spell(a.Causes))
	row("suspected faults", a.Faults)
	row("consequences", spell(a.Consequences))
	for standing := occurrence.Erroneous; standing >= occurrence.NotConsidered; standing-- {
		row(standing.String(), a.Conditions[standing.String()])
	}
	out.Table(rows)
}

func (a analysis) document(failureJSON) any { return a }
