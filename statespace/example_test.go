package statespace_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/statespace"
)

const walkers = `
net walkers
const N = 2
place away
for i in 1..N {
  place home = w[i]
  transition leave[i] { in home: w[i]; out away: w[i] }
}
`

func ExampleExplore() {
	net, err := lang.Parse("walkers.rpn", []byte(walkers), lang.Options{Defines: map[string]int64{"N": 10}})
	if err != nil {
		log.Fatal(err)
	}
	summary, err := statespace.Explore(context.Background(), net, statespace.Options{Strategy: lang.Causal})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary.States, summary.Edges, summary.Complete)
	// Output: 1024 10240 true
}

func ExamplePlayer() {
	net, err := lang.Parse("walkers.rpn", []byte(walkers), lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	player, err := statespace.NewPlayer(net, lang.Backtrack)
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range []string{"leave[1]", "leave[2]", "~leave[1]"} {
		if move, err := player.Play(step); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(move)
		}
	}
	// Output:
	// w[1]: home -> away
	// w[2]: home -> away
	// ~leave[1] is not enabled: backtracking undoes only the latest step, which is leave[2]
}
