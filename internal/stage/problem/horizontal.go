package problem

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
)

// Horizontal is the problem Qx + Rs = B, as package lcp describes it. Validating
// it factors Q − R, which is invertible for a monotone pair: Qv − Rv = 0 asks
// for v·(−v) ≥ 0.
type Horizontal struct {
	Cone jordan.Algebra
	Q, R *csr.Matrix
	B    []float64
	// Equations is the program in x and then s that asks only for a feasible point.
	Equations *Program
	// The balanced problem has row i divided by RowSizes[i], and the variables
	// x[j]/Units[j] and s[j]·Units[j]. The units keep the cone.
	RowSizes, Units []float64
	// Its Q − R is well enough conditioned, and these are its inverse, alone and times Q and B.
	Inverse, TimesQ dense.Matrix
	TimesB          []float64
}

// NewHorizontal validates the data.
func NewHorizontal(cone jordan.Algebra, q, r mat.Matrix, b []float64, e *dense.Engine) (*Horizontal, error) {
	if cone == nil {
		return nil, errors.New("the Cone is nil")
	}
	cone, err := readAlgebra(cone)
	if err != nil {
		return nil, err
	}
	n := cone.Dim()
	if len(b) != n {
		return nil, fmt.Errorf("the vector B has length %d, but the cone has dimension %d", len(b), n)
	}
	if n > 0 && (IsAbsent(q) || IsAbsent(r)) {
		return nil, errors.New("the matrix Q or R is nil")
	}
	h := &Horizontal{Cone: cone, B: b}
	var qErr, rErr error
	h.Q, qErr = ReadMatrix("Q", q, n, n)
	h.R, rErr = ReadMatrix("R", r, n, n)
	if err := errors.Join(qErr, rErr, checkFinite("B", b)); err != nil {
		return nil, err
	}
	const bytesPerSquare = 180 // a few dense matrices, and the mixed one in sparse form twice
	if err := memory.Check("the horizontal form", bytesPerSquare*float64(n)*float64(n), 0); err != nil {
		return nil, err
	}
	h.Equations = &Program{
		Cone: jordan.Sum(cone, cone), RowCone: jordan.Sum(), C: make([]float64, 2*n), B: b, Q: csr.Zero(2*n, 2*n),
		A: csr.Build(n, 2*n, func(add func(i, j int, v float64)) {
			h.Q.Each(add)
			h.R.Each(func(i, j int, v float64) { add(i, n+j, v) })
		}),
	}
	if slices.ContainsFunc(jordan.Blocks(cone), isIsomorphic) {
		return h, nil // Orthonormal factors it in the coordinates that are solved
	}
	return h, h.factor(e)
}

// Footprint implements [Problem].
func (h *Horizontal) Footprint() float64 { return bytesPerUnknown * 2 * float64(len(h.B)) }

// Fit implements [Problem].
func (h *Horizontal) Fit(s Solution) error {
	n := len(h.B)
	return errors.Join(fitOrAbsent("X", s.X, n), fitOrAbsent("S", s.S, n), fitOrAbsent("Y", s.Y, n))
}

// Complete implements [Problem].
func (h *Horizontal) Complete(s Solution) (Solution, error) {
	if len(s.X) != len(h.B) || len(s.S) != len(h.B) {
		return s, errors.New("the vector X or S is missing")
	}
	return s, nil
}

// singular is the condition number from which Q − R counts as not invertible.
const singular = 1e14

func (h *Horizontal) factor(e *dense.Engine) error {
	n := len(h.B)
	if n == 0 {
		return nil
	}
	h.balance()
	q, r := h.balanced()
	var difference, both mat.Dense
	difference.Sub(q, r)
	size, sides := mat.Norm(&difference, 1), dense.New(n, 2*n+1)
	for i := range n {
		copy(sides.Row(i)[n:], q.RawRowView(i))
		sides.Row(i)[i], sides.Row(i)[2*n] = 1, h.B[i]/h.RowSizes[i]
	}
	if e.Solve(dense.View(n, n, difference.RawMatrix().Data), sides) {
		h.Inverse, h.TimesQ = sides.Slice(0, n, 0, n), sides.Slice(0, n, n, 2*n)
		sums := make([]float64, n)
		for i := range n {
			h.TimesB = append(h.TimesB, sides.Row(i)[2*n])
			for j, v := range h.Inverse.Row(i) {
				sums[j] += math.Abs(v)
			}
		}
		if size*slices.Max(sums) < singular {
			return nil
		}
	}
	if e.Cancelled() {
		return context.Canceled
	}
	if both.Augment(q, r); !IsFinite(dense.MaxAbs(both.RawMatrix().Data)) {
		return errors.New("the entries of Q and R range too widely to be balanced")
	}
	var svd mat.SVD
	if svd.Factorize(&both, mat.SVDNone) && svd.Rank(10/singular) < n {
		return fmt.Errorf("[Q R] has rank %d, but needs %d independent rows to define a set of the cone's dimension", svd.Rank(10/singular), n)
	}
	return errors.New("the pair Q, R is not monotone: Qu + Rv = 0 for some v that is a negative multiple of u")
}

// balance gives each row of [Q R] the size 1, and the columns of a summand the same
// size in Q as in R. Its coordinates are the rows, then x, then s.
func (h *Horizontal) balance() {
	const zeroColumn = 1e-14 // a column this much smaller than its partner is only the rounding of 0
	n, units := len(h.B), h.Equations.Units()
	weights := make([]float64, 3*n)
	for i := range n {
		x, s := units.Variables.At(i), units.Variables.At(n+i)
		weights[n+i], weights[2*n+i] = math.Sqrt(x/s), math.Sqrt(s/x)
	}
	entries := func(add func(i, j int, v float64)) { h.Equations.A.Each(func(i, j int, v float64) { add(i, n+j, v) }) }
	rows := make([]float64, n)
	entries(func(i, j int, v float64) { rows[i] = max(rows[i], math.Abs(v)*weights[j]) })
	for i, size := range rows {
		weights[i] = 1 / cmp.Or(size, 1)
	}
	Balance(weights, func(sizes []float64) {
		entries(func(i, j int, v float64) { Raise(sizes, weights, i, j, v) })
		inQ, inR := sizes[n:2*n], sizes[2*n:]
		ShareMaximum(h.Cone, inQ)
		ShareMaximum(h.Cone, inR)
		for j := range n {
			if inQ[j] /= inR[j]; !(inQ[j] > zeroColumn && inQ[j] < 1/zeroColumn) {
				inQ[j] = 1
			}
			inQ[j] = math.Sqrt(inQ[j])
			inR[j] = 1 / inQ[j]
		}
	})
	h.RowSizes, h.Units = weights[:n], weights[n:2*n]
	for i, w := range h.RowSizes {
		h.RowSizes[i] = 1 / w
	}
}

// balanced returns the matrices of the balanced problem, which must not be empty.
func (h *Horizontal) balanced() (q, r *mat.Dense) {
	n := len(h.B)
	q, r = mat.NewDense(n, n, nil), mat.NewDense(n, n, nil)
	h.Q.Each(func(i, j int, v float64) { q.Set(i, j, v*h.Units[j]/h.RowSizes[i]) })
	h.R.Each(func(i, j int, v float64) { r.Set(i, j, v/h.Units[j]/h.RowSizes[i]) })
	return q, r
}
