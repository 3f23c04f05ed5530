package lcp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
)

// Q − R is invertible for a monotone pair, since Qv − Rv = 0 asks for v·(−v) ≥ 0.
// With A = (Q−R)⁻¹Q, c = (Q−R)⁻¹B and u = x + s, the equations read s = Au − c,
// which is the mixed LCP
//
//	s = x + (2A − I)u − 2c,    0 = −x + (I − A)u + c.
//
// It is monotone exactly when the pair is, and then ‖A‖ ≤ 1. So unlike solving
// for s, this needs no decision on the rank of R. Since u adds x to s, the two
// are first given like units.

// reduction passes from a Horizontal problem to the mixed one.
type reduction struct {
	// The balanced problem has row i divided by rowSizes[i], and the variables
	// x[j]/units[j] and s[j]·units[j]. The units are constant on summands.
	rowSizes, units []float64
	// difference factors its Q − R.
	difference mat.LU
	// nearest is its least point that meets the equations. That gives x and s
	// their sizes however the rows are mixed, and gapUnit is their product.
	nearest Solution
	gapUnit float64
	// mixed has x and s in the caller's units, and u in those of x.
	mixed *complementarity
}

// singular is the condition number from which Q − R counts as not invertible.
const singular = 1e14

// factor readies all of the reduction but the mixed problem, which a check does not need.
func (h *horizontal) factor() error {
	n := len(h.b)
	if h.gapUnit = 1; n == 0 {
		return nil
	}
	const bytesPerSquare = 160 // a few dense matrices, and the mixed one in sparse form twice
	if err := memory.Check("the horizontal form", bytesPerSquare*float64(n)*float64(n), 0); err != nil {
		return err
	}
	h.balance()
	q, r := h.balanced()
	var both mat.Dense
	both.Augment(q, r)
	q.Sub(q, r)
	if h.difference.Factorize(q); h.difference.Cond() < singular {
		h.findNearest(&both)
		return nil
	}
	var svd mat.SVD
	if svd.Factorize(&both, mat.SVDNone) && svd.Rank(10/singular) < n {
		return fmt.Errorf("[Q R] has rank %d, but needs %d independent rows to define a set of the cone's dimension", svd.Rank(10/singular), n)
	}
	return errors.New("the pair Q, R is not monotone: Qu + Rv = 0 for some v that is a negative multiple of u")
}

// findNearest sets nearest and gapUnit from the balanced [Q R].
func (h *horizontal) findNearest(both *mat.Dense) {
	n := len(h.b)
	z := make([]float64, 2*n)
	// The rows are independent, since those of Q − R are.
	_ = mat.NewVecDense(2*n, z).SolveVec(both, mat.NewVecDense(n, h.balancedB()))
	x, s := dense.MaxAbs(z[:n]), dense.MaxAbs(z[n:])
	small, large := min(x, s), max(x, s)
	if small <= 1e-12*large {
		small = large // one side is 0, and so has no size of its own
	}
	h.nearest, h.gapUnit = Solution{X: z[:n], S: z[n:]}, orOne(max(small, 1e-5*large)*large)
	for j, unit := range h.units {
		z[j], z[n+j] = z[j]*unit, z[n+j]/unit
	}
}

func (h *horizontal) balancedB() []float64 {
	b := slices.Clone(h.b)
	for i, size := range h.rowSizes {
		b[i] /= size
	}
	return b
}

// balance alternates between giving each row of [Q R] unit norm, and giving the
// columns of a summand the same size in Q as in R.
func (h *horizontal) balance() {
	const passes = 20
	n, first := len(h.b), math.Sqrt(h.rSize)/math.Sqrt(h.qSize)
	h.rowSizes, h.units = slices.Repeat([]float64{h.qSize * first}, n), slices.Repeat([]float64{first}, n)
	rows, inQ, inR := make([]float64, n), make([]float64, n), make([]float64, n)
	for pass := range passes {
		clear(rows)
		h.eachBalanced(func(i, _ int, v float64) { rows[i] += v * v }, func(i, _ int, v float64) { rows[i] += v * v })
		for i, squares := range rows {
			h.rowSizes[i] *= math.Sqrt(orOne(squares))
		}
		if pass == passes-1 {
			break
		}
		clear(inQ)
		clear(inR)
		h.eachBalanced(func(_, j int, v float64) { inQ[j] += v * v }, func(_, j int, v float64) { inR[j] += v * v })
		shareMaximum(h.cone, inQ)
		shareMaximum(h.cone, inR)
		for j := range h.units {
			// A column that is 0, or only the rounding of 0, says nothing.
			if ratio := inR[j] / inQ[j]; ratio > 1e-28 && ratio < 1e28 {
				h.units[j] *= math.Sqrt(math.Sqrt(ratio))
			}
		}
	}
}

func (h *horizontal) eachBalanced(ofQ, ofR func(i, j int, v float64)) {
	h.q.Each(func(i, j int, v float64) { ofQ(i, j, v*h.units[j]/h.rowSizes[i]) })
	h.r.Each(func(i, j int, v float64) { ofR(i, j, v/h.units[j]/h.rowSizes[i]) })
}

func (h *horizontal) balanced() (q, r *mat.Dense) {
	n := len(h.b)
	q, r = mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	h.eachBalanced(q.Set, r.Set)
	return q, r
}

// solve overwrites x with (Q−R)⁻¹x or (Q−R)⁻ᵀx, for the balanced pair.
func (h *horizontal) solve(x []float64, transposed bool) {
	if len(x) > 0 {
		vector := mat.NewVecDense(len(x), x)
		_ = h.difference.SolveVecTo(vector, transposed, vector) // factor has checked the condition number
	}
}

func (h *horizontal) formulate(asGiven bool) *formulation {
	n := len(h.b)
	var a mat.Dense
	if n > 0 {
		q, _ := h.balanced()
		_ = h.difference.SolveTo(&a, false, q) // as in solve
	}
	c := append(make([]float64, n), h.balancedB()...)
	h.solve(c[n:], false)
	for i, unit := range h.units {
		c[n+i] /= unit
		c[i] = -2 * c[n+i]
	}
	h.mixed = &complementarity{cone: h.cone, q: c, qSize: orOne(dense.MaxAbs(c[n:]))}
	h.mixed.setMatrix(csr.Build(2*n, 2*n, func(add func(i, j int, v float64)) {
		for i, unit := range h.units {
			one := 1 / unit / unit
			add(i, i, one)
			add(i, n+i, -one)
			add(n+i, i, -one)
			add(n+i, n+i, one)
			for j, v := range a.RawRowView(i) {
				add(i, n+j, 2*v/unit/h.units[j])
				add(n+i, n+j, -v/unit/h.units[j])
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
	for j, unit := range h.units {
		y[j] = (2*z[j] - z[n+j]) / unit
	}
	h.solve(y, true)
	for i, size := range h.rowSizes {
		y[i] /= size
	}
	return Solution{Y: y}, Solution{}
}

func (h *horizontal) point(s Solution) (Point, error) {
	n := len(h.b)
	if len(s.X) != n || len(s.S) != n {
		return Point{}, errors.New("the vector X or S is missing")
	}
	z := slices.Concat(s.X, s.X)
	for j, unit := range h.units {
		z[n+j] += s.S[j] * unit * unit
	}
	return Point{z, slices.Clone(s.S)}, nil
}

func (h *horizontal) estimate(m measures) estimate {
	e := h.mixed.estimate(m)
	e.Errors.Gap = m.gap / (h.gapUnit + math.Abs(m.linear))
	e.Strict = e.Errors.Max()
	return e
}

// witness turns a vector on which the mixed matrix is negative into Δx = (I − A)u
// followed by Δs = Au, whose product is then negative too.
func (h *horizontal) witness(z []float64) []float64 {
	if z == nil {
		return nil
	}
	n := len(h.b)
	clear(z[:n])
	image := make([]float64, 2*n)
	h.mixed.apply(image, z)
	for j, unit := range h.units {
		z[j], z[n+j] = image[n+j]*unit*unit, image[j]+image[n+j]
	}
	return z
}
