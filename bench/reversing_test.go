package main

import (
	"testing"
)

func TestClosedForms(t *testing.T) {
	for _, c := range []struct{ got, want counts }{
		{linesCounts(3), counts{27, 108}},
		{linesCounts(14), counts{4_782_969, 89_282_088}},
		{polymerCounts(4), counts{42, 96}},
		{polymerCounts(14), counts{9_694_845, 31_935_960}},
	} {
		if c.got != c.want {
			t.Errorf("got %+v, want %+v", c.got, c.want)
		}
	}
}

func TestSpinCount(t *testing.T) {
	report := []byte("  4782969 states, stored\n1.2345678e+08 transitions (= stored+matched)\n")
	if got, err := spinCount(spinStates, report); got != 4_782_969 || err != nil {
		t.Errorf("states: got %d, %v", got, err)
	}
	if got, err := spinCount(spinTransitions, report); got != 123_456_780 || err != nil {
		t.Errorf("transitions: got %d, %v", got, err)
	}
	if _, err := spinCount(spinStates, []byte("pan: out of memory")); err == nil {
		t.Error("a report without counts was accepted")
	}
}
