package props

import (
	"errors"
	"fmt"
	"maps"

	"github.com/rpncheck/rpncheck/internal/formula"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
)

// maxVariants limits how often the expect lines have their model read again.
const maxVariants = 200

var (
	countedSubjects = map[string]formula.Subject{"states": formula.StateCount, "edges": formula.EdgeCount, "markings": formula.MarkingCount}
	verdicts        = map[string]formula.Verdict{"holds": formula.Holds, "fails": formula.Fails, "unknown": formula.Unknown}
)

// A statementKey stands for all the rounds of one expect statement that set the same constants.
type statementKey struct {
	file      string
	at        source.Pos
	constants string
}

func keyOf(line petri.ExpectLine) statementKey {
	return statementKey{line.File, line.Start.At, petri.SpellConstants(line.Constants)}
}

func resolveExpectations(net *petri.Net) ([]formula.Expectation, error) {
	if len(net.Source.Expects) == 0 {
		return nil, nil // A resolver for a large net takes time to set up.
	}
	r := newResolver(net)
	var expectations []formula.Expectation
	variants, done := map[string]*resolver{}, map[statementKey]bool{}
	for _, line := range net.Source.Expects {
		if line.IsAbout(net) {
			expectations = append(expectations, r.expectations(line)...)
		} else if key := keyOf(line); !done[key] {
			done[key] = true
			more, err := resolveInVariant(net, line, variants)
			if err != nil {
				return nil, append(r.errors, err...)
			}
			expectations = append(expectations, more...)
		}
	}
	if err := r.err(); err != nil {
		return nil, err
	}
	return expectations, nil
}

// resolveInVariant finds a statement in the model as it is with the statement's constants. A loop
// around it may have other rounds there. variants has the models that have been read so.
func resolveInVariant(net *petri.Net, line petri.ExpectLine, variants map[string]*resolver) (found []formula.Expectation, _ lang.Diagnostics) {
	key := keyOf(line)
	refuse := func(message, hint string, causes ...lang.Diagnostic) lang.Diagnostics {
		return append(causes, line.Start.Diagnose(message, hint))
	}
	if variants[key.constants] == nil {
		if len(variants) == maxVariants {
			return nil, refuse(fmt.Sprintf("the expect lines set more than %d different combinations of constants", maxVariants), "use fewer, or sweep with -D N=1..500")
		}
		variant, err := net.Source.Reload(line.Constants)
		if err != nil {
			causes, _ := errors.AsType[lang.Diagnostics](err)
			return nil, refuse("the model does not load with "+key.constants, "", causes...)
		}
		variants[key.constants] = newResolver(variant)
	}
	r := variants[key.constants]
	for _, twin := range r.net.Source.Expects {
		if twin.Start.At == key.at && maps.Equal(twin.Constants, line.Constants) && keyOf(twin) == key {
			found = append(found, r.expectations(twin)...)
		}
	}
	for i := range r.errors {
		r.errors[i].Message += " (with " + key.constants + ")"
	}
	if len(found) == 0 {
		return nil, refuse("with "+key.constants+", this line is not part of the model or sets other values",
			"neither its values nor the blocks around it may depend on the constants that it sets")
	}
	return found, r.errors
}

// expectations resolves a line that is about the net, once for each of its strategies.
func (r *resolver) expectations(line petri.ExpectLine) (all []formula.Expectation) {
	e := formula.Expectation{
		Text: line.Text, Line: line.Line, File: line.File, Net: r.net, Constants: line.Constants, Fair: line.Fair,
		OneOfSeveral: len(line.Strategies) > 1, Count: line.Outcome.Value,
	}
	subject := line.Subject
	counted, isCount := countedSubjects[subject.Text]
	switch _, isProperty := r.reference(subject); {
	case line.Outcome.Kind != petri.NumberTerm && subject.Kind == petri.OperatorTerm && subject.Text == "==" && r.isProperty(subject.Args[0]):
		r.fail(line.Outcome, "a line gives a value or a verdict, not both", "leave out "+line.Outcome.Text)
	case line.Outcome.Kind != petri.NumberTerm:
		e.Property, e.Verdict = r.property(subject, line.SubjectText), verdicts[line.Outcome.Text]
	case !line.Equals, isCount && !isProperty && subject.Kind == petri.NameTerm:
		e.Subject = counted
	default:
		e.Subject, e.Property = formula.PropertyValue, r.valued(subject, line.SubjectText)
	}
	for _, e.Strategy = range line.Strategies {
		all = append(all, e)
	}
	return all
}

// valued resolves a property that must have a value.
func (r *resolver) valued(term *petri.Term, text string) formula.Property {
	before := len(r.errors)
	p := r.property(term, text)
	if len(r.errors) == before && p.Kind != formula.Bound && p.Kind != formula.Distance && p.Kind != formula.Liveness {
		r.fail(term, "this property has a verdict, but no value", "end the line with holds or fails; only bound and liveness have values")
	}
	return p
}
