package source

// TemporalHint says where an operator of CTL, which has two letters, or of LTL may stand.
func TemporalHint(operator string) string {
	if len(operator) == 2 {
		return operator + " is an operator of CTL, so write ctl( ) around the whole formula, as in ctl(AG EF initial)"
	}
	return operator + " is an operator of LTL, so write ltl( ) around the whole formula, as in ltl(G F initial)"
}
