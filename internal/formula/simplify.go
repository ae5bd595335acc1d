package formula

import "slices"

// Truth returns true or false.
func Truth(holds bool) *Formula {
	if holds {
		return Make(True)
	}
	return Make(False)
}

// IsTruth reports whether f is true or false.
func IsTruth(f *Formula) bool { return f.Op == True || f.Op == False }

// IsJunction reports whether f is a conjunction, a disjunction or an implication.
func IsJunction(f *Formula) bool { return f.Op == And || f.Op == Or || f.Op == Implies }

// Rewrite returns f with change applied to each part from the leaves up, down to the largest parts that
// speak of one state. Parts that stay the same are shared.
func Rewrite(f *Formula, change func(*Formula) *Formula) *Formula {
	if Temporal(f) {
		args := make([]*Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = Rewrite(arg, change)
		}
		if !slices.Equal(args, f.Args) {
			f = Make(f.Op, args...)
		}
	}
	return change(f)
}

// Simplify applies one law of CTL or LTL at the root of a formula whose parts are simplified already.
// It returns f itself if none applies.
func Simplify(f *Formula) *Formula {
	if len(f.Args) == 0 && (f.Op == And || f.Op == Or) {
		return Truth(f.Op == And)
	} else if len(f.Args) == 0 {
		return f
	}
	first, last := f.Args[0], f.Args[len(f.Args)-1]
	switch f.Op {
	case Not:
		if IsTruth(first) {
			return Truth(first.Op == False)
		} else if first.Op == Not {
			return first.Args[0]
		}
	case Implies:
		if IsTruth(first) || IsTruth(last) {
			return Simplify(Make(Or, Simplify(Make(Not, first)), last))
		}
	case And, Or:
		return simplifyJunction(f)
	case ExistsNext, AllNext:
		if IsTruth(first) && (first.Op == True) == (f.Op == AllNext) {
			return first
		}
	case Next:
		if IsTruth(first) {
			return first
		}
	case ExistsFinally, AllFinally, ExistsGlobally, AllGlobally, Finally, Globally:
		return simplifyPrefix(f)
	case ExistsUntil, AllUntil, Until, Release:
		return simplifyUntil(f)
	}
	return f
}

func simplifyJunction(f *Formula) *Formula {
	neutral := Truth(f.Op == And)
	rest := slices.DeleteFunc(slices.Clone(f.Args), func(arg *Formula) bool { return arg.Op == neutral.Op })
	switch {
	case slices.ContainsFunc(rest, IsTruth):
		return Truth(f.Op == Or)
	case len(rest) == 0:
		return neutral
	case len(rest) == 1:
		return rest[0]
	case len(rest) < len(f.Args):
		return Make(f.Op, rest...)
	}
	return f
}

// absorbed says what two operators in a row come to. One that is there twice always counts once.
var absorbed = map[[2]Op]Op{
	{ExistsFinally, AllFinally}: ExistsFinally, {AllFinally, ExistsFinally}: ExistsFinally,
	{AllGlobally, ExistsGlobally}: AllGlobally, {ExistsGlobally, AllGlobally}: AllGlobally,
}

func simplifyPrefix(f *Formula) *Formula {
	inner := f.Args[0]
	if op, ok := absorbed[[2]Op{f.Op, inner.Op}]; ok {
		return Simplify(Make(op, inner.Args[0]))
	}
	switch {
	case IsTruth(inner) || inner.Op == f.Op:
		return inner
	case f.Op == ExistsFinally && (inner.Op == ExistsUntil || inner.Op == AllUntil), f.Op == Finally && inner.Op == Until, f.Op == AllFinally && inner.Op == AllUntil:
		return Simplify(Make(f.Op, inner.Args[1]))
	}
	return f
}

func simplifyUntil(f *Formula) *Formula {
	first, then := f.Args[0], f.Args[1]
	switch {
	case IsTruth(then), first.Op == Truth(f.Op == Release).Op:
		return then
	case IsTruth(first):
		return Simplify(Make(map[Op]Op{ExistsUntil: ExistsFinally, AllUntil: AllFinally, Until: Finally, Release: Globally}[f.Op], then))
	}
	return f
}
