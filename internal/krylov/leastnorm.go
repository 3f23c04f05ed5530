package krylov

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// Transposable is a square matrix with its transpose.
type Transposable interface {
	Apply(dst, x []float64)
	Transpose(dst, x []float64)
}

// LeastNorm returns the least x that brings Ax nearest to b, by conjugate gradients
// on the normal equations. It stops at a residual of that share of b, or after that many steps.
func LeastNorm(a Transposable, b []float64, share float64, steps int) []float64 {
	n := len(b)
	x, gradient, direction, image := make([]float64, n), make([]float64, n), make([]float64, n), make([]float64, n)
	residual, enough, last := slices.Clone(b), share*share*dense.Dot(b, b), math.Inf(1)
	for k := 0; k < steps && dense.Dot(residual, residual) > enough; k++ {
		a.Transpose(gradient, residual)
		size := dense.Dot(gradient, gradient)
		dense.AddScaledTo(direction, gradient, size/last, direction)
		a.Apply(image, direction)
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
