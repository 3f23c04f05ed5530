// Package jordan defines Euclidean Jordan algebras, whose cones of squares are
// the symmetric cones, and the operations that follow from the definition.
//
// An element is a []float64 of length Dim in a basis that is orthonormal for
// the trace form, so tr(x∘y) is the dot product and adjoints are transposes.
// Only an [Isomorphic] algebra has other coordinates.
// Operations write to their first argument, dst, which may be the very slice of
// any input but must not overlap one otherwise. As with indexing, a slice of the
// wrong length is a bug in the calling code; packages lcp and ipm check the
// sizes of a problem before they come here.
//
// [Algebra] is the mathematics. [Kernel] is how a solver computes with it: it
// owns scratch memory, has a generic version for every algebra, and is the one
// place where an algebra can supply something faster.
package jordan

import (
	"errors"
	"fmt"
	"math"
)

// Algebra is a Euclidean Jordan algebra. It is an immutable value that
// goroutines can share.
type Algebra interface {
	// Dim is the length of an element.
	Dim() int
	// Rank is the number of eigenvalues of an element.
	Rank() int
	// Identity sets dst to the unit e.
	Identity(dst []float64)
	// Product sets dst to x∘y.
	Product(dst, x, y []float64)
	// L returns the map y ↦ x∘y.
	L(x []float64) Operator
	// P returns the quadratic representation 2L(x)² − L(x²).
	P(x []float64) Operator
	// Spectral decomposes x as Σ λᵢcᵢ over a Jordan frame. When x is not
	// finite, some eigenvalue is not finite either.
	Spectral(x []float64) Spectrum
	// Trace is the sum of the eigenvalues of x.
	Trace(x []float64) float64
	// Det is the product of the eigenvalues of x.
	Det(x []float64) float64
}

// Operator is a linear map of an algebra: it sets dst to the image of y. It may
// refer to the element it was made from, which must not change while it is in use.
type Operator func(dst, y []float64)

// Spectrum is a decomposition x = Σ λᵢcᵢ, where the cᵢ form a Jordan frame.
// It does not refer to x, and belongs to one goroutine.
type Spectrum interface {
	// Values returns the Rank eigenvalues, in no particular order. The caller
	// must not change them.
	Values() []float64
	// Compose sets dst to Σ values[i]·cᵢ.
	Compose(dst, values []float64)
}

// Validate reports a nil algebra or impossible sizes, in a or in any block of
// it. Package jordantest checks the axioms.
func Validate(a Algebra) error {
	room := math.MaxInt
	for _, b := range Blocks(a) {
		if b.Algebra == nil {
			return errors.New("the cone is nil, or has a nil factor")
		}
		dim, rank := b.Algebra.Dim(), b.Algebra.Rank()
		if rank < 0 || dim < rank || (rank == 0 && dim > 0) || (rank == 1 && dim > 1) {
			return fmt.Errorf("no cone has dimension %d and rank %d", dim, rank)
		}
		if b.Copies < 0 || b.Copies > room/max(1, dim) {
			return errors.New("the cone has a negative size, or one too large")
		}
		room -= b.Copies * dim
	}
	return nil
}
