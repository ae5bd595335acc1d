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

func ExampleTest() {
	const expectations = `
expect reachable(a-b in y) holds
expect reachable(a-b in y and c in u) holds
`
	net, err := lang.Parse("catalysis.rpn", []byte(catalysis+expectations), lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	lines, err := props.Expectations(net)
	if err != nil {
		log.Fatal(err)
	}
	outcomes, err := checker.Test(context.Background(), net, lines, checker.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, outcome := range outcomes {
		fmt.Printf("%s: met is %t\n", outcome.Expectation.Text(), outcome.Met == props.Holds)
	}
	// Output:
	// reachable(a-b in y) holds: met is true
	// reachable(a-b in y and c in u) holds: met is false
}

func ExampleEquiv() {
	net, err := lang.Parse("catalysis.rpn", []byte(catalysis), lang.Options{})
	if err != nil {
		log.Fatal(err)
	}
	causal := checker.System{Net: net, Strategy: lang.Causal}
	for _, other := range []lang.Strategy{lang.Backtrack, lang.OutOfCausal} {
		equivalence, err := checker.Equiv(context.Background(), causal, checker.System{Net: net, Strategy: other}, checker.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(other, equivalence.Verdict)
	}
	// Output:
	// backtrack holds
	// out-of-causal fails
}
