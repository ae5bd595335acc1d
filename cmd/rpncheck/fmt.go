package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
	"github.com/rpncheck/rpncheck/lang"
)

type fmtCommand struct {
	Files []string `arg:"" name:"file" help:"The .rpn files."`
	Write bool     `short:"w" xor:"mode" help:"Rewrite the files instead of printing them."`
	Check bool     `xor:"mode" help:"List the files that are not in the canonical layout; the status is 1 if there is one."`
}

func (*fmtCommand) Help() string {
	return `It changes only the layout, and keeps every comment.

Examples:

	rpncheck fmt model.rpn
	rpncheck fmt -w models/*.rpn
	rpncheck fmt --check models/*.rpn`
}

func (c *fmtCommand) run(env *environment) (report.Report, error) {
	result := report.Formatted{Check: c.Check}
	env.track(func(string) report.Report { return result })
	var errs []error
	for _, path := range c.Files {
		if env.enter(path + " was being formatted"); env.ctx.Err() != nil {
			return env.stopped(result), errors.Join(errs...)
		}
		if file, err := c.format(path); err != nil {
			errs = append(errs, err)
		} else {
			env.locked(func() { result.Files = append(result.Files, file) })
		}
	}
	return result, errors.Join(errs...)
}

func (c *fmtCommand) format(path string) (report.FormattedFile, error) {
	file := report.FormattedFile{Path: path}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return file, fmt.Errorf("%s is not a regular file; name the .rpn files themselves", path)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return file, err
	}
	text, err := lang.Reformat(path, data)
	if err != nil {
		return file, err
	}
	file.Differs = !bytes.Equal(data, text)
	switch {
	case c.Write && file.Differs:
		err = report.SaveModel(path, text, true)
	case !c.Write && !c.Check:
		file.Text = string(text)
	}
	return file, err
}
