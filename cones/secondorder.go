package cones

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// SecondOrder returns the cone of vectors (t, u) of length dim with t ≥ ‖u‖.
//
// The product is x∘y = (x·y, x₀ȳ + y₀x̄)/√2, whose trace form is the dot product.
// So e = (√2, 0) and the eigenvalues are (t ± ‖u‖)/√2. In dimension 1 the cone
// is the half-line, of rank 1.
func SecondOrder(dim int) jordan.Algebra {
	if dim < 2 {
		return Orthant(dim)
	}
	return secondOrder(dim)
}

const halfRoot = math.Sqrt2 / 2

type secondOrder int

func (n secondOrder) Dim() int                { return int(n) }
func (secondOrder) Rank() int                 { return 2 }
func (secondOrder) Trace(x []float64) float64 { return math.Sqrt2 * x[0] }

func (secondOrder) Identity(dst []float64) {
	clear(dst)
	dst[0] = math.Sqrt2
}

func (secondOrder) Product(dst, x, y []float64) {
	x0, y0 := x[0], y[0]
	sum := x0 * y0
	for i := 1; i < len(dst); i++ {
		sum += x[i] * y[i]
		dst[i] = (x0*y[i] + y0*x[i]) * halfRoot
	}
	dst[0] = sum * halfRoot
}

func (n secondOrder) L(x []float64) jordan.Operator {
	return func(dst, y []float64) { n.Product(dst, x, y) }
}

func (n secondOrder) P(x []float64) jordan.Operator {
	return func(dst, y []float64) { n.triple(dst, x, y, x) }
}

// triple uses P(u,v) = (uvᵀ + vuᵀ − (uᵀJv)J)/2, with J = diag(1, −1, …, −1).
func (secondOrder) triple(dst, u, y, v []float64) {
	u, y, v = u[:len(dst)], y[:len(dst)], v[:len(dst)]
	uy, vy, uJv := u[0]*y[0], v[0]*y[0], u[0]*v[0]
	for i := 1; i < len(dst); i++ {
		uy += u[i] * y[i]
		vy += v[i] * y[i]
		uJv -= u[i] * v[i]
	}
	dst[0] = (vy*u[0] + uy*v[0] - uJv*y[0]) / 2
	for i := 1; i < len(dst); i++ {
		dst[i] = (vy*u[i] + uy*v[i] + uJv*y[i]) / 2
	}
}

func (n secondOrder) Spectral(x []float64) jordan.Spectrum {
	frame := n.NewBatchKernel(1, nil).NewFrame()
	frame.Decompose(x)
	return frame
}

func (secondOrder) Det(x []float64) float64 {
	low, high := secondOrderValues(x)
	return low * high
}

func secondOrderValues(x []float64) (low, high float64) {
	radius := length(x[1:])
	return (x[0] - radius) * halfRoot, (x[0] + radius) * halfRoot
}

// length is the Euclidean norm. It pays for scaling only where squares overflow or vanish.
func length(u []float64) float64 {
	sum := 0.0
	for _, v := range u {
		sum += v * v
	}
	if sum > 1e-290 && sum < 1e290 {
		return math.Sqrt(sum)
	}
	return jordan.Norm(u)
}
