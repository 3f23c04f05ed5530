package jordan

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/dense"
)

// Derive returns the algebra with the given dimension, rank, unit and product.
// It computes everything else from the product: a spectral decomposition takes
// a few dozen products for each eigenvalue, and stores the whole frame.
//
// product sets dst to x∘y, in coordinates where tr(x∘y) is the dot product. Its
// dst starts as zero and overlaps neither x nor y. Goroutines may call it at the
// same time. Derive refuses a product that breaks an axiom or the metric, and
// names it. Recognize, in package cones, takes any coordinates and is faster.
//
// To supply a closed form, embed the result in a struct and override a method.
// The result has none of the optional interfaces, so solvers compute with the
// struct's Product, P and Spectral. Methods that are not overridden keep using
// product.
func Derive(dim, rank int, identity []float64, product func(dst, x, y []float64)) (Algebra, error) {
	a := &derived{rank: rank, identity: slices.Clone(identity), product: product}
	switch {
	case product == nil:
		return nil, errors.New("the product is nil")
	case len(identity) != dim:
		return nil, fmt.Errorf("the identity has %d coordinates in dimension %d", len(identity), dim)
	case !allFinite(identity):
		return nil, errors.New("the identity is not finite")
	}
	if err := Validate(a); err != nil {
		return nil, err
	}
	if square := dense.Dot(identity, identity); math.Abs(square-float64(rank)) > 1e-8*float64(rank) {
		return nil, fmt.Errorf("e·e is %.6g, but in orthonormal coordinates it is the rank, %d: "+
			"scale the coordinates so that tr(x∘y) is the dot product", square, rank)
	}
	if err := cmp.Or(axioms.Jordan(dim, product), axioms.Unit(product, identity), axioms.Metric(dim, product), a.checkRank()); err != nil {
		return nil, err
	}
	return a, nil
}

// checkRank catches what the symmetry of L(x) leaves open: a wrong rank, and simple
// parts in different scales. Either way, some element has no frame of idempotents of norm 1.
func (a *derived) checkRank() error {
	x, back := dense.FixedRandom(a.Dim()), make([]float64, a.Dim())
	frame := a.Spectral(x)
	frame.Compose(back, frame.Values())
	squares := floats.MulTo(make([]float64, a.rank), frame.Values(), frame.Values())
	square := make([]float64, a.Dim())
	frame.Compose(square, squares)
	const law = "the metric or the rank, x = Σ λᵢcᵢ with cᵢ·cᵢ = 1"
	return cmp.Or(axioms.Compare(law, back, x), axioms.Compare(law, square, axioms.Product(a.product).Of(x, x)))
}

type derived struct {
	rank     int
	identity []float64
	product  func(dst, x, y []float64)
}

func (a *derived) Dim() int                  { return len(a.identity) }
func (a *derived) Rank() int                 { return a.rank }
func (a *derived) Identity(dst []float64)    { copy(dst, a.identity) }
func (a *derived) Trace(x []float64) float64 { return dense.Dot(a.identity, x) }
func (a *derived) Det(x []float64) float64   { return floats.Prod(a.Spectral(x).Values()) }

func (a *derived) String() string {
	return fmt.Sprintf("(derived: dimension %d, rank %d)", a.Dim(), a.rank)
}

func (a *derived) Product(dst, x, y []float64) {
	x, y = apart(x, dst), apart(y, dst)
	clear(dst)
	a.product(dst, x, y)
}

// apart returns x, or a copy if it is dst.
func apart(x, dst []float64) []float64 {
	if len(x) > 0 && &x[0] == &dst[0] {
		return slices.Clone(x)
	}
	return x
}

func (a *derived) L(x []float64) Operator { return func(dst, y []float64) { a.Product(dst, x, y) } }

func (a *derived) P(x []float64) Operator {
	n := len(x)
	square := make([]float64, n)
	a.Product(square, x, x)
	return func(dst, y []float64) {
		scratch := make([]float64, 2*n)
		once, bySquare := scratch[:n:n], scratch[n:]
		a.Product(once, x, y)
		a.Product(bySquare, square, y)
		a.Product(dst, x, once)
		for i, v := range bySquare {
			dst[i] = 2*dst[i] - v
		}
	}
}
