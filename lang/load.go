package lang

import (
	"context"
	"maps"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/lang/internal/build"
)

// Load reads the model in the file at path. Its error is a Diagnostics.
func Load(path string, opts Options) (*Net, error) {
	return LoadContext(context.Background(), path, opts)
}

// LoadContext is Load, but gives up as soon as ctx ends. The error is then the context's cause.
func LoadContext(ctx context.Context, path string, opts Options) (*Net, error) {
	opts.Defines = maps.Clone(opts.Defines) // The reader may outlive this call by a moment.
	if opts.ReadFile == nil {
		opts.ReadFile = source.Disk(ctx)
	}
	return source.Within(ctx, func() (*Net, error) {
		data, err := opts.ReadFile(path)
		if err != nil {
			return nil, unreadable(path, err)
		}
		return parse(ctx, path, data, opts)
	})
}

// Parse reads a model from data. Messages call it name, and the ending of name,
// or else the content, settles the format. Its error is a Diagnostics.
func Parse(name string, data []byte, opts Options) (*Net, error) {
	return parse(context.Background(), name, data, opts)
}

func parse(ctx context.Context, name string, data []byte, opts Options) (*Net, error) {
	file, err := source.Decode(ctx, name, data)
	if err != nil {
		return nil, err
	}
	chosen, guess := chooseFormat(name, file.Text)
	report := &source.Report{File: file, Context: ctx}
	net := chosen.read(report, build.Options(opts))
	if !report.Failed() && len(net.Places) == 0 {
		report.Errorf(source.NoPos, "the model is empty: it has no places")
	}
	if !report.Failed() {
		checkNames(report, net)
	}
	if err := report.Err(); err != nil {
		if kind := foreignKind(file, guess); kind != nil {
			return nil, kind.Refuse(file)
		}
		return nil, err
	}
	if net.Name == "" {
		net.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	net.Source.Format, net.Source.Parser = chosen.name, modelParser{net}
	net.Source.Warnings = report.Warnings()
	for _, imported := range file.Files()[1:] {
		net.Source.Imports = append(net.Source.Imports, imported.Name)
	}
	if needsReload(net) {
		net.Source.Reload = reloader(file, opts)
	}
	return new(Net(opaque.Hide(net))), nil
}

func unreadable(path string, err error) error {
	hint := ""
	if near, ok := source.NearFile(path, func(name string) bool { return formatByEnding(name) != nil }); ok {
		folder, _ := filepath.Split(path)
		hint = "did you mean " + folder + near + "?"
	}
	return source.FileError(path, "cannot read the file: "+source.WithoutPath(err).Error(), hint)
}
