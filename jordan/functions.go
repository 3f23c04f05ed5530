package jordan

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
)

// The functions of this file allocate what they need. A loop that must not
// allocate uses a Kernel.

// Identity returns a new slice that holds the unit e.
func Identity(a Algebra) []float64 {
	e := make([]float64, a.Dim())
	a.Identity(e)
	return e
}

// Map sets dst to f(x) = Σ f(λᵢ)cᵢ, or to NaN if x is not finite.
func Map(a Algebra, dst, x []float64, f func(float64) float64) {
	frame := NewKernel(a, nil).NewFrame()
	if !frame.Decompose(x) {
		fill(dst, math.NaN())
		return
	}
	values := make([]float64, a.Rank())
	for i, v := range frame.Values() {
		values[i] = f(v)
	}
	frame.Compose(dst, values)
}

// Sqrt sets dst to the square root of x, which must be in the cone.
func Sqrt(a Algebra, dst, x []float64) { Map(a, dst, x, math.Sqrt) }

// Inverse sets dst to x⁻¹, which is not finite if x has a zero eigenvalue.
func Inverse(a Algebra, dst, x []float64) {
	Map(a, dst, x, func(v float64) float64 { return 1 / v })
}

// Project sets dst to the point of the cone nearest to x.
func Project(a Algebra, dst, x []float64) {
	Map(a, dst, x, func(v float64) float64 { return max(v, 0) })
}

// Eigenvalues returns the eigenvalues of x, in no particular order.
func Eigenvalues(a Algebra, x []float64) []float64 {
	values := make([]float64, a.Rank())
	NewKernel(a, nil).Eigenvalues(values, x)
	return values
}

// MinEigenvalue returns the least eigenvalue of x, which is in the cone when
// that is not negative. It is +Inf in rank 0.
func MinEigenvalue(a Algebra, x []float64) float64 { return least(Eigenvalues(a, x)) }

// MaxEigenvalue returns the greatest eigenvalue of x. It is −Inf in rank 0.
func MaxEigenvalue(a Algebra, x []float64) float64 {
	values := Eigenvalues(a, x)
	floats.Scale(-1, values)
	return -least(values)
}

// Norm returns √tr(x²), the Euclidean norm of both x and its eigenvalues.
func Norm(x []float64) float64 { return floats.Norm(x, 2) }

// SpectralNorm returns ‖x‖∞, the greatest magnitude of an eigenvalue.
func SpectralNorm(a Algebra, x []float64) float64 { return dense.MaxAbs(Eigenvalues(a, x)) }

// LogDet returns ln det x, and −Inf if x is not interior.
func LogDet(a Algebra, x []float64) float64 {
	factor := NewKernel(a, nil).NewFactor()
	if !factor.Factorize(x) {
		return math.Inf(-1)
	}
	return factor.LogDet()
}

// MaxStep returns the greatest α with x + αd in the cone. It is +Inf if there
// is no greatest, and 0 if x is not interior.
func MaxStep(a Algebra, x, d []float64) float64 {
	factor := NewKernel(a, nil).NewFactor()
	if !factor.Factorize(x) {
		return 0
	}
	return 1 / max(0, -factor.Least(d, 0))
}

func fill(dst []float64, v float64) {
	for i := range dst {
		dst[i] = v
	}
}
