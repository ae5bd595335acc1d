package report

import (
	"github.com/rpncheck/rpncheck/checker"
	"github.com/rpncheck/rpncheck/cmd/rpncheck/internal/terminal"
	"github.com/rpncheck/rpncheck/internal/formula"
)

// Equiv reports whether two systems are bisimilar.
type Equiv struct {
	Paths       [2]string
	Equivalence checker.Equivalence
}

type equivJSON struct {
	Verdict   formula.Verdict `json:"verdict"`
	Bisimilar *bool           `json:"bisimilar"`
	Reason    string          `json:"reason"`
	Formula   string          `json:"formula,omitempty"`
	Run       []string        `json:"run,omitempty"`
	RunOf     *int            `json:"run_of,omitempty"`
}

var bisimilarWords = map[formula.Verdict]string{formula.Holds: "yes", formula.Fails: "no", formula.Unknown: "unknown"}

// Verdict is Holds if they are bisimilar.
func (e Equiv) Verdict() formula.Verdict { return e.Equivalence.Verdict }

// WriteText gives the verdict, and what tells the systems apart.
func (e Equiv) WriteText(out *terminal.Printer) {
	headlines := map[formula.Verdict]string{formula.Holds: "bisimilar", formula.Fails: "not bisimilar", formula.Unknown: "unknown"}
	out.Linef("%s: %s and %s", headlines[e.Equivalence.Verdict], e.Paths[0], e.Paths[1])
	e.writeDetails(out.Indented())
}

func (e Equiv) writeDetails(out *terminal.Printer) {
	out.Linef("%s", e.Equivalence.Reason)
	switch q := e.Equivalence; {
	case q.Run != nil:
		out.Linef("Only the %s, %s, can do: %s", [2]string{"first", "second"}[q.RunOf], e.Paths[q.RunOf], abridged(q.Run))
	case q.Formula != "":
		out.Linef("Only the first, %s, satisfies: %s", e.Paths[0], q.Formula)
		out.Linef("<a>f says that some step a leads to a state where f holds.")
	case q.Verdict == formula.Fails:
		out.Linef("A formula that does so is too long to print.")
	}
}

func (e Equiv) document(failureJSON) any { return encodeEquivalence(e.Equivalence) }

func encodeEquivalence(e checker.Equivalence) equivJSON {
	encoded := equivJSON{Verdict: e.Verdict, Reason: e.Reason, Formula: e.Formula, Run: e.Run}
	if e.Verdict != formula.Unknown {
		encoded.Bisimilar = new(e.Verdict == formula.Holds)
	}
	if e.Run != nil {
		encoded.RunOf = &e.RunOf
	}
	return encoded
}
