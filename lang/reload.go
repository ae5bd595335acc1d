package lang

import (
	"maps"
	"slices"

	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// needsReload reports whether an expect line is about the model with other constants.
func needsReload(net *petri.Net) bool {
	return slices.ContainsFunc(net.Source.Expects, func(line petri.ExpectLine) bool { return !line.IsAbout(net) })
}

// reloader returns the Reload of a model. It keeps the texts, since a file may change or be a pipe.
func reloader(file *source.File, opts Options) func(map[string]int64) (*petri.Net, error) {
	given, read := maps.Clone(opts.Defines), opts.ReadFile
	if read != nil {
		opts.ReadFile = func(path string) ([]byte, error) {
			for _, known := range file.Files() {
				if known.Name == path {
					return []byte(known.Text), nil
				}
			}
			return read(path)
		}
	}
	return func(constants map[string]int64) (*petri.Net, error) {
		changed := opts
		changed.Defines = map[string]int64{}
		maps.Copy(changed.Defines, given)
		maps.Copy(changed.Defines, constants)
		net, err := Parse(file.Name, []byte(file.Text), changed)
		if err != nil {
			return nil, err
		}
		return net.inner(), nil
	}
}
