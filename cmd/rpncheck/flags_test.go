package main

import "testing"

func TestSizes(t *testing.T) {
	for text, want := range map[string]byteSize{
		"512MB": 512 << 20, "1.5GiB": 3 << 29, "64kb": 64 << 10, "2g": 2 << 30, "1 TB": 1 << 40, "4096": 4096, "2048B": 2048,
	} {
		var got byteSize
		if err := got.UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q is %d, %v; want %d", text, got, err, want)
		}
	}
	for _, text := range []string{"", "0", "0MB", "-1GB", "512", "MB", "1XB", "1e9", "NaN", "99999999999999999999GB"} {
		var got byteSize
		if got.UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q was read as %d", text, got)
		}
	}
}
