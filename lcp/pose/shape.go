package pose

import (
	"fmt"
	"math"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

// maxDim keeps every coordinate within what an [lcp.Sparse] can index.
const maxDim = math.MaxInt32

type kind int

const (
	scalar kind = iota
	vector
	symmetric
	hermitian
)

// shape says how to read an expression's coordinates. Anything with one
// coordinate is a scalar, which also serves as a vector or a real matrix.
type shape struct {
	kind kind
	size int // a vector's length or a matrix's order; 0 for a scalar
}

func newShape(k kind, size int) shape {
	if size == 1 {
		return shape{}
	}
	return shape{k, size}
}

// checkedShape is newShape for a size that the caller gave.
func checkedShape(k kind, size int) (shape, error) {
	if size < 0 || size > maxDim || newShape(k, size).dim() > maxDim {
		return shape{}, fmt.Errorf("the size cannot be %d", size)
	}
	return newShape(k, size), nil
}

// shapeOf returns the shape of a cone's elements.
func shapeOf(cone jordan.Algebra) shape {
	if blocks := jordan.Blocks(cone); len(blocks) == 1 && blocks[0].Copies == 1 {
		for _, k := range []kind{symmetric, hermitian} {
			if s := newShape(k, cone.Rank()); s.dim() == cone.Dim() && s.cone() == blocks[0].Algebra {
				return s
			}
		}
	}
	return newShape(vector, cone.Dim())
}

func (s shape) String() string {
	switch s.kind {
	case vector:
		return fmt.Sprintf("a vector of length %d", s.size)
	case symmetric:
		return fmt.Sprintf("a symmetric matrix of order %d", s.size)
	case hermitian:
		return fmt.Sprintf("a Hermitian matrix of order %d", s.size)
	}
	return "a scalar"
}

func (s shape) is(k kind) bool { return s.kind == k || s.kind == scalar }

func (s shape) isMatrix() bool { return s.kind != vector }

// order is the number of entries on a matrix's diagonal, or in a vector.
func (s shape) order() int {
	if s.kind == scalar {
		return 1
	}
	return s.size
}

// width is the number of coordinates of an entry off the diagonal.
func (s shape) width() int {
	switch s.kind {
	case symmetric:
		return 1
	case hermitian:
		return 2
	}
	return 0
}

func (s shape) dim() int { return s.diagonal(s.order()) }

// diagonal returns the coordinate of entry (i, i), or of a vector's entry i.
func (s shape) diagonal(i int) int { return i + s.width()*(i*(2*s.order()-i-1)/2) }

// locate returns the first coordinate of entries (i, j) and (j, i) of a matrix,
// and the factor that they are stored with.
func (s shape) locate(i, j int) (coordinate int, factor float64) {
	if i == j {
		return s.diagonal(i), 1
	}
	i, j = min(i, j), max(i, j)
	return s.diagonal(i) + 1 + s.width()*(j-i-1), math.Sqrt2
}

// cone returns the cone by which things of this shape are compared.
func (s shape) cone() jordan.Algebra {
	switch s.kind {
	case symmetric:
		return cones.Symmetric(s.size)
	case hermitian:
		return cones.Hermitian(s.size)
	}
	return cones.Orthant(s.dim())
}
