package lang_test

import (
	"fmt"

	"github.com/rpncheck/rpncheck/lang"
)

func ExampleParse() {
	model := `
		const N = 1
		for i in 0..N { place pool = m[i] }
		for i in 1..N {
		  transition link[i] { in pool: m[i-1], m[i]; out pool: m[i-1]-m[i] }
		}`
	net, err := lang.Parse("polymer.rpn", []byte(model), lang.Options{Defines: map[string]int64{"N": 2}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(net.Name(), net.Places(), net.Transitions(), net.Warnings())
	// Output: polymer [pool] [link[1] link[2]] []
}

func ExampleDiagnostics() {
	_, err := lang.Parse("typo.rpn", []byte("place pool = a\ntransition t { in pool: a; out poll: a }"), lang.Options{})
	fmt.Println(err)
	// Output:
	// typo.rpn:2:32: unknown place poll
	//     transition t { in pool: a; out poll: a }
	//                                    ^
	//     hint: did you mean pool?
}

func ExampleWrite() {
	net, err := lang.Parse("walk.rpn", []byte("place here = a; place there\ntransition go { in here: a; out there: a }\nexpect states 2"), lang.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	text, warnings, err := lang.Write(net, lang.LP)
	fmt.Print(string(text))
	fmt.Println(warnings, err)
	// Output:
	// % net "walk"
	// holds(here,a,0).
	//
	// ptarc(here,go,a).
	// tparc(go,there,a).
	// [the output leaves out the expect lines] <nil>
}

func ExampleSpell() {
	fmt.Println(lang.Spell("link[2]"), lang.Spell("ER Triage"), lang.Spell("link[02]"))
	// Output: link[2] "ER Triage" "link[02]"
}
