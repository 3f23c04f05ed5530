package lcp

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
)

// Let Q and R have unit size. Q − R is invertible for a monotone pair, since
// Qv − Rv = 0 asks for v·(−v) ≥ 0. With A = (Q−R)⁻¹Q, c = (Q−R)⁻¹B and u = x + s,
// the equations read s = Au − c, which is the mixed LCP
//
//	s = x + (2A − I)u − 2c,    0 = −x + (I − A)u + c.
//
// It is monotone exactly when the pair is, and then ‖A‖ ≤ 1. So unlike solving
// for s, this needs no decision on the rank of R.

// reduction passes from a Horizontal problem to the mixed one.
type reduction struct {
	// rowSizes are those of [Q R] once Q and R have unit size.
	rowSizes []float64
	// difference factors Q − R, with each row divided by its size.
	difference mat.LU
	mixed      *complementarity
}

// singular is the condition number from which Q − R counts as not invertible.
const singular = 1e14

// factor readies all of the reduction but the mixed problem, which a check does not need.
func (h *horizontal) factor() error {
	n := len(h.b)
	if n == 0 {
		return nil
	}
	const bytesPerSquare = 160 // a few dense matrices, and the mixed one in sparse form twice
	if err := memory.Check("the horizontal form", bytesPerSquare*float64(n)*float64(n), 0); err != nil {
		return err
	}
	h.rowSizes = make([]float64, n)
	for i := range n {
		_, q := h.q.Row(i)
		_, r := h.r.Row(i)
		h.rowSizes[i] = orOne(max(dense.MaxAbs(q)/h.qSize, dense.MaxAbs(r)/h.rSize))
	}
	q, r := h.balanced(h.q, h.qSize), h.balanced(h.r, h.rSize)
	var both mat.Dense
	both.Sub(q, r)
	if h.difference.Factorize(&both); h.difference.Cond() < singular {
		return nil
	}
	both.Reset()
	both.Augment(q, r)
	var svd mat.SVD
	if svd.Factorize(&both, mat.SVDNone) && svd.Rank(10/singular) < n {
		return fmt.Errorf("[Q R] has rank %d, but needs %d independent rows to define a set of the cone's dimension", svd.Rank(10/singular), n)
	}
	return errors.New("the pair Q, R is not monotone: Qu + Rv = 0 for some v that is a negative multiple of u")
}

func (h *horizontal) balanced(m *csr.Matrix, size float64) *mat.Dense {
	out := mat.NewDense(m.Rows, m.Cols, nil)
	m.Each(func(i, j int, v float64) { out.Set(i, j, v/size/h.rowSizes[i]) })
	return out
}

// formulate gives u the units of x, and leaves x and s in the caller's.
func (h *horizontal) formulate(asGiven bool) *formulation {
	n, ratio := len(h.b), h.qSize/h.rSize
	var a mat.Dense
	c := make([]float64, 2*n)
	if n > 0 {
		for i, b := range h.b {
			c[n+i] = b / h.rSize / h.rowSizes[i]
		}
		// The condition number has been checked, so neither solve fails.
		_ = h.difference.SolveTo(&a, false, h.balanced(h.q, h.qSize))
		constant := mat.NewVecDense(n, c[n:])
		_ = h.difference.SolveVecTo(constant, false, constant)
		dense.ScaleTo(c[:n], -2, c[n:])
	}
	h.mixed = &complementarity{cone: h.cone, q: c, qSize: orOne(dense.MaxAbs(c[n:]))}
	h.mixed.setMatrix(csr.Build(2*n, 2*n, func(add func(i, j int, v float64)) {
		for i := range n {
			add(i, i, ratio)
			add(n+i, i, -ratio)
			for j, v := range a.RawRowView(i) {
				identity := 0.0
				if i == j {
					identity = 1
				}
				add(i, n+j, ratio*(2*v-identity))
				add(n+i, n+j, ratio*(identity-v))
			}
		}
	}))
	f := h.mixed.formulate(asGiven)
	f.translator = h
	return f
}

func (h *horizontal) solution(p Point) Solution {
	return Solution{X: slices.Clip(p.X[:len(h.b)]), S: p.S}
}

// rays solves (Q − R)ᵀy = x − s. A ray (x, s) of the equations with x·s = 0 makes
// (s, x) normal to them all, by monotonicity, and so Qᵀy = −s and Rᵀy = −x.
func (h *horizontal) rays(z []float64) (infeasible, dualInfeasible Solution) {
	n := len(h.b)
	y := make([]float64, n)
	if n > 0 {
		dense.AddScaledTo(y, z[:n], -0.5, z[n:])
		vector := mat.NewVecDense(n, y)
		_ = h.difference.SolveVecTo(vector, true, vector)
	}
	for i, size := range h.rowSizes {
		y[i] /= size
	}
	return Solution{Y: y}, Solution{}
}

func (h *horizontal) point(s Solution) (Point, error) {
	n := len(h.b)
	if len(s.X) != n || len(s.S) != n {
		return Point{}, errors.New("X or S is missing")
	}
	z := slices.Concat(s.X, s.X)
	dense.Axpy(h.rSize/h.qSize, s.S, z[n:])
	return Point{z, slices.Clone(s.S)}, nil
}

func (h *horizontal) estimate(m measures) Estimate { return h.mixed.estimate(m) }

// witness turns a vector on which the mixed matrix is negative into Δx = (I − A)u
// followed by Δs = Au, whose product is then negative too.
func (h *horizontal) witness(z []float64) []float64 {
	if z == nil {
		return nil
	}
	n, ratio := len(h.b), h.qSize/h.rSize
	clear(z[:n])
	image := make([]float64, 2*n)
	h.mixed.apply(image, z)
	dense.ScaleTo(z[:n], 1/ratio, image[n:])
	dense.AddScaledTo(z[n:], image[:n], 1, image[n:])
	return z
}
