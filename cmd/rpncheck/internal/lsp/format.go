package lsp

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"

	"github.com/rpncheck/rpncheck/lang"
)

// codeRequestFailed is for a valid request that cannot be carried out.
const codeRequestFailed jsonrpc2.Code = -32803

// format leaves the line ends and the byte-order mark to the editor, and replaces only the lines that differ.
func (*server) format(_ context.Context, w workspace, p *protocol.DocumentFormattingParams) ([]protocol.TextEdit, error) {
	edits := []protocol.TextEdit{}
	d := w.open[p.TextDocument.URI]
	if d == nil {
		return edits, nil
	}
	formatted, err := lang.Reformat(d.path, []byte(d.text))
	if err != nil {
		return nil, jsonrpc2.NewError(codeRequestFailed, "the file is not formatted: "+firstError(err))
	}
	text := string(formatted)
	if strings.Contains(d.text, "\r\n") {
		text = strings.ReplaceAll(text, "\n", "\r\n")
	}
	if strings.HasPrefix(d.text, byteOrderMark) {
		text = byteOrderMark + text
	}
	if text == d.text {
		return edits, nil
	}
	at, end := 0, len(d.text)
	before, after := strings.SplitAfter(d.text, "\n"), strings.SplitAfter(text, "\n")
	for len(before) > 0 && len(after) > 0 && before[0] == after[0] {
		at, before, after = at+len(before[0]), before[1:], after[1:]
	}
	for len(before) > 0 && len(after) > 0 && before[len(before)-1] == after[len(after)-1] {
		end, before, after = end-len(before[len(before)-1]), before[:len(before)-1], after[:len(after)-1]
	}
	return append(edits, protocol.TextEdit{Range: d.span(at, end), NewText: strings.Join(after, "")}), nil
}

// firstError fits on one line.
func firstError(err error) string {
	list, ok := errors.AsType[lang.Diagnostics](err)
	switch {
	case !ok:
		return oneLine(err.Error())
	case list[0].Line == 0:
		return list[0].Message
	}
	return fmt.Sprintf("line %d: %s", list[0].Line, list[0].Message)
}
