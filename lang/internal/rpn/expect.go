package rpn

import (
	"maps"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
)

func (r *reader) expect(statement *syntax.Statement, clause *syntax.Expect) {
	file := r.Report.File
	line := petri.ExpectLine{
		Text: r.excerpt(clause.Start.At, statement.End), Line: file.Line(statement.At), File: file.ImportAt(statement.At),
		Start:      &petri.Term{File: file, At: clause.Start.At},
		Strategies: r.strategies(clause.Head.Strategies), Constants: r.settings(clause.Head.Constants), Fair: r.fairness(clause.Head.Fair),
	}
	if clause.Count == nil && clause.Verdict == "" && !r.comparesValue(clause.Property, statement.End) {
		return
	}
	switch {
	case !line.IsAbout(r.net):
		// Its numbers and indices may make no sense under the present constants.
	case clause.Count != nil:
		line.Subject = &petri.Term{Kind: petri.NameTerm, Text: clause.Counted, File: file, At: clause.Subject.At}
		line.Outcome = r.wantedNumber(clause.Count, "a number of "+clause.Counted)
	case clause.Verdict != "":
		line.Subject, line.SubjectText = r.Term(clause.Property), r.excerpt(clause.Subject.At, clause.SubjectEnd.At)
		line.Outcome = &petri.Term{Kind: petri.NameTerm, Text: clause.Verdict, File: file, At: clause.SubjectEnd.At}
	default:
		line.Subject, line.SubjectText = r.Term(clause.Property.Args[0]), r.excerpt(clause.Subject.At, clause.Property.At)
		line.Outcome, line.Equals = r.wantedNumber(clause.Property.Args[1], "this value"), true
	}
	r.net.Source.Expects = append(r.net.Source.Expects, line)
}

// comparesValue checks the form of a line that has no verdict.
func (r *reader) comparesValue(e *syntax.Expr, end source.Pos) bool {
	switch {
	case e.Kind == syntax.Operator && e.Text == "==":
		return true
	case e.Kind == syntax.Operator && slices.Contains([]string{"<", "<=", ">", ">=", "!="}, e.Text):
		r.Report.Errorf(e.At, "an expected value is given with ==").Hintf("for a limit, write expect invariant(count(p) <= 3) holds")
	default:
		r.Report.Errorf(end, "this line ends too early").Hintf("end it with holds, fails or unknown, or after bound or liveness with a value such as == 3")
	}
	return false
}

func (r *reader) wantedNumber(e *syntax.Expr, what string) *petri.Term {
	number, ok := r.Integer(e)
	if ok && number < 0 {
		r.Report.Errorf(e.At, "%s cannot be negative", what)
	}
	return &petri.Term{Kind: petri.NumberTerm, HasValue: true, Value: number, File: r.Report.File, At: e.At}
}

func (r *reader) strategies(words []syntax.Word) (strategies []petri.Strategy) {
	if len(words) == 0 {
		return []petri.Strategy{r.net.Strategy}
	}
	for _, word := range words {
		if strategy := r.strategy(word); slices.Contains(strategies, strategy) {
			r.Report.Errorf(word.At, "strategy %s is named twice", strategy)
		} else {
			strategies = append(strategies, strategy)
		}
	}
	return strategies
}

func (r *reader) settings(settings []syntax.Setting) map[string]int64 {
	if len(settings) == 0 {
		return nil
	}
	values := map[string]int64{}
	for _, setting := range settings {
		name := setting.Name
		if _, twice := values[name.Text]; twice {
			r.Report.Errorf(name.At, "%s is set twice", source.Show(name.Text)).Hintf("write a line for each value")
		} else if _, known := r.net.Source.Constants[name.Text]; known {
			values[name.Text], _ = r.Integer(setting.Value)
		} else if note := r.Report.Errorf(name.At, "the model has no constant %s", source.Show(name.Text)); name.Text == "fair" {
			note.Hintf("for fairness, write fair weak, fair strong or fair forward")
		} else if note != nil {
			note.Hintf("define it: const %s = 1", source.Show(name.Text)).Suggest(name.Text, slices.Sorted(maps.Keys(r.net.Source.Constants)))
		}
	}
	return values
}

func (r *reader) fairness(words []syntax.Word) (fair petri.Fairness) {
	for _, word := range words {
		switch word.Text {
		case "weak":
			fair.Weak = true
		case "strong":
			fair.Strong = true
		case "forward":
			fair.Forward = true
		default:
			r.Report.Errorf(word.At, "unknown kind of fairness `%s`", source.Clip(word.Text, 40)).
				Hintf("choose from weak, strong and forward").Suggest(word.Text, []string{"weak", "strong", "forward"})
		}
	}
	return fair
}

// expectLine writes a line without its constants, since the output has their values filled in.
func (w writer) expectLine(line petri.ExpectLine) {
	var strategies []string
	for _, strategy := range line.Strategies {
		strategies = append(strategies, strategy.String())
	}
	head, relation := strings.Join(strategies, ", "), " "
	if kinds := line.Fair.Kinds(); len(kinds) > 0 {
		head += " with fair " + strings.Join(kinds, ", fair ")
	}
	if line.Equals {
		relation = " == "
	}
	s := termSpeller{bound: map[string]int64{}}
	w.boundLine("expect "+head+": "+s.spell(line.Subject, 0, false)+relation+s.spell(line.Outcome, 0, false), s.bound)
}
