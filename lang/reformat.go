package lang

import (
	"bytes"
	"context"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/rpn/layout"
)

// Reformat returns .rpn text in the canonical layout, with all its comments.
// Only the syntax must be right. Messages call the text name. The error is a Diagnostics.
func Reformat(name string, data []byte) ([]byte, error) {
	known := formatByEnding(name)
	if known != nil && known.byContent {
		known, _ = chooseFormat(name, string(data))
	}
	if known != nil && known != formatByEnding(RPN.ending()) {
		return nil, source.FileError(name, "only .rpn files can be formatted", "rpncheck convert makes one from this model")
	}
	before, err := decodeToFormat(name, data)
	if err == nil {
		err = checkSyntax(before)
	}
	if err != nil {
		return nil, err
	}
	formatted := []byte(layout.Canonical(before.Text))
	if bytes.Equal(formatted, data) {
		return formatted, nil
	}
	after, err := decodeToFormat(name, formatted)
	if err != nil || !isSameModel(before, after) {
		return nil, source.FileError(name, "formatting would change more than the layout, so the file is left alone", "")
	}
	return formatted, nil
}

func isSameModel(before, after *source.File) bool {
	same := make(chan bool)
	go func() { same <- layout.Same(before.Text, after.Text) }()
	err := checkSyntax(after)
	return <-same && err == nil
}

func decodeToFormat(name string, data []byte) (*source.File, error) {
	file, err := source.Decode(context.Background(), name, data)
	if err != nil {
		return nil, err
	}
	if doubt, ok := file.EncodingDoubt(); ok {
		doubt.Warning, doubt.Hint = false, "save the file as UTF-8 first, since formatting would garble it for good"
		return nil, Diagnostics{doubt}
	}
	return file, nil
}

func checkSyntax(file *source.File) error {
	report := &source.Report{File: file}
	syntax.Check(report)
	return report.Err()
}
