package report

import "github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"

// Examples lists the model library.
type Examples struct {
	answer
	Examples []Example `json:"examples"`
}

// An Example is one of its models.
type Example struct {
	Name  string `json:"name"`
	Class string `json:"class"`
	About string `json:"about"`
}

// WriteText gives a table.
func (e Examples) WriteText(out *terminal.Printer) {
	rows := make([][]string, len(e.Examples))
	for i, example := range e.Examples {
		rows[i] = []string{example.Name, example.Class, example.About}
	}
	out.Table(rows)
	out.Blank()
	out.Linef("rpncheck examples NAME copies one into this folder.")
}

func (e Examples) document(failureJSON) any { return e }
