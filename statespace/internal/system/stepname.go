package system

import "github.com/rpncheck/rpncheck/lang"

// StepName spells a step as traces do: "t" or "~t".
func StepName(net *lang.Net, step Step) string {
	name := net.Transitions[step.Transition].Name
	if step.Kind == Undo {
		return "~" + name
	}
	return name
}
