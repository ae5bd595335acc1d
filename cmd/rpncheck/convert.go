package main

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type convertCommand struct {
	Model  string  `arg:"" help:"The model file."`
	Output string  `short:"o" placeholder:"FILE" help:"The file to write (default: standard output)."`
	To     string  `placeholder:"FORMAT" help:"rpn, pnml or lp (default: by the ending of FILE)."`
	Unfold bool    `help:"Write a transition for each binding of the variables."`
	Force  bool    `help:"Replace FILE if it exists."`
	Define defines `short:"D" placeholder:"NAME=VALUE" help:"Override a const of the model. May be repeated."`
}

func (*convertCommand) Help() string {
	return `It refuses a net that the format cannot say, and warns of whatever else is left out.

Examples:

	rpncheck convert process.pnml -o process.rpn
	rpncheck convert model.rpn -D N=8 --to lp
	rpncheck convert water.rpn --unfold -o named.rpn`
}

var notations = map[string]lang.Notation{"rpn": lang.RPN, "pnml": lang.PNML, "xml": lang.PNML, "lp": lang.LP}

func (c *convertCommand) notation() (lang.Notation, error) {
	byEnding := notations[strings.ToLower(strings.TrimPrefix(filepath.Ext(c.Output), "."))]
	asked := notations[strings.ToLower(strings.TrimPrefix(c.To, "."))]
	switch {
	case c.Output != "-" && strings.HasPrefix(c.Output, "-"):
		return "", fmt.Errorf("-o needs a file name, not %s", c.Output)
	case c.To == "" && byEnding == "" && c.Unfold:
		return lang.RPN, nil
	case c.To == "" && byEnding == "":
		return "", errors.New("name the format: --to rpn, pnml or lp, or -o with a file of that ending")
	case c.To == "":
		return byEnding, nil
	case asked == "":
		return "", fmt.Errorf("--to: unknown format %q; choose from rpn, pnml and lp", c.To)
	case byEnding != "" && byEnding != asked:
		return "", fmt.Errorf("--to %s does not fit the ending of %s", c.To, c.Output)
	}
	return asked, nil
}

func (c *convertCommand) write(net *lang.Net, notation lang.Notation) (text []byte, warnings []string, err error) {
	if c.Unfold {
		if net, warnings, err = lang.Unfold(net); err != nil {
			return nil, nil, err
		}
	}
	text, lost, err := lang.Write(net, notation)
	return text, append(warnings, lost...), err
}

func (c *convertCommand) run(env *environment) (report.Report, error) {
	notation, err := c.notation()
	if err != nil {
		return nil, err
	}
	model, err := env.load(c.Model, modelFlags{Define: c.Define})
	if err != nil {
		return nil, err
	}
	text, warnings, err := c.write(model.net, notation)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.Model, err)
	}
	result := report.Converted{Format: notation, Warnings: warnings}
	if c.Output == "" || c.Output == "-" {
		result.Text = string(text)
	} else {
		if err := report.SaveModel(c.Output, text, c.Force); err != nil {
			return nil, err
		}
		result.Output = c.Output
	}
	for _, warning := range warnings {
		env.tell(fmt.Sprintf("%s: warning: %s", c.Model, warning))
	}
	return result, nil
}
