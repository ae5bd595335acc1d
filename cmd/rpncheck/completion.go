package main

import (
	"strings"

	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/report"
)

type completionCommand struct {
	Shell string `arg:"" enum:"bash,zsh,fish,powershell" help:"bash, zsh, fish or powershell."`
}

func (*completionCommand) Help() string {
	return `Examples:

	source <(rpncheck completion bash)
	rpncheck completion fish | source
	rpncheck completion powershell | Out-String | Invoke-Expression`
}

// Each script passes the line up to the cursor to the hidden command, and offers files if that offers nothing.
var completionScripts = map[string]string{
	"bash": `_rpncheck() {
  COMPREPLY=($(rpncheck complete "${COMP_LINE:0:COMP_POINT}" 2>/dev/null))
}
complete -o default -F _rpncheck rpncheck
`,
	"zsh": `#compdef rpncheck
_rpncheck() {
  local -a offers
  offers=($(rpncheck complete "${words[1,CURRENT-1]} $PREFIX" 2>/dev/null))
  if (( $#offers )); then compadd -a offers; else _files; fi
}
compdef _rpncheck rpncheck
`,
	"fish": `complete -c rpncheck -a '(rpncheck complete (commandline -cp) 2>/dev/null)'
`,
	"powershell": `Register-ArgumentCompleter -Native -CommandName rpncheck -ScriptBlock {
  param($word, $line, $cursor)
  $length = $cursor - $line.Extent.StartOffset
  rpncheck complete "$line".PadRight($length).Substring(0, $length)
}
`,
}

func (c *completionCommand) run(*environment) (report.Report, error) {
	return report.Converted{Format: c.Shell, Text: completionScripts[c.Shell]}, nil
}

var (
	_ command = (*completionCommand)(nil)
	_ command = (*completeCommand)(nil)
)

type completeCommand struct {
	Line string `arg:""`
}

var flagValues = map[string]string{
	"--strategy": strategyWords, "--strategy-a": strategyWords, "--strategy-b": strategyWords, "--fair": "weak strong forward",
	"--prop": "deadlock-free live quasi-live bounded safe reversible persistent sound causal-consistent stable-marking",
}

const strategyWords = "forward backtrack causal out-of-causal collective"

func (c *completeCommand) run(*environment) (report.Report, error) {
	// The mark keeps a last word that is still empty.
	words := strings.Fields("rpncheck " + c.Line + ".")
	node, typed := newParser(&commandLine{}, "").Model.Node, strings.TrimSuffix(words[len(words)-1], ".")
	for _, word := range words[:len(words)-1] {
		for _, child := range node.Children {
			if child.Name == word {
				node = child
			}
		}
	}
	offers := strings.Fields(flagValues[words[len(words)-2]])
	for _, child := range node.Children {
		if !child.Hidden {
			offers = append(offers, child.Name)
		}
	}
	for _, group := range node.AllFlags(true) {
		for i := 0; i < len(group) && strings.HasPrefix(typed, "-"); i++ {
			offers = append(offers, "--"+group[i].Name)
		}
	}
	var lines strings.Builder
	for _, offer := range offers {
		if strings.HasPrefix(offer, typed) {
			lines.WriteString(offer + "\n")
		}
	}
	return report.Converted{Text: lines.String()}, nil
}
