package main

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/petri"
	"github.com/rpncheck/rpncheck/lang"
)

// outputFlags say where a net is written, and how.
type outputFlags struct {
	Output string `short:"o" placeholder:"FILE" help:"The file to write (default: standard output)."`
	To     string `placeholder:"FORMAT" help:"rpn, pnml, lp, lola, tina or apt (default: by the ending of FILE)."`
	Force  bool   `help:"Replace FILE if it exists."`
}

var notations = map[string]lang.Format{
	"rpn": lang.RPN, "pnml": lang.PNML, "xml": lang.PNML, "lp": lang.LP,
	"lola": lang.LoLA, "tina": lang.TINA, "net": lang.TINA, "apt": lang.APT, "apn": lang.APT,
}

func (c outputFlags) notation(rpnByDefault bool) (lang.Format, error) {
	byEnding := notations[strings.ToLower(strings.TrimPrefix(filepath.Ext(c.Output), "."))]
	asked := notations[strings.ToLower(strings.TrimPrefix(c.To, "."))]
	switch {
	case c.Output != "-" && strings.HasPrefix(c.Output, "-"):
		return "", fmt.Errorf("-o needs a file name, not %s", c.Output)
	case c.To == "" && byEnding == "" && rpnByDefault:
		return lang.RPN, nil
	case c.To == "" && byEnding == "":
		return "", errors.New("name the format: --to rpn, pnml, lp, lola, tina or apt, or -o with a file of that format's ending")
	case c.To == "":
		return byEnding, nil
	case asked == "":
		return "", fmt.Errorf("--to: unknown format %q; choose from rpn, pnml, lp, lola, tina and apt", c.To)
	// Other kinds of file end in .net and the like too, so those endings give way.
	case byEnding != asked && slices.Contains([]lang.Format{lang.RPN, lang.PNML, lang.LP}, byEnding):
		return "", fmt.Errorf("--to %s does not fit the ending of %s", c.To, c.Output)
	}
	return asked, nil
}

// write completes a result that has its Format, and whatever there is to say so far.
func (c outputFlags) write(env *environment, origin string, net *petri.Net, result report.Converted) (report.Report, error) {
	env.enter("the net was being written")
	text, lost, err := lang.Write(outer(net), lang.Format(result.Format))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", origin, err)
	}
	if result.Warnings = append(result.Warnings, lost...); c.Output == "" || c.Output == "-" {
		// Standard output spells such characters as escapes, which clingo and the other tools lack.
		if result.Format != string(lang.RPN) && result.Format != string(lang.PNML) && bytes.ContainsFunc(text, func(r rune) bool { return r != '\n' && terminal.IsControl(r) }) {
			return nil, fmt.Errorf("%s: a name has a mark of text direction, which cannot be printed as .%s; write a file with -o", origin, result.Format)
		}
		result.Text = string(text)
	} else {
		if err := report.SaveModel(c.Output, text, c.Force); err != nil {
			return nil, err
		}
		result.Output = c.Output
	}
	for _, note := range result.Notes {
		env.tell(note)
	}
	for _, warning := range result.Warnings {
		env.tell(fmt.Sprintf("%s: warning: %s", origin, warning))
	}
	return result, nil
}
