package cones

import (
	"fmt"
	"iter"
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
	return secondOrder{dim: dim}
}

// RotatedSecondOrder returns the cone of vectors (p, q, u) of length dim, at
// least 2, with 2pq ≥ ‖u‖² and p, q ≥ 0.
//
// It is [SecondOrder] in the coordinates ((p+q)/√2, (p−q)/√2, u), so e = (1, 1, 0)
// and det x = pq − ‖u‖²/2.
func RotatedSecondOrder(dim int) jordan.Algebra {
	if dim <= 0 || dim == 2 {
		return Orthant(dim)
	}
	return rotatedSecondOrder{secondOrder{dim: dim, rotated: true}}
}

// rotatedSecondOrder is jordan.Framed by p and q. The standard form has no frame along its coordinates.
type rotatedSecondOrder struct{ secondOrder }

func (c rotatedSecondOrder) PeirceSpaces() iter.Seq2[int, int] {
	return func(yield func(i, j int) bool) {
		more := yield(0, 0) && yield(1, 1)
		for k := 2; more && k < c.dim; k++ {
			more = yield(0, 1)
		}
	}
}

const halfRoot = math.Sqrt2 / 2

// secondOrder is written in terms of the reflection J = eeᵀ − I, which negates
// all but the first two coordinates in either form. Rotating into the standard
// form instead would lose the smaller of p and q to rounding.
type secondOrder struct {
	dim     int
	rotated bool
}

// unit returns the first two coordinates of e.
func (c secondOrder) unit() (float64, float64) {
	if c.rotated {
		return 1, 1
	}
	return math.Sqrt2, 0
}

// reflect returns the first two coordinates of Jx.
func (c secondOrder) reflect(x0, x1 float64) (float64, float64) {
	if c.rotated {
		return x1, x0
	}
	return x0, -x1
}

// turn converts the first two coordinates to those of the standard form, and back.
func (c secondOrder) turn(x0, x1 float64) (float64, float64) {
	if c.rotated {
		return (x0 + x1) * halfRoot, (x0 - x1) * halfRoot
	}
	return x0, x1
}

func (c secondOrder) Dim() int { return c.dim }
func (secondOrder) Rank() int  { return 2 }

func (c secondOrder) String() string {
	if c.rotated {
		return fmt.Sprintf("rsoc:%d", c.dim)
	}
	return fmt.Sprintf("soc:%d", c.dim)
}

func (c secondOrder) Trace(x []float64) float64 {
	e0, e1 := c.unit()
	return e0*x[0] + e1*x[1]
}

func (c secondOrder) Identity(dst []float64) {
	clear(dst)
	dst[0], dst[1] = c.unit()
}

func (c secondOrder) Product(dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	halfX, halfY, tail := c.Trace(x)/2, c.Trace(y)/2, 0.0
	for i := 2; i < len(dst); i++ {
		tail += x[i] * y[i]
		dst[i] = halfX*y[i] + halfY*x[i]
	}
	if c.rotated {
		dst[0], dst[1] = x[0]*y[0]+tail/2, x[1]*y[1]+tail/2
		return
	}
	dst[0], dst[1] = (x[0]*y[0]+x[1]*y[1]+tail)*halfRoot, halfX*y[1]+halfY*x[1]
}

func (c secondOrder) L(x []float64) jordan.Operator {
	return func(dst, y []float64) { c.Product(dst, x, y) }
}

func (c secondOrder) P(x []float64) jordan.Operator {
	return func(dst, y []float64) { c.triple(dst, x, y, x) }
}

// triple uses P(u,v) = (uvᵀ + vuᵀ − (uᵀJv)J)/2.
func (c secondOrder) triple(dst, u, y, v []float64) {
	u, y, v = u[:len(dst)], y[:len(dst)], v[:len(dst)]
	jv0, jv1 := c.reflect(v[0], v[1])
	jy0, jy1 := c.reflect(y[0], y[1])
	uy, vy, uJv := u[0]*y[0]+u[1]*y[1], v[0]*y[0]+v[1]*y[1], u[0]*jv0+u[1]*jv1
	for i := 2; i < len(dst); i++ {
		uy += u[i] * y[i]
		vy += v[i] * y[i]
		uJv -= u[i] * v[i]
	}
	dst[0] = (vy*u[0] + uy*v[0] - uJv*jy0) / 2
	dst[1] = (vy*u[1] + uy*v[1] - uJv*jy1) / 2
	for i := 2; i < len(dst); i++ {
		dst[i] = (vy*u[i] + uy*v[i] + uJv*y[i]) / 2
	}
}

func (c secondOrder) Spectral(x []float64) jordan.Spectrum {
	frame := c.NewBatchKernel(1, nil).NewFrame()
	frame.Decompose(x)
	return frame
}

func (c secondOrder) Det(x []float64) float64 {
	low, high, _ := c.values(x)
	return low * high
}

// values returns the eigenvalues of x and its distance from the line through e.
func (c secondOrder) values(x []float64) (low, high, radius float64) {
	if !c.rotated {
		radius = length(x[1:])
		return (x[0] - radius) * halfRoot, (x[0] + radius) * halfRoot, radius
	}
	t, w := c.turn(x[0], x[1])
	tail := length(x[2:])
	radius = length([]float64{w, tail})
	large := (t + math.Copysign(radius, t)) * halfRoot
	if large == 0 {
		return 0, 0, radius
	}
	small := x[0]*(x[1]/large) - tail*(tail/large)/2
	return min(small, large), max(small, large), radius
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
	sum = 0
	for _, v := range u {
		sum = math.Hypot(sum, v)
	}
	return sum
}
