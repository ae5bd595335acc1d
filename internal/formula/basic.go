package formula

// Basic returns a CTL formula in the operators Not, And, ExistsNext, ExistsUntil and ExistsGlobally, above
// the largest parts of it that speak of one state. Those stay as they are, but for negations in front.
func Basic(f *Formula) *Formula {
	if !Temporal(f) && f.Op != Not {
		return f
	}
	args, negated := make([]*Formula, len(f.Args)), make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = Basic(arg)
		negated[i] = Negation(args[i])
	}
	switch f.Op {
	case Not:
		return negated[0]
	case Or:
		return Negation(Make(And, negated...))
	case Implies:
		return Negation(Make(And, args[0], negated[1]))
	case AllNext:
		return Negation(Make(ExistsNext, negated[0]))
	case ExistsFinally:
		return Make(ExistsUntil, Make(True), args[0])
	case AllGlobally:
		return Negation(Make(ExistsUntil, Make(True), negated[0]))
	case AllFinally:
		return Negation(Make(ExistsGlobally, negated[0]))
	case AllUntil:
		broken := Make(ExistsUntil, negated[1], Make(And, negated...))
		return Make(And, Negation(broken), Negation(Make(ExistsGlobally, negated[1])))
	}
	return Make(f.Op, args...)
}

// Negation returns not f, without a double negation.
func Negation(f *Formula) *Formula {
	if f.Op == Not {
		return f.Args[0]
	}
	return Make(Not, f)
}
