package main

import (
	"strings"
	"testing"
	"time"
)

func took(seconds time.Duration, accurate bool) result {
	r := result{usage: usage{Elapsed: seconds * time.Second, PeakBytes: 3 << 20}, threads: 1, iterations: "9", worst: 1e-3}
	if r.accurate = accurate; accurate {
		r.worst = 1e-9
	}
	return r
}

func expectLines(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q is missing from:\n%s", part, text)
		}
	}
}

func TestRatiosCountOnlyAccurateAnswers(t *testing.T) {
	text := report(options{runs: 2, threads: 4, accuracy: 1e-6}, []solver{symcone, peers[0], peers[1]}, []row{
		{"won", 5, 7, []result{took(1, true), took(8, true), took(2, false)}},
		{"slower", 5, 7, []result{took(4, true), took(3, true), took(2, true)}},
		{"wrong", 5, 7, []result{took(1, false), took(3, true), failure(1, "timeout")}},
		{"hard", 5, 7, []result{took(1, true), took(3, false), took(2, false)}},
	})
	expectLines(t, text,
		"| slower | 5 | 7 | 4.000 (1) | 3.000 (1) | 2.000 (1) | 2.00 |",
		"| wrong | 5 | 7 | 1.000 (1) † | 3.000 (1) | timeout | lost |",
		"| wrong | 3 / 9 / 1e-03 | 3 / 9 / 1e-09 | – |",
		"**0.50**, on 2 of 4 problems. The worst is 2.00.",
		"symcone is not: wrong.", "no peer is accurate: hard.", "4 for symcone")
}

func TestAccuracyComesBeforeSpeed(t *testing.T) {
	ranked := []result{took(2, true), took(3, true), took(1, false), failure(1, "timeout")}
	for i, a := range ranked {
		for j, b := range ranked {
			if a.beats(b) != (i < j) {
				t.Errorf("result %d beats result %d: %v", i, j, a.beats(b))
			}
		}
	}
}
