// Package axioms tests a product on fixed random elements, before anything is built on it.
package axioms

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/dense"
)

// Product sets dst, which starts as zero and overlaps neither input, to x∘y.
type Product func(dst, x, y []float64)

// Of returns x∘y in new memory.
func (p Product) Of(x, y []float64) []float64 {
	dst := make([]float64, len(x))
	p(dst, x, y)
	return dst
}

// tolerance is the default one of a solve, which a product that misses it could not meet.
const tolerance = 1e-8

func elements(dim int) (x, y, z []float64) {
	all := dense.FixedRandom(3 * dim)
	return all[:dim:dim], all[dim : 2*dim : 2*dim], all[2*dim:]
}

// Compare returns an error that names the law, unless its two sides agree.
func Compare(law string, left, right []float64) error {
	difference := floats.SubTo(make([]float64, len(left)), left, right)
	if miss, size := dense.MaxAbs(difference), max(dense.MaxAbs(left), dense.MaxAbs(right)); miss != 0 && !(miss/size <= tolerance) {
		return fmt.Errorf("the product breaks %s: the sides differ by %.2g of their size", law, miss/size)
	}
	return nil
}

// Jordan reports the first axiom of a Jordan algebra that p breaks.
func Jordan(dim int, p Product) error {
	x, y, z := elements(dim)
	combine := func(a, b []float64) []float64 { return floats.AddScaledTo(make([]float64, dim), a, -3, b) }
	xy, square := p.Of(x, y), p.Of(x, x)
	if err := Compare("bilinearity, x∘(y − 3z) = x∘y − 3x∘z", p.Of(x, combine(y, z)), combine(xy, p.Of(x, z))); err != nil {
		return err
	}
	if err := Compare("commutativity, x∘y = y∘x", xy, p.Of(y, x)); err != nil {
		return err
	}
	return Compare("the Jordan identity, x²∘(x∘y) = x∘(x²∘y)", p.Of(square, xy), p.Of(x, p.Of(square, y)))
}

// Unit reports that e is not the unit of p.
func Unit(p Product, e []float64) error {
	x, _, _ := elements(len(e))
	return Compare("the law of the unit, e∘x = x", p.Of(e, x), x)
}

// Metric reports that L(x) is not symmetric, so that the dot product is no trace form.
func Metric(dim int, p Product) error {
	x, y, z := elements(dim)
	xy, xz := p.Of(x, y), p.Of(x, z)
	terms := floats.Norm(xy, 2) * floats.Norm(z, 2)
	if err := Compare("the metric, (x∘y)·z = y·(x∘z)", []float64{dense.Dot(xy, z), terms}, []float64{dense.Dot(y, xz), terms}); err != nil {
		return fmt.Errorf("%w; its coordinates are not orthonormal, and cones.Recognize takes any", err)
	}
	return nil
}
