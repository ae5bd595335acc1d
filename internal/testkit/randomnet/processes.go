package randomnet

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// Processes returns a place/transition net of a few sequential processes that share some
// places, which is the shape that structural reductions and stubborn sets act on.
func Processes(seed uint64) string {
	random := rand.New(rand.NewPCG(seed, 9))
	var text strings.Builder
	fmt.Fprintf(&text, "net processes: pt\nplace r0 = 1\nplace r1 = %d\nplace r2 capacity 2\n", random.IntN(3))
	for process := range 1 + random.IntN(3) {
		length := 2 + random.IntN(4)
		fmt.Fprintf(&text, "place p%d_0 = %d\n", process, 1+random.IntN(4)/3)
		for step := range length + random.IntN(3) {
			from, to := step, step+1
			if step >= length-1 {
				from, to = min(step, length-1)-random.IntN(2), random.IntN(length)
			}
			shared := []string{"in r0", "out r0", "in r1", "out r1", "in r0; out r2", "in r2", "read r1", "inhibit r1", "reset r1"}
			extra := ""
			if random.IntN(5) < 2 {
				extra = shared[random.IntN(len(shared))]
			}
			fmt.Fprintf(&text, "place p%d_%d\ntransition t%[1]d_%[3]d { in p%[1]d_%[4]d; out p%[1]d_%[2]d; %[5]s }\n", process, to, step, from, extra)
		}
	}
	return text.String()
}
