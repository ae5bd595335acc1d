package checker

import (
	"github.com/rpncheck/rpncheck/checker/internal/dying"
	"github.com/rpncheck/rpncheck/checker/internal/onthefly"
	"github.com/rpncheck/rpncheck/checker/internal/simplification"

	"github.com/rpncheck/rpncheck/checker/internal/approximation"
	"github.com/rpncheck/rpncheck/checker/internal/collective"
	"github.com/rpncheck/rpncheck/checker/internal/consistency"
	"github.com/rpncheck/rpncheck/checker/internal/coverability"
	"github.com/rpncheck/rpncheck/checker/internal/equation"
	"github.com/rpncheck/rpncheck/checker/internal/exhaustive"
	"github.com/rpncheck/rpncheck/checker/internal/forwardrun"
	"github.com/rpncheck/rpncheck/checker/internal/maymust"
	"github.com/rpncheck/rpncheck/checker/internal/schedule"
	"github.com/rpncheck/rpncheck/checker/internal/species"
	"github.com/rpncheck/rpncheck/checker/internal/structural"
	"github.com/rpncheck/rpncheck/checker/internal/stubborn"
	"github.com/rpncheck/rpncheck/checker/internal/subformula"
	"github.com/rpncheck/rpncheck/checker/internal/threshold"
	"github.com/rpncheck/rpncheck/checker/internal/unguarded"
	"github.com/rpncheck/rpncheck/checker/internal/walk"
)

// methods are all the ways to answer a question. Each says for itself which questions it takes, and when.
var methods = []schedule.Method{
	named("quick search", exhaustive.Method{Quick: true}),
	named("quick search", consistency.Method{Quick: true}),
	named("simplification", simplification.Method{}),
	named("on-the-fly search", onthefly.CTL{Brief: true}),
	named("on-the-fly search", onthefly.LTL{Brief: true}),
	named("structural reduction", structural.Method{}),
	named("full search", exhaustive.Method{}),
	named("full search", consistency.Method{}),
	named("coverability", coverability.Method{}),
	named("coverability", collective.Method{}),
	named("proof of consistency", consistency.Proof{}),
	named("summaries of histories", maymust.Method{}),
	named("on-the-fly search", onthefly.CTL{}),
	named("on-the-fly search", onthefly.LTL{}),
	named("on-the-fly search", onthefly.LTL{Stubborn: true}),
	named("on-the-fly search", onthefly.Live{}),
	named("search for a dying transition", dying.Deadlock{}),
	named("search for a dying transition", dying.Siphon{}),
	named("subformulas", subformula.Method{}),
	named("subformulas", subformula.Nested{}),
	named("thresholds", threshold.Method{}),
	named("counting molecules", species.Method{}),
	named("the net without guards", unguarded.Method{}),
	named("forward runs", forwardrun.Method{}),
	named("stubborn sets", stubborn.Search{Sets: true, Symmetry: true}),
	named("random walks", stubborn.Walk{Sets: true, Symmetry: true}),
	named("random walks", walk.Method{}),
	named("random walks", walk.Lassos{}),
	named("linear algebra", equation.Method{}),
	named("over-approximation", approximation.Method{}),
}

func named(name string, method schedule.Method) schedule.Method {
	return schedule.Named{Name: name, Method: method}
}
