package randomnet

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
)

var (
	transitionBlock = regexp.MustCompile(`(?s)transition t\d+(.*?)\}\n`)
	// An absence is an arc with nothing else, or one item of an arc.
	absence = regexp.MustCompile(`  in p\d+: ![\w-]+\n|, ![\w-]+`)
)

// Rounds returns a reversing net whose forward runs end, though a transition may fire three times in one.
// It is a net without cycles, and the inverses of two transitions, which together can fire only twice.
func Rounds(seed uint64) string {
	features := Mixed(2 * seed)
	features.Parts = []int{1, 2, 1, 1}[seed/8%4]
	text, random := Net(seed, features), rand.New(rand.NewPCG(seed, 13))
	blocks := transitionBlock.FindAllStringSubmatch(text, -1)
	text += "place fuel0 = z\nplace fuel1, fuel2\n"
	for i, block := range []int{0, random.IntN(len(blocks))} {
		inverse := strings.NewReplacer("  in p", "  out p", "  out p", "  in p", "  irreversible\n", "").Replace(absence.ReplaceAllString(blocks[block][1], ""))
		// Out of causal order an undo would give the fuel back.
		if seed/32%2 == 0 {
			inverse += "  irreversible\n"
		}
		for round := range 2 {
			text += fmt.Sprintf("transition back%d_%d%s  in fuel%[2]d: z\n  out fuel%[4]d: z\n}\n", i, round, inverse, round+1)
		}
	}
	return text
}
