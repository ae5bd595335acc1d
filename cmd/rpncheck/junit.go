package main

import "github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"

type junitFlag struct {
	JUnit string `name:"junit" placeholder:"FILE" help:"Also write a JUnit XML report."`
}

func (f junitFlag) check() error {
	if f.JUnit == "" {
		return nil
	}
	return report.CheckJUnitTarget(f.JUnit)
}

// write leaves the file to the sweep, if one is under way.
func (f junitFlag) write(env *environment, suite report.Test) error {
	if f.JUnit == "" || env.sweep != nil {
		return nil
	}
	env.enter(f.JUnit + " was being written")
	return suite.WriteJUnit(f.JUnit)
}
