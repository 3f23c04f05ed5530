package cones

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
)

// unit solves a∘e = a for the sum a of the squares of the basis, which is interior. It returns nil if it cannot.
func (r *recognizer) unit() []float64 {
	n := r.dim
	a, columns := make([]float64, n), dense.New(n, n)
	for k := range n {
		floats.Add(a, r.Of(basisElement(n, k), basisElement(n, k)))
	}
	for k := range n {
		for i, v := range r.Of(a, basisElement(n, k)) {
			columns.Row(i)[k] = v
		}
	}
	if !dense.NewEngine(1).Solve(columns, dense.View(n, 1, a)) {
		return nil
	}
	for range 2 { // 3e² − 2e³ squares the error of the solve
		square := r.Of(a, a)
		floats.AddScaledTo(a, floats.ScaleTo(make([]float64, n), 3, square), -2, r.Of(a, square))
	}
	dropRounding(a)
	return a
}

// frame takes one primitive idempotent after another out of e. It returns nil if that fails.
func (r *recognizer) frame(e []float64) (frame [][]float64) {
	// If the coordinates are the entries of matrices, this is diagonal, and so is the frame.
	diagonal := floats.MulTo(make([]float64, r.dim), e, r.element())
	for rest := slices.Clone(e); dense.MaxAbs(rest) > negligible*dense.MaxAbs(e); {
		c := r.primitive(rest, diagonal)
		if c == nil || len(frame) == r.dim {
			return nil
		}
		floats.Sub(rest, c)
		frame = append(frame, c)
	}
	return frame
}

// primitive returns a primitive idempotent below the idempotent u, or nil. It splits u by
// the preferred element if it can, and then by those of the basis.
func (r *recognizer) primitive(u, preferred []float64) []float64 {
	// distinct is the share of an element that must be left to split by, or its rounding would count.
	const distinct = 1e-4
	for c, splits := u, 0; c != nil && splits <= r.dim; splits++ {
		generic, share := r.traceless(c, r.element())
		if share < negligible {
			return r.dominant(r.compress(u, c))
		}
		x, share := r.traceless(c, preferred)
		for k := 0; k < r.dim && !(share > distinct); k++ {
			if math.Abs(generic[k]) > distinct*dense.MaxAbs(generic) {
				x, share = r.traceless(c, basisElement(r.dim, k))
			}
		}
		if !(share > distinct) {
			x = generic
		}
		// The shift parts eigenvalues of opposite sign.
		floats.AddScaled(x, (1+r.random.Float64())/4*dense.MaxAbs(x)/dense.MaxAbs(c), c)
		c = r.dominant(r.compress(c, x))
	}
	return nil
}

// compress returns P(c)x, the part of x in the subalgebra whose unit is the idempotent c.
func (r *recognizer) compress(c, x []float64) []float64 {
	once := r.Of(c, x)
	twice := r.Of(c, once)
	floats.Scale(2, twice)
	floats.Sub(twice, once)
	return twice
}

// traceless returns P(c)x less a multiple of c, and the share of x that this is. It is 0 for all x if c is primitive.
func (r *recognizer) traceless(c, x []float64) ([]float64, float64) {
	part := r.compress(c, x)
	floats.AddScaled(part, -floats.Dot(part, c)/floats.Dot(c, c), c)
	return part, dense.MaxAbs(part) / dense.MaxAbs(x)
}

// dominant squares x until only the idempotent of its largest eigenvalue is left, or returns nil.
func (r *recognizer) dominant(x []float64) []float64 {
	// A change of settled is squared by the step that measures it. Eigenvalues that differ
	// by more than it are parted well within mostSquarings.
	const settled, mostSquarings = 1e-9, 60
	for range mostSquarings {
		floats.Scale(1/dense.MaxAbs(x), x)
		square := r.Of(x, x)
		value := floats.Dot(square, x) / floats.Dot(x, x)
		floats.AddScaled(x, -1/value, square)
		if dense.MaxAbs(x) <= settled {
			floats.Scale(floats.Dot(square, square)/floats.Dot(r.Of(square, square), square), square)
			return square
		}
		x = square
	}
	return nil
}
