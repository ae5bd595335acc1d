package report

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/source"
)

// CheckCSVTarget returns the reason why WriteCSV would refuse a path, or nil.
func CheckCSVTarget(path string, replace bool) error {
	if strings.HasPrefix(path, "-") {
		return fmt.Errorf("--csv needs a file name, not %s", path)
	}
	if err := CanSave(path, replace); err != nil {
		return fmt.Errorf("--csv: %w", err)
	}
	return nil
}

// WriteCSV writes the table as a whole file or none.
func (s Sweep) WriteCSV(path string, replace bool) error {
	rows := s.flatTable("")
	for _, row := range rows {
		for i, text := range row {
			row[i] = asSpreadsheetText(text)
		}
	}
	var file bytes.Buffer
	if err := csv.NewWriter(&file).WriteAll(rows); err != nil {
		return err
	}
	return SaveModel(path, file.Bytes(), replace)
}

// formulaStart also looks after a semicolon, where spreadsheets of some countries begin a new cell.
var formulaStart = source.Pattern(`(^|;)([\s\pZ"]*[-=+@－＝＋＠])`)

// asSpreadsheetText puts an apostrophe before what a spreadsheet would evaluate.
func asSpreadsheetText(text string) string {
	if _, err := strconv.ParseInt(text, 10, 64); err == nil && text[0] != '+' {
		return text
	}
	return formulaStart().ReplaceAllString(terminal.Escape(text), "$1'$2")
}
