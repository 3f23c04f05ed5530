package check

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// blockNorm is the greatest norm of a summand of x, or of an entry after them.
// It bounds how far x can move an eigenvalue.
func blockNorm(a jordan.Algebra, x []float64) float64 {
	largest := dense.MaxAbs(x[a.Dim():])
	for at := range problem.Summands(a) {
		largest = max(largest, norm(at.Of(x)))
	}
	return largest
}

// norm is the Euclidean norm. It pays for scaling only where squares overflow or vanish.
func norm(x []float64) float64 {
	if sum := dense.Dot(x, x); sum > 1e-290 && sum < 1e290 {
		return math.Sqrt(sum)
	}
	return jordan.Norm(x)
}

// outside returns how far the least eigenvalue of x lies below zero.
func outside(a jordan.Algebra, x []float64, w jordan.Workers) float64 { return gauge(a, w)(x) }

// gauge returns outside for one cone, so that several elements can share its memory.
func gauge(a jordan.Algebra, w jordan.Workers) func(x []float64) float64 {
	if a.Rank() == 0 {
		return func([]float64) float64 { return 0 }
	}
	kernel := jordan.NewKernel(a, w)
	factor := kernel.NewFactor()
	return func(x []float64) (worst float64) {
		if factor.Factorize(x) {
			return 0
		}
		values := make([]float64, a.Rank())
		kernel.Eigenvalues(values, x)
		for _, v := range values {
			worst = max(worst, -v)
		}
		return worst
	}
}

// unresolved returns how far rounding leaves the least eigenvalue of x uncertain.
// Without it, a point that runs off to infinity along the boundary would pass
// for a solution of a problem that has none. weight may be nil.
func unresolved(a jordan.Algebra, x []float64, weight func(problem.Span) float64) (rounding float64) {
	for at, summand := range problem.Summands(a) {
		if summand.Rank() < 2 {
			continue
		}
		size := dense.MaxAbs(at.Of(x))
		if weight != nil {
			size *= weight(at)
		}
		rounding = max(rounding, problem.Epsilon*size)
	}
	return rounding
}
