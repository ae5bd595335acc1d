package main

import (
	"cmp"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/rules"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

// A model is a net with the properties of its file.
type model struct {
	loaded *lang.Net
	// net is the inside of loaded.
	net      *petri.Net
	declared []props.Property
	source   report.Source
	// shared has no files without --cluster.
	shared sharedModel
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
	opts, shared := lang.Options{Defines: flags.Define, SharedDefines: sharedDefines, IgnoreConditions: flags.IgnoreConditions}, sharedModel{Path: path}
	if env.cluster != nil {
		opts = shared.recording(env.ctx, opts)
	}
	loaded, err := env.read(path, opts)
	if err != nil {
		return nil, err
	}
	env.warn(loaded.Warnings())
	m, err := reading(env, path, func() (*model, error) {
		return source.Within(env.ctx, func() (*model, error) { return resolve(path, loaded, flags) })
	})
	if err == nil {
		m.shared = shared
		env.checkTokenLimit(path, m.net)
		env.share(m.net, shared)
	}
	return m, err
}

// ballastFor returns memory that is never touched, and so costs nothing but puts off the collector. Most of
// what reading an .rpn file allocates stays in use to the end, so collecting takes long and frees little.
func ballastFor(path string) []byte {
	const heapPerByte, most = 64, 1 << 30
	info, err := os.Stat(path)
	if err != nil || filepath.Ext(path) != ".rpn" {
		return nil
	}
	room := min(most, debug.SetMemoryLimit(-1)/4) // Ballast counts against the limit, which -1 only reads.
	return make([]byte, min(info.Size(), room/heapPerByte)*heapPerByte)
}

func (env *environment) read(path string, opts lang.Options) (*lang.Net, error) {
	defer runtime.KeepAlive(ballastFor(path))
	return reading(env, path, func() (*lang.Net, error) { return lang.LoadContext(env.ctx, path, opts) })
}

// reading runs read as the phase in which a file is read. If the context ends it, that phase stays the last.
func reading[T any](env *environment, path string, read func() (T, error)) (T, error) {
	env.enter(path + " was being read")
	value, err := read()
	if !env.stoppedBy(err) {
		env.enter("")
	}
	return value, err
}

func resolve(path string, loaded *lang.Net, flags modelFlags) (*model, error) {
	declared, declaredErr := props.Declared(loaded)
	net := inner(loaded)
	// Only test pays for reading the model again with the constants of an expect line.
	present := *net
	present.Source.Expects = slices.DeleteFunc(slices.Clone(net.Source.Expects), func(line petri.ExpectLine) bool { return !line.IsAbout(net) })
	_, expectErr := props.Expectations(outer(&present))
	if err := mergeErrors(declaredErr, expectErr); err != nil {
		return nil, err
	}
	strategy := cmp.Or(flags.Strategy, net.Strategy, lang.Causal)
	own := maps.Clone(flags.Define)
	maps.DeleteFunc(own, func(name string, _ int64) bool {
		_, has := net.Source.Constants[name]
		return !has
	})
	about := report.Source{Path: path, Net: net, Strategy: strategy, Defines: own, IgnoreConditions: flags.IgnoreConditions, SoleStrategy: len(rules.Strategies(net)) == 1}
	return &model{loaded: loaded, net: net, declared: declared, source: about}, nil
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

// expectations resolves all the expect lines.
func (env *environment) expectations(m *model) ([]props.Expectation, error) {
	return reading(env, m.source.Path, func() ([]props.Expectation, error) {
		return source.Within(env.ctx, func() ([]props.Expectation, error) { return props.Expectations(m.loaded) })
	})
}

// queries resolves the properties of a file, and prints its warnings.
func (env *environment) queries(m *model, path string) ([]props.Property, error) {
	return reading(env, path, func() ([]props.Property, error) {
		properties, warnings, err := props.LoadQueries(env.ctx, m.loaded, path)
		env.warn(warnings)
		return properties, err
	})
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
