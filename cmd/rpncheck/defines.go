package main

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// mostRuns limits the combinations of a sweep, all of whose results are kept until the end.
const mostRuns = 1000

// defines are the values of -D, for a command that runs once.
type defines map[string]int64

func (d *defines) UnmarshalText(text []byte) error {
	var one sweptConstant
	if err := one.parse(string(text)); one.several {
		return fmt.Errorf("%s is a sweep, which only verify, explore, compare and test can run; give %s one value", text, one.name)
	} else if err != nil {
		return err
	}
	if *d == nil {
		*d = defines{}
	}
	(*d)[one.name] = one.values[0]
	return nil
}

// A sweptConstant is one -D.
type sweptConstant struct {
	name   string
	values []int64
	// several says that it is written as a range or a list, though that may have one member.
	several bool
}

func (c *sweptConstant) parse(text string) error {
	name, list, found := strings.Cut(text, "=")
	if c.name = strings.TrimSpace(name); !found || c.name == "" {
		return fmt.Errorf("%q is not of the form NAME=VALUE, as in -D N=8", text)
	}
	if strings.Contains(list, "=") {
		return fmt.Errorf("%q sets more than one constant; give each its own -D, as in -D N=8 -D M=2", text)
	}
	items := strings.Split(list, ",")
	for _, item := range items {
		first, last, isRange := strings.Cut(item, "..")
		if !isRange {
			last = first
		}
		from, err := c.number(first)
		if err != nil {
			return err
		}
		to, err := c.number(last)
		if err != nil {
			return err
		}
		if digits := strings.TrimSpace(first); len(items) > 1 && len(digits) > 1 && digits[0] == '0' {
			return fmt.Errorf("the commas in %s separate values; write a number without them", text)
		}
		c.several = isRange || len(items) > 1
		if err := c.add(from, to); err != nil {
			return err
		}
	}
	return nil
}

func (c *sweptConstant) number(digits string) (int64, error) {
	value, err := strconv.ParseInt(strings.TrimSpace(digits), 10, 64)
	if err != nil {
		return 0, fmt.Errorf("the value of %s must be a whole number that fits 64 bits, not %q; a sweep is written %[1]s=2..6 or %[1]s=2,4,8", c.name, digits)
	}
	return value, nil
}

func (c *sweptConstant) add(from, to int64) error {
	if from > to {
		return fmt.Errorf("the range %d..%d of %s is empty; write %[2]d..%[1]d", from, to, c.name)
	}
	span := uint64(to) - uint64(from)
	if span >= uint64(mostRuns-len(c.values)) {
		return fmt.Errorf("%s has more than %d values, which is the most that a sweep runs", c.name, mostRuns)
	}
	for i := range int64(span) + 1 {
		if !slices.Contains(c.values, from+i) {
			c.values = append(c.values, from+i)
		}
	}
	return nil
}

// A sweep is the values of -D, for a command that can run once for each combination.
type sweep struct{ constants []sweptConstant }

// UnmarshalText lets the last -D of a name stand.
func (s *sweep) UnmarshalText(text []byte) error {
	var one sweptConstant
	if err := one.parse(string(text)); err != nil {
		return err
	}
	s.constants = append(slices.DeleteFunc(s.constants, func(c sweptConstant) bool { return c.name == one.name }), one)
	return nil
}

func (s sweep) several() bool {
	return slices.ContainsFunc(s.constants, func(c sweptConstant) bool { return c.several })
}

func (s sweep) names() (names []string) {
	for _, c := range s.constants {
		names = append(names, c.name)
	}
	return names
}

// combinations lets the last constant vary fastest.
func (s sweep) combinations() ([]defines, error) {
	all := []defines{{}}
	for _, c := range s.constants {
		if len(all)*len(c.values) > mostRuns {
			return nil, fmt.Errorf("-D gives more than %d combinations, which is the most that a sweep runs; use fewer values", mostRuns)
		}
		var longer []defines
		for _, start := range all {
			for _, value := range c.values {
				next := maps.Clone(start)
				next[c.name] = value
				longer = append(longer, next)
			}
		}
		all = longer
	}
	return all, nil
}
