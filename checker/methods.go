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
	exhaustive.Method{Quick: true},
	consistency.Method{Quick: true},
	simplification.Method{},
	onthefly.CTL{Brief: true},
	onthefly.LTL{Brief: true},
	structural.Method{},
	exhaustive.Method{},
	consistency.Method{},
	coverability.Method{},
	collective.Method{},
	consistency.Proof{},
	maymust.Method{},
	onthefly.CTL{},
	onthefly.LTL{},
	onthefly.LTL{Stubborn: true},
	onthefly.Live{},
	dying.Deadlock{},
	dying.Siphon{},
	subformula.Method{},
	subformula.Nested{},
	threshold.Method{},
	species.Method{},
	unguarded.Method{},
	forwardrun.Method{},
	stubborn.Search{Sets: true, Symmetry: true},
	stubborn.Walk{Sets: true, Symmetry: true},
	walk.Method{},
	walk.Lassos{},
	equation.Method{},
	approximation.Method{},
}
