package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// A model is a net with the property and expect lines of its file.
type model struct {
	loaded *lang.Net
	// net is the inside of loaded.
	net          *petri.Net
	declared     []props.Property
	expectations []props.Expectation
	source       report.Source
}

// load reads a model and prints its warnings.
func (env *environment) load(path string, flags modelFlags) (*model, error) {
	return env.loadModel(path, flags, false)
}

// loadWithOwn is load for one of several models, which need not have every constant that is defined.
func (env *environment) loadWithOwn(path string, flags modelFlags) (*model, error) {
	return env.loadModel(path, flags, true)
}

func (env *environment) loadModel(path string, flags modelFlags, sharedDefines bool) (*model, error) {
	loaded, err := lang.LoadContext(env.ctx, path, lang.Options{Defines: flags.Define, SharedDefines: sharedDefines, IgnoreConditions: flags.IgnoreConditions})
	if err != nil {
		return nil, env.whileLoading(path, err)
	}
	env.warn(loaded.Warnings())
	m, err := source.Within(env.ctx, func() (*model, error) { return resolve(path, loaded, flags) })
	return m, env.whileLoading(path, err)
}

// An unloaded is the error of a run that ended before a file was read.
type unloaded struct{ error }

func (env *environment) whileLoading(path string, err error) error {
	if err != nil && errors.Is(err, context.Cause(env.ctx)) {
		return unloaded{fmt.Errorf("%w while %s was being read", err, path)}
	}
	return err
}

func resolve(path string, loaded *lang.Net, flags modelFlags) (*model, error) {
	declared, declaredErr := props.Declared(loaded)
	expectations, expectErr := props.Expectations(loaded)
	if err := mergeErrors(declaredErr, expectErr); err != nil {
		return nil, err
	}
	net := inner(loaded)
	strategy := cmp.Or(flags.Strategy, net.Strategy, petri.Causal)
	own := maps.Clone(flags.Define)
	maps.DeleteFunc(own, func(name string, _ int64) bool {
		_, has := net.Source.Constants[name]
		return !has
	})
	about := report.Source{Path: path, Net: net, Strategy: strategy, Defines: own, IgnoreConditions: flags.IgnoreConditions, SoleStrategy: len(rules.Strategies(net)) == 1}
	return &model{loaded, net, declared, expectations, about}, nil
}

// inner opens a net for what the API does not offer, such as pictures and reports.
func inner(net *lang.Net) *petri.Net { return opaque.Net(*net).Open() }

// outer is the public form of a net that the command has derived.
func outer(net *petri.Net) *lang.Net { return new(lang.Net(opaque.Hide(net))) }

func (env *environment) warn(warnings []lang.Diagnostic) {
	for _, warning := range warnings {
		env.tell(warning.String())
	}
}

// properties resolves the values of --prop.
func (m *model) properties(texts []string) ([]props.Property, error) {
	properties := make([]props.Property, len(texts))
	errs := make([]error, len(texts))
	for i, text := range texts {
		properties[i], errs[i] = props.Parse(m.loaded, text)
	}
	return properties, mergeErrors(errs...)
}

// queries resolves the properties of a file, and prints its warnings.
func (env *environment) queries(m *model, path string) ([]props.Property, error) {
	properties, warnings, err := props.LoadQueries(env.ctx, m.loaded, path)
	env.warn(warnings)
	return properties, env.whileLoading(path, err)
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
