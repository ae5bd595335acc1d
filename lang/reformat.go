package lang

import (
	"context"

	"github.com/rpncheck/rpncheck/internal/source"
	"github.com/rpncheck/rpncheck/internal/syntax"
	"github.com/rpncheck/rpncheck/lang/internal/rpn/layout"
)

// Reformat returns .rpn text in the canonical layout, with all its comments.
// Only the syntax must be right. Messages call the text name. The error is a Diagnostics.
func Reformat(name string, data []byte) ([]byte, error) {
	if known := formatByEnding(name); known != nil && known != formatByEnding(RPN.ending()) {
		return nil, source.FileError(name, "only .rpn files can be formatted", "rpncheck convert makes one from this model")
	}
	before, err := checkSyntax(name, data)
	if err != nil {
		return nil, err
	}
	formatted := []byte(layout.Canonical(before))
	if after, err := checkSyntax(name, formatted); err != nil || !layout.Same(before, after) {
		return nil, source.FileError(name, "formatting would change more than the layout, so the file is left alone", "")
	}
	return formatted, nil
}

func checkSyntax(name string, data []byte) (text string, err error) {
	file, err := source.Decode(context.Background(), name, data)
	if err != nil {
		return "", err
	}
	if doubt, ok := file.EncodingDoubt(); ok {
		doubt.Warning, doubt.Hint = false, "save the file as UTF-8 first, since formatting would garble it for good"
		return "", Diagnostics{doubt}
	}
	report := &source.Report{File: file}
	syntax.Parse(report)
	return file.Text, report.Err()
}
