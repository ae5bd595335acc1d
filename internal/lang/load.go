// Package lang reads models, in the .rpn language, as .lp facts, as PNML, from TAPAAL or as Declare constraints, into checked nets.
package lang

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/internal/lang/internal/build"
	"github.com/rpncheck/rpncheck/internal/lang/internal/declare"
	"github.com/rpncheck/rpncheck/internal/lang/internal/lp"
	"github.com/rpncheck/rpncheck/internal/lang/internal/output"
	"github.com/rpncheck/rpncheck/internal/lang/internal/pnml"
	"github.com/rpncheck/rpncheck/internal/lang/internal/rpn"
	"github.com/rpncheck/rpncheck/internal/lang/internal/tapaal"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/internal/source"
)

// Options change how a model is read.
type Options = build.Options

// A Diagnostic is an error or warning with a File, Line, Column, Message and Hint.
// Its String method adds the source line with a caret, and is safe to print on a terminal.
type Diagnostic = source.Diagnostic

// Diagnostics is a list of Diagnostic, and the error that all bad input gives.
type Diagnostics = source.Diagnostics

// A format is one way to write a model.
type format struct {
	name      string
	endings   []string
	recognise func(text string) bool
	// read may return nil once it has reported an error.
	read func(*source.Report, build.Options) *petri.Net
	// write is nil if nets cannot be written in the format.
	write func(*output.Text) error
	// only lists the classes that write can take, or is nil if it takes all.
	only []petri.Class
}

// The first format that recognises a text reads it, among those with its ending if there are any.
var formats = []format{
	{"TAPAAL", []string{".tapn", ".xml", ".pnml"}, tapaal.Recognise, tapaal.ReadNet, nil, nil},
	{"PNML", []string{".pnml", ".xml"}, pnml.Recognise, pnml.ReadNet, pnml.WriteNet, []petri.Class{petri.PlaceTransition}},
	{"Declare", []string{".decl"}, declare.Recognise, declare.ReadNet, nil, nil},
	{".lp", []string{".lp"}, lp.Recognise, lp.ReadNet, lp.WriteNet, []petri.Class{petri.Reversing}},
	{".rpn", []string{".rpn"}, func(string) bool { return true }, rpn.ReadNet, rpn.WriteNet, nil},
}

// Load reads the model in the file at path. Its error is a Diagnostics.
func Load(path string, opts Options) (*petri.Net, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return Parse(path, data, opts)
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	data, err := readUpToLimit(file)
	return data, errors.Join(err, file.Close())
}

// readUpToLimit reads one byte more than is allowed, so that Parse can refuse the input.
func readUpToLimit(file *os.File) ([]byte, error) {
	var data bytes.Buffer
	if _, err := data.ReadFrom(io.LimitReader(file, 4096)); err != nil {
		return nil, err
	}
	limit := int64(source.SizeLimit(data.Bytes())) + 1
	if info, err := file.Stat(); err == nil {
		data.Grow(int(min(info.Size(), limit)) + bytes.MinRead)
	}
	_, err := data.ReadFrom(io.LimitReader(file, limit-int64(data.Len())))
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
func Parse(name string, data []byte, opts Options) (*petri.Net, error) {
	file, err := source.Decode(name, data)
	if err != nil {
		return nil, err
	}
	byEnding := formatByEnding(name)
	chosen := byEnding
	for i, f := range formats {
		if (byEnding == nil || f.hasEnding(name)) && f.recognise(file.Text) {
			chosen = &formats[i]
			break
		}
	}
	report := &source.Report{File: file}
	net := chosen.read(report, opts)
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
	return net, nil
}

func (f format) hasEnding(path string) bool {
	return slices.Contains(f.endings, strings.ToLower(filepath.Ext(path)))
}

// formatByEnding returns the last format with the ending of path, or nil.
func formatByEnding(path string) *format {
	for i, f := range slices.Backward(formats) {
		if f.hasEnding(path) {
			return &formats[i]
		}
	}
	return nil
}

// IsModelFile reports whether path has an ending that only models have. That leaves
// out .xml, which Load reads as PNML but which most other XML files have too.
func IsModelFile(path string) bool {
	return formatByEnding(path) != nil && !strings.EqualFold(filepath.Ext(path), ".xml")
}

func unreadable(path string, err error) error {
	var pathError *fs.PathError
	if errors.As(err, &pathError) {
		err = pathError.Err
	}
	return source.FileError(path, "cannot read the file: "+err.Error(), nearFileHint(path))
}
