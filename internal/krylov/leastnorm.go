package krylov

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// LeastNorm returns the least x that brings Ax nearest to b, by conjugate gradients
// on the normal equations. It stops at a residual of that share of b, or after that many steps.
func LeastNorm(apply, transposed Operator, b []float64, share float64, steps int) []float64 {
	n := len(b)
	x, gradient, direction, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	residual, enough, last := slices.Clone(b), share*share*dense.Dot(b, b), math.Inf(1)
	for k := 0; k < steps && dense.Dot(residual, residual) > enough; k++ {
		transposed(gradient, residual)
		size := dense.Dot(gradient, gradient)
		dense.AddScaledTo(direction, gradient, size/last, direction)
		apply(image, direction)
		length := size / dense.Dot(image, image)
		if !(length < 1/(share*share*share)) {
			break // what is left lies in the null space, up to rounding
		}
		dense.Axpy(length, direction, x)
		dense.Axpy(-length, image, residual)
		last = size
	}
	return x
}
