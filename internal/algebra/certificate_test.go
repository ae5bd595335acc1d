package algebra

import (
	"math"
	"testing"
)

func TestOnlyTrueCertificatesAreConfirmed(t *testing.T) {
	for _, c := range []struct {
		most, least int64
		weight      float64
		want        bool
	}{
		{1, 4, -1, true}, {1, 4, -1.0 / 3, true}, {1, 4, 1, false}, {1, 4, 0, false}, {1, 4, math.NaN(), false},
		{1, 3, -1, false}, {noUpper, 4, -1, false}, {1 << 62, 4, -1, false}, {1 << 58, 3 << 58, -1, false}, {1 << 58, 3<<58 + 1, -1, true},
	} {
		s := simplex{work: &budget{ctx: t.Context(), left: share}}
		x := s.add(0, c.most)
		s.define(s.add(c.least, noUpper), sum{terms: []term{{x, 3}}})
		if _, got := s.confirm([]float64{0, c.weight}); got != c.want {
			t.Errorf("x <= %d and 3x >= %d with weight %v: confirmed is %v", c.most, c.least, c.weight, got)
		}
	}
}
