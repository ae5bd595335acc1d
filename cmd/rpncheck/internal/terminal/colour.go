package terminal

import (
	"io"
	"os"
	"runtime"
	"strings"

	"golang.org/x/term"
)

// wantsColour is true of a terminal that understands it, unless NO_COLOR is set.
func wantsColour(w io.Writer) bool {
	file, ok := w.(*os.File)
	return ok && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && term.IsTerminal(int(file.Fd())) &&
		(runtime.GOOS != "windows" || os.Getenv("WT_SESSION") != "")
}

const green, red, yellow = "32", "31", "33"

var outcomes = [][2]string{
	{"holds:", green}, {"complete:", green}, {"ok:", green}, {"ok ", green}, {"bisimilar:", green},
	{"fails:", red}, {"blocked:", red}, {"FAIL ", red}, {"ERROR ", red}, {"not bisimilar:", red},
	{"unknown:", yellow}, {"unknown ", yellow}, {"incomplete:", yellow}, {"unbounded:", yellow},
}

// coloured marks the outcome that a line starts with.
func coloured(line string) string {
	for _, outcome := range outcomes {
		if rest, found := strings.CutPrefix(line, outcome[0]); found {
			return "\x1b[1;" + outcome[1] + "m" + outcome[0] + "\x1b[0m" + rest
		}
	}
	return line
}
