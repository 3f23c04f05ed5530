// Package problem holds the validated data of each form of problem. It is the
// first stage, and the only one that the check shares with the solver.
package problem

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// Problem is a [*LCP], a [Bounded], a [*Horizontal] or a [*Program]. Only its Update changes its data.
type Problem interface {
	// Footprint is about the most bytes that a solve holds beside the Newton matrix.
	Footprint() float64
	// Fit reports a part of s that has the wrong length.
	Fit(s Solution) error
	// Complete fills in the slacks of a solution that fits, and fails if it lacks
	// a part that the data do not determine.
	Complete(s Solution) (Solution, error)
	// Orthonormal returns the problem over cones in orthonormal coordinates, which is
	// all that later stages take.
	Orthonormal(e *dense.Engine) (Problem, Basis, error)
}

// Solution is an answer or a ray, as package lcp describes it.
type Solution struct{ X, S, Y, Slack []float64 }

// bytesPerUnknown is about the most that iterates, scalings and checks hold.
const bytesPerUnknown = 600

// fitOrAbsent accepts a vector that is nil or has the right length.
func fitOrAbsent(name string, x []float64, want int) error {
	if len(x) != 0 && len(x) != want {
		return fmt.Errorf("%s has length %d, but the problem needs %d", name, len(x), want)
	}
	return nil
}

// Epsilon is the spacing of the numbers at 1.
const Epsilon = 0x1p-52

// IsFinite reports that v is neither infinite nor NaN.
func IsFinite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func checkFinite(name string, x []float64) error {
	for i, v := range x {
		if !IsFinite(v) {
			return fmt.Errorf("%s[%d] is %v", name, i, v)
		}
	}
	return nil
}

// Normalised returns x over its largest entry, or nil if it is no direction.
func Normalised(x []float64) []float64 {
	size := dense.MaxAbs(x)
	if size == 0 || !IsFinite(size) {
		return nil
	}
	out := make([]float64, len(x))
	for i, v := range x {
		out[i] = v / size
	}
	return out
}
