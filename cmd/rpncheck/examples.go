package main

import (
	"cmp"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/models"
)

type examplesCommand struct {
	Name   string `arg:"" optional:"" help:"The model to copy out. Without one, all are listed."`
	Output string `short:"o" placeholder:"FILE" help:"The file or folder to write to, or - for standard output (default: the model's name, here)."`
	Force  bool   `help:"Replace FILE if it exists."`
}

func (*examplesCommand) Help() string {
	return `Examples:

	rpncheck examples
	rpncheck examples catalysis`
}

func (c *examplesCommand) run(env *environment) (report.Report, error) {
	files, err := fs.Glob(models.FS, "*")
	if err != nil {
		return nil, err
	}
	names := make([]string, len(files))
	for i, file := range files {
		names[i] = strings.TrimSuffix(file, path.Ext(file))
	}
	if c.Name == "" {
		return listExamples(files, names)
	}
	i := max(slices.Index(names, c.Name), slices.Index(files, c.Name))
	if near, ok := petri.Nearest(c.Name, names); i < 0 && ok {
		return nil, fmt.Errorf("there is no example %q; did you mean %s?", c.Name, near)
	} else if i < 0 {
		return nil, fmt.Errorf("there is no example %q; rpncheck examples lists them", c.Name)
	}
	text, err := fs.ReadFile(models.FS, files[i])
	result := report.Converted{Format: path.Ext(files[i])[1:], Text: string(text)}
	if err != nil || c.Output == "-" {
		return result, err
	}
	result.Text, result.Output = "", cmp.Or(c.Output, ".")
	if info, err := os.Stat(result.Output); err == nil && info.IsDir() {
		result.Output = filepath.Join(result.Output, files[i])
	}
	if err := report.SaveModel(result.Output, text, c.Force); err != nil {
		return nil, err
	}
	env.tell("Wrote " + result.Output)
	return result, nil
}

func listExamples(files, names []string) (report.Report, error) {
	var list report.Examples
	for i, file := range files {
		text, err := fs.ReadFile(models.FS, file)
		if err != nil {
			return nil, err
		}
		net, err := lang.Parse(file, text, lang.Options{})
		if err != nil {
			return nil, err
		}
		list.Examples = append(list.Examples, report.Example{Name: names[i], Class: inner(net).Class.String(), About: firstSentence(string(text))})
	}
	return list, nil
}

// firstSentence is that of the comment at the top.
func firstSentence(model string) string {
	var words []string
	for line := range strings.Lines(model) {
		if !strings.HasPrefix(line, "#") {
			break
		}
		words = append(words, strings.Fields(line[1:])...)
	}
	sentence, _, _ := strings.Cut(strings.ReplaceAll(strings.Join(words, " "), "et al.", "et al"), ". ")
	return strings.TrimSuffix(sentence, ".")
}
