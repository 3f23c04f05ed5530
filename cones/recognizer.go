package cones

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/internal/axioms"
	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// recognizer follows the classification of Jordan, von Neumann and Wigner, as in chapters
// IV and V of Faraut and Korányi, Analysis on Symmetric Cones. It uses products alone:
// the trace form would take dim²/2 of them. Its norms only tell noise from signal.
type recognizer struct {
	axioms.Product
	dim    int
	random *rand.Rand
}

func newRecognizer(dim int, product axioms.Product) *recognizer {
	return &recognizer{product, dim, rand.New(rand.NewPCG(1, 1))}
}

const (
	// negligible is the share of a random element below which a projection of it counts as 0.
	negligible = 1e-8
	// roundingShare is that of a computed element below which a coordinate counts as 0,
	// which keeps the isomorphism as sparse as the caller's basis allows.
	roundingShare = 1e-15
	// faithful bounds the isomorphism's error, at a tenth of the default tolerance of a solve.
	faithful = 1e-9
)

var errNotEuclidean = errors.New("the algebra is not Euclidean (some x² + y² is 0, though x is not), " +
	"or its basis is so nearly dependent that the product has too few digits")

// recognize returns the algebra in the coordinates that restate, in place, makes of those of the product.
func recognize(dim int, product axioms.Product, restate func(x []float64)) (jordan.Algebra, error) {
	if dim == 0 {
		return Product(), nil
	}
	if err := axioms.Jordan(dim, product); err != nil {
		return nil, err
	}
	r := newRecognizer(dim, product)
	e := r.unit()
	if e == nil || axioms.Unit(product, e) != nil {
		return nil, fmt.Errorf("no unit is found: %w", errNotEuclidean)
	}
	parts := r.simpleParts(r.frame(e))
	slices.SortStableFunc(parts, func(a, b simplePart) int { return cmp.Compare(len(b.basis), len(a.basis)) })
	var factors []jordan.Algebra
	var basis [][]float64
	for _, part := range parts {
		factors, basis = append(factors, part.algebra), append(basis, part.basis...)
	}
	onto := Product(factors...)
	if len(basis) != dim || onto.Dim() != dim {
		return nil, errNotEuclidean
	}
	return r.confirmed(onto, basis, restate)
}

// confirmed restates the elements that stand for the coordinates of onto, and returns their algebra.
// Its one test proves all that came before: a bilinear law that holds on random elements holds.
func (r *recognizer) confirmed(onto jordan.Algebra, basis [][]float64, restate func(x []float64)) (jordan.Algebra, error) {
	x, y := r.element(), r.element()
	ownX, ownY := make([]float64, r.dim), make([]float64, r.dim)
	for k, element := range basis {
		dropRounding(element)
		floats.AddScaled(ownX, x[k], element)
		floats.AddScaled(ownY, y[k], element)
		restate(element)
	}
	got, want := r.Of(ownX, ownY), axioms.Product(onto.Product).Of(x, y)
	restate(got)
	a := newIsomorphic(onto, basis)
	if a == nil || !(floats.Distance(a.image(got), want, 2) <= faithful*jordan.Norm(x)*jordan.Norm(y)) {
		return nil, errNotEuclidean
	}
	return a, nil
}

func dropRounding(x []float64) {
	least := roundingShare * dense.MaxAbs(x)
	for k, v := range x {
		if math.Abs(v) < least {
			x[k] = 0
		}
	}
}

// newIsomorphic takes the elements that stand for the coordinates of onto, and returns nil if they are dependent.
func newIsomorphic(onto jordan.Algebra, basis [][]float64) *isomorphic {
	n := len(basis)
	// In the transpose, the pivots do not depend on the units of the caller's coordinates.
	rows, inverse := dense.New(n, n), dense.New(n, n)
	for k, x := range basis {
		copy(rows.Row(k), x)
		inverse.Row(k)[k] = 1
	}
	from := csr.FromDense(rows).Transpose()
	if !dense.NewEngine(1).Solve(rows, inverse) || !(dense.MaxAbs(inverse.Data) <= math.MaxFloat64) {
		return nil
	}
	return &isomorphic{onto, csr.FromDense(inverse).Transpose(), from, fmt.Sprintf("(%v in another basis)", onto)}
}

func (r *recognizer) element() []float64 {
	x := make([]float64, r.dim)
	for k := range x {
		x[k] = r.random.NormFloat64()
	}
	return x
}
