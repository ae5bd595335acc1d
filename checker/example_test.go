package checker_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/lang"
	"github.com/rpncheck/rpncheck/props"
)

const catalysis = `
net catalysis
place u = c; place w = a; place v = b; place x, y
transition bind { in u: c; in w: a; out x: c-a }
transition join { in x: a; in v: b; out y: a-b }
`

func ExampleVerify() {
	net, err := lang.Parse("catalysis.rpn", []byte(catalysis), lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	released, err := props.Parse(net, "reachable(a-b in y and c in u)")
	if err != nil {
		log.Fatal(err)
	}
	var opts checker.Options
	opts.Strategy = lang.OutOfCausal
	results, err := checker.Verify(context.Background(), net, []props.Property{released}, opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results[0].Verdict, results[0].Trace.Steps())
	// Output: holds [bind join ~bind]
}

func ExampleCompare() {
	net, err := lang.Parse("catalysis.rpn", []byte(catalysis), lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	rows, err := checker.Compare(context.Background(), net, nil, checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range rows {
		fmt.Println(row.Strategy, row.Markings)
	}
	// Output:
	// forward 3
	// backtrack 3
	// causal 3
	// out-of-causal 4
}
