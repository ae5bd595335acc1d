package lang

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/internal/opaque"
	"github.com/rpncheck/rpncheck/internal/petri"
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
	return source.Within(ctx, func() (*Net, error) {
		data, err := readFile(ctx, path)
		if err != nil {
			return nil, unreadable(path, err)
		}
		return parse(ctx, path, data, opts)
	})
}

func readFile(ctx context.Context, path string) (data []byte, err error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	return readUpToLimit(ctx, file)
}

// readUpToLimit reads one byte more than is allowed, so that Parse can refuse the input.
func readUpToLimit(ctx context.Context, file *os.File) ([]byte, error) {
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(file, 4096)); err != nil {
		return nil, err
	}
	limit := int64(source.SizeLimit(data.Bytes())) + 1
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), limit)) + bytes.MinRead)
	}
	_, err := data.ReadFrom(io.LimitReader(source.PollingReader(ctx, file), limit-int64(data.Len())))
	return data.Bytes(), err
}

func nearFileHint(path string) string {
	folder, name := filepath.Split(path)
	entries, _ := os.ReadDir(filepath.Clean(folder)) // without the folder there is just no hint
	var names []string
	for _, entry := range entries {
		if entry.Name() == name {
			return ""
		}
		if formatByEnding(entry.Name()) != nil {
			names = append(names, entry.Name())
		}
	}
	if near, ok := petri.Nearest(name, names); ok {
		return "did you mean " + folder + near + "?"
	}
	return ""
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
	byEnding := formatByEnding(name)
	chosen := byEnding
	for i, f := range formats {
		if (byEnding == nil || hasEnding(name, f.endings)) && f.recognise(file.Text) {
			chosen = &formats[i]
			break
		}
	}
	report := &source.Report{File: file, Context: ctx}
	net := chosen.read(report, build.Options(opts))
	if !report.Failed() && len(net.Places) == 0 {
		report.Errorf(source.NoPos, "the model is empty: it has no places")
	}
	if !report.Failed() {
		checkNames(report, net)
	}
	if err := report.Err(); err != nil {
		return nil, err
	}
	if net.Name == "" {
		net.Name = strings.TrimSuffix(filepath.Base(name), filepath.Ext(name))
	}
	net.Source.Format, net.Source.Parser = chosen.name, modelParser{net}
	net.Source.Warnings = report.Warnings()
	return new(Net(opaque.Hide(net))), nil
}

func unreadable(path string, err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return source.FileError(path, "cannot read the file: "+err.Error(), nearFileHint(path))
}
