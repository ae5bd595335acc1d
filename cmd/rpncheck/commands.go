package main

import "github.com/alecthomas/kong"

type commandLine struct {
	JSON    bool      `help:"Print one JSON object instead of text."`
	Timeout timeLimit `placeholder:"TIME" help:"Stop after this long, such as 30s or 1h30m, and print what is known."`
}

// newParser knows only the command that is wanted, if there is one of that name. Building them all takes milliseconds.
func newParser(line *commandLine, wanted string, options ...kong.Option) *kong.Kong {
	var all []kong.Option
	for _, c := range []struct {
		name, help string
		grammar    any
	}{
		{"verify", "Check properties of a model.", &verifyCommand{}},
		{"explore", "Build the full state space and count it.", &exploreCommand{}},
		{"compare", "Check and count under every strategy, side by side.", &compareCommand{}},
		{"replay", "Play a trace step by step.", &replayCommand{}},
		{"test", "Run the expect lines of models.", &testCommand{}},
		{"simulate", "Play random runs.", &simulateCommand{}},
		{"serve", "Play the token game in a browser.", &serveCommand{}},
		{"draw", "Draw a net or its state graph.", &drawCommand{}},
		{"examples", "List the model library, or copy a model out.", &examplesCommand{}},
		{"equiv", "Say whether two systems are bisimilar.", &equivCommand{}},
		{"similarity", "Measure how alike timed-arc nets are.", &similarityCommand{}},
		{"mcc", "Answer an examination of the Model Checking Contest.", &mccCommand{}},
		{"info", "Say what was read from a model.", &infoCommand{}},
		{"structure", "List the minimal siphons, traps and invariants of a net.", &structureCommand{}},
		{"convert", "Write a model as .rpn, PNML or .lp.", &convertCommand{}},
		{"synth", "Build a net from Declare constraints.", &synthCommand{}},
		{"fmt", "Give .rpn files the canonical layout.", &fmtCommand{}},
		{"lsp", "Run a language server for an editor.", &lspCommand{}},
		{"son", "Question a structured occurrence net.", &sonCommands{}},
		{"store", "Look into a folder made by --store.", &storeCommands{}},
		{"completion", "Print the completion script of a shell.", &completionCommand{}},
		{"complete", "", &completeCommand{}},
		{"version", "Print the version.", &versionCommand{}},
	} {
		command := kong.DynamicCommand(c.name, c.help, "", c.grammar, map[bool]string{true: `hidden:""`}[c.help == ""])
		if c.name == wanted {
			return kong.Must(line, append(options, command)...)
		}
		all = append(all, command)
	}
	return kong.Must(line, append(options, all...)...)
}
