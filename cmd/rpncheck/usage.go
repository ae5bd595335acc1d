package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/rpncheck/rpncheck/lang"
)

// usageError adds to an error in the command line a likely fix, if there is one, and where to find help.
func usageError(err error, args []string) error {
	command, help := "", "rpncheck --help"
	if failed, ok := errors.AsType[*kong.ParseError](err); ok && failed.Context != nil && failed.Context.Selected() != nil {
		command = failed.Context.Selected().Path()
		help = "rpncheck " + command + " --help"
	}
	// Kong gives the word only as part of its message, and its own guess goes by spelling alone.
	message, _, _ := strings.Cut(err.Error(), ", did you mean")
	hint := ""
	if word, ok := strings.CutPrefix(message, "unexpected argument "); ok && (command != "" || message == err.Error()) {
		hint = argumentHint(command, word, args)
	} else if flag, ok := strings.CutPrefix(message, "unknown flag "); ok {
		hint = flagHint(command, flag)
	}
	if hint != "" {
		return fmt.Errorf("%s; %s (see %q)", message, hint, help)
	}
	return fmt.Errorf("%w (see %q)", err, help)
}

func argumentHint(command, word string, args []string) string {
	name, _, assigns := strings.Cut(word, "=")
	checks := command == "verify" || command == "compare"
	switch {
	case command == "" && lang.IsModelFile(word):
		return "a command comes first, as in rpncheck verify " + word
	case command == "" && slices.Contains([]string{"check", "run", "prove"}, word):
		return "the command that checks properties is verify"
	case command == "":
		return ""
	case assigns && name != "" && lang.Spell(name) == name:
		return "a constant is set with -D " + word
	case checks && lang.IsModelFile(word):
		return command + " takes one model; test takes several"
	case checks && slices.Contains(args, "--prop"):
		return "put each property in quotes after a --prop of its own, as in --prop 'reachable(a in p)'"
	case checks:
		return "a property follows --prop, as in --prop deadlock-free"
	case command == "replay":
		return "the steps follow --trace in quotes, as in --trace 't1 t2 ~t1'"
	}
	return ""
}

func flagHint(command, flag string) string {
	switch {
	case command == "verify" && (flag == "-o" || flag == "--output"):
		return "results go to standard output; --html FILE and --csv FILE also write files"
	case !slices.Contains([]string{"--prop", "--property", "--formula", "--query", "--ctl", "--ltl", "-p"}, flag):
		return ""
	case command == "verify" || command == "compare":
		return "a property follows --prop, as in --prop 'ltl(G F initial)'"
	}
	return "the commands that take --prop are verify and compare"
}
