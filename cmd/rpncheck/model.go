package main

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/lang"
	"github.com/rpncheck/rpncheck/internal/props"
	"github.com/rpncheck/rpncheck/internal/statespace"
)

// A model is a net with the property and expect lines of its file.
type model struct {
	net          *lang.Net
	declared     []props.Property
	expectations []props.Expectation
	source       report.Source
}

// load reads a model and prints its warnings.
func (env *environment) load(path string, flags modelFlags) (*model, error) {
	net, err := lang.Load(path, lang.Options{Defines: flags.Define, IgnoreConditions: flags.IgnoreConditions})
	if err != nil {
		return nil, err
	}
	for _, warning := range net.Warnings {
		env.tell(warning.String())
	}
	declared, declaredErr := props.Declared(net)
	expectations, expectErr := props.Expectations(net)
	if err := mergeErrors(declaredErr, expectErr); err != nil {
		return nil, err
	}
	strategy := cmp.Or(flags.Strategy, net.Strategy, lang.Causal)
	source := report.Source{Path: path, Net: net, Strategy: strategy, Defines: flags.Define, IgnoreConditions: flags.IgnoreConditions, SoleStrategy: len(statespace.Strategies(net)) == 1}
	return &model{net, declared, expectations, source}, nil
}

// loadWithOwn is load for one of several models, which need not have every constant that is defined.
func (env *environment) loadWithOwn(path string, flags modelFlags) (*model, error) {
	m, err := env.load(path, flags)
	if isUnknownConstant(err) {
		return env.load(path, modelFlags{Define: definedIn(path, flags.Define), IgnoreConditions: flags.IgnoreConditions})
	}
	return m, err
}

// definedIn keeps the defines that name a constant of the model.
func definedIn(path string, all defines) defines {
	kept := maps.Clone(all)
	maps.DeleteFunc(kept, func(name string, value int64) bool {
		_, err := lang.Load(path, lang.Options{Defines: defines{name: value}})
		return isUnknownConstant(err)
	})
	return kept
}

// isUnknownConstant recognises the loader's complaint about a define.
func isUnknownConstant(err error) bool {
	diagnostics, _ := errors.AsType[lang.Diagnostics](err)
	return slices.ContainsFunc(diagnostics, func(d lang.Diagnostic) bool {
		return d.Line == 0 && strings.HasPrefix(d.Message, "-D ")
	})
}

// properties resolves the values of --prop.
func (m *model) properties(texts []string) ([]props.Property, error) {
	properties := make([]props.Property, len(texts))
	errs := make([]error, len(texts))
	for i, text := range texts {
		properties[i], errs[i] = props.Parse(m.net, text)
	}
	return properties, mergeErrors(errs...)
}

// mergeErrors joins diagnostics, each once: a broken property is reported both by
// its own line and by the expect lines that name it.
func mergeErrors(errs ...error) error {
	var merged lang.Diagnostics
	seen := map[string]bool{}
	for _, err := range errs {
		diagnostics, ok := errors.AsType[lang.Diagnostics](err)
		if err != nil && !ok {
			return errors.Join(errs...)
		}
		for _, diagnostic := range diagnostics {
			if text := diagnostic.String(); !seen[text] {
				seen[text] = true
				merged = append(merged, diagnostic)
			}
		}
	}
	if len(merged) == 0 {
		return nil
	}
	return merged
}

// complain prints an error. Diagnostics start with their position, so that editors find it.
func (env *environment) complain(err error) {
	if _, ok := errors.AsType[lang.Diagnostics](err); ok {
		env.tell(err.Error())
		return
	}
	env.tell(fmt.Sprint("rpncheck: ", err))
}

// announce prints a result at once, for a command that goes on running.
func (env *environment) announce(line string) {
	env.stdout.Linef("%s", line)
	_ = env.stdout.Flush() // The last flush reports it.
}

func (env *environment) tell(message string) {
	env.progress.Erase()
	env.stderr.Lines(strings.TrimRight(message, "\n"))
	_ = env.stderr.Flush() // There is nowhere left to report this.
}
