package cones

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/memory"
	"github.com/symcone/symcone/jordan"
)

// Recognize returns the cone of squares of a Euclidean Jordan product, given in any
// basis. It finds the unit, the rank, the trace form and the simple parts, and refuses
// by name a product that breaks an axiom.
//
// The result keeps the caller's coordinates, and is [jordan.Isomorphic] to a product of
// the built-in cones, on whose kernels it is solved. [jordan.Orthonormal] returns that product.
//
// product sets dst to x∘y. Its dst starts as zero and overlaps neither x nor y. It is
// called some 10 to 30 times for each coordinate, about d²/2 times for a second-order part of
// dimension d, and never after Recognize returns.
func Recognize(dim int, product func(dst, x, y []float64)) (jordan.Algebra, error) {
	switch {
	case product == nil:
		return nil, errors.New("the product is nil")
	case dim < 0:
		return nil, fmt.Errorf("the dimension is %d", dim)
	}
	const bytesPerSquare = 150
	if err := memory.Check("recognising this algebra", bytesPerSquare*float64(dim)*float64(dim), 0); err != nil {
		return nil, err
	}
	sizes := spectralSizes(dim, product)
	balanced := func(dst, x, y []float64) {
		product(dst, floats.DivTo(make([]float64, dim), x, sizes), floats.DivTo(make([]float64, dim), y, sizes))
		floats.Mul(dst, sizes)
	}
	restate := func(x []float64) { floats.Div(x, sizes) }
	cone, err := recognize(dim, balanced, restate)
	if err != nil {
		if cone, again := recognizeWhitened(dim, balanced, restate); again == nil {
			return cone, nil
		}
	}
	return cone, err
}

// recognizeWhitened is for a basis that is nearly dependent, which hides all but a few
// directions from a norm. Products of random elements fill the algebra about evenly in any
// basis, so it takes one in which they look even. That makes the isomorphism dense.
func recognizeWhitened(dim int, product axioms.Product, restate func(x []float64)) (jordan.Algebra, error) {
	r, coordinates := newRecognizer(dim, product), make([][]float64, dim)
	for range 2 * dim {
		for k, v := range r.Of(r.element(), r.element()) {
			coordinates[k] = append(coordinates[k], v)
		}
	}
	_, triangle, err := orthonormalise(coordinates, 2*dim)
	if err != nil {
		return nil, err
	}
	engine := dense.NewEngine(1)
	coloured := func(x []float64) []float64 {
		own := make([]float64, dim)
		engine.Gemv(dense.Trans, 1, triangle, x, 0, own)
		return own
	}
	return recognize(dim, func(dst, x, y []float64) {
		product(dst, coloured(x), coloured(y))
		engine.Trsv(dense.Trans, triangle, dst)
	}, func(x []float64) {
		copy(x, coloured(x))
		restate(x)
	})
}

// spectralSizes estimates the largest eigenvalue of each basis element, so that nothing
// later depends on the units of the coordinates.
func spectralSizes(dim int, product axioms.Product) []float64 {
	sizes := make([]float64, dim)
	for k := range sizes {
		square := product.Of(basisElement(dim, k), basisElement(dim, k))
		floats.Scale(1/dense.MaxAbs(square), square)
		// x⁴ over x² is about λ², in any norm.
		sizes[k] = math.Sqrt(dense.MaxAbs(product.Of(product.Of(square, basisElement(dim, k)), basisElement(dim, k))))
		if !(sizes[k] > 0 && sizes[k] <= math.MaxFloat64) {
			sizes[k] = 1 // no Euclidean product, as the axioms or the search will show
		}
	}
	return sizes
}

func basisElement(dim, k int) []float64 {
	x := make([]float64, dim)
	x[k] = 1
	return x
}
