// Package check measures solutions and Farkas certificates by their componentwise
// backward error (Oettli and Prager): the share of themselves by which the data must
// change for the claim to be exact. An entry of a matrix counts for at least the geometric
// mean of its two diagonal entries. The check sees the caller's problem, with its fitted
// units, and an answer, but none of the solver's reductions or iterates.
//
// Every form is checked as a program. An LCP is one with Q = M and no rows.
package check

import "math"

// Errors are those of a solution, as package lcp describes them.
type Errors struct{ Primal, Dual, Cone, Gap float64 }

// Max returns the greatest error, and +Inf if any is NaN.
func (e Errors) Max() float64 { return orInfinite(max(e.Primal, e.Dual, e.Cone, e.Gap)) }

// Unmeasured returns the errors of a solution that lacks a part.
func Unmeasured() Errors {
	inf := math.Inf(1)
	return Errors{inf, inf, inf, inf}
}

func orInfinite(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// ratio is 0 where there is nothing to measure, even on the scale 0.
func ratio(v, scale float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Abs(v / scale)
}
