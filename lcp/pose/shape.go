package pose

import (
	"fmt"
	"math"
	"sort"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
)

// maxDim keeps every coordinate within what an [lcp.Sparse] can index.
const maxDim = math.MaxInt32

// kind is a set of two properties of a matrix.
type kind int

const (
	// imaginary entries have two coordinates, the real part first.
	imaginary kind = 1 << iota
	// packed matrices are self-adjoint, and have the coordinates of their cone.
	// Others have their entries row by row.
	packed

	general   kind = 0
	symmetric      = packed
	hermitian      = packed | imaginary
)

// shape says how to read an expression's coordinates as a matrix. A vector is a
// general matrix of one column. The zero value is the real scalar, which is
// anything with one coordinate.
type shape struct {
	kind                kind
	lastRow, lastColumn int
}

func newShape(k kind, rows, cols int) shape {
	if k&packed != 0 && rows == 1 {
		return shape{}
	}
	return shape{k, rows - 1, cols - 1}
}

func vectorOf(length int) shape { return newShape(general, length, 1) }

// checkedShape is newShape for sizes that the caller gave.
func checkedShape(k kind, rows, cols int) (shape, error) {
	for _, size := range []int{rows, cols} {
		if size < 0 || size > maxDim {
			return shape{}, fmt.Errorf("the size cannot be %d", size)
		}
	}
	return newShape(k, rows, cols), nil
}

// checkDim returns an error if s has too many coordinates to be stored in full.
func (s shape) checkDim() error {
	if s.dim() > maxDim {
		return fmt.Errorf("the size cannot be that of %v", s)
	}
	return nil
}

// shapeOf returns the shape of a cone's elements.
func shapeOf(cone jordan.Algebra) shape {
	if blocks := jordan.Blocks(cone); len(blocks) == 1 && blocks[0].Copies == 1 {
		for _, k := range []kind{symmetric, hermitian} {
			if s := newShape(k, cone.Rank(), cone.Rank()); s.dim() == cone.Dim() && s.cone() == blocks[0].Algebra {
				return s
			}
		}
	}
	return vectorOf(cone.Dim())
}

func (s shape) String() string {
	field := ""
	if s.has(imaginary) {
		field = "complex "
	}
	switch {
	case s.kind == symmetric:
		return fmt.Sprintf("a symmetric matrix of order %d", s.rows())
	case s.kind == hermitian:
		return fmt.Sprintf("a Hermitian matrix of order %d", s.rows())
	case s.isScalar():
		return "a " + field + "scalar"
	case s.isVector():
		return fmt.Sprintf("a %svector of length %d", field, s.rows())
	}
	return fmt.Sprintf("a %s%d×%d matrix", field, s.rows(), s.cols())
}

func (s shape) rows() int       { return s.lastRow + 1 }
func (s shape) cols() int       { return s.lastColumn + 1 }
func (s shape) has(k kind) bool { return s.kind&k != 0 }
func (s shape) isVector() bool  { return s.cols() == 1 }
func (s shape) isSquare() bool  { return s.rows() == s.cols() }
func (s shape) isScalar() bool  { return s.isVector() && s.isSquare() }

// fits says whether s and t have the same rows and columns.
func (s shape) fits(t shape) bool { return s.rows() == t.rows() && s.cols() == t.cols() }

// with returns the shape of the same size and another kind.
func (s shape) with(k kind) shape { return newShape(k, s.rows(), s.cols()) }

// join returns the least shape that holds s and t, which fit or are scalars.
func (s shape) join(t shape) shape {
	switch {
	case s == shape{}:
		return t
	case t == shape{}:
		return s
	case s.isScalar():
		s, t = t, s
	}
	return s.with((s.kind|t.kind)&imaginary | s.kind&t.kind&packed)
}

// ordered returns the shape of s's size in which ≥ has a meaning: a real vector
// or a self-adjoint matrix. It is s if there is none.
func (s shape) ordered() shape {
	switch {
	case s.isVector():
		return s.with(general)
	case s.isSquare():
		return s.with(s.kind | packed)
	}
	return s
}

// cone returns the cone by which things of an ordered shape are compared.
func (s shape) cone() jordan.Algebra {
	switch s.kind {
	case symmetric:
		return cones.Symmetric(s.rows())
	case hermitian:
		return cones.Hermitian(s.rows())
	}
	return cones.Orthant(s.dim())
}

// width is the number of coordinates of an entry that is not on a packed diagonal.
func (s shape) width() int { return 1 + int(s.kind&imaginary) }

func (s shape) dim() int { return s.rowStart(s.rows()) }

// rowStart returns the first coordinate of row i.
func (s shape) rowStart(i int) int {
	if s.has(packed) {
		return i + s.width()*(i*(2*s.rows()-i-1)/2)
	}
	return s.width() * i * s.cols()
}

// locate returns the first coordinate of entry (i, j), and how many it has.
func (s shape) locate(i, j int) (coordinate, count int) {
	switch {
	case !s.has(packed):
		return s.rowStart(i) + s.width()*j, s.width()
	case i == j:
		return s.rowStart(i), 1
	}
	i, j = min(i, j), max(i, j)
	return s.rowStart(i) + 1 + s.width()*(j-i-1), s.width()
}

// position inverts locate. The unit is 1 for a real part and i for an imaginary one.
func (s shape) position(coordinate int) (i, j int, unit complex128) {
	var offset int // among parts, as if the row were stored in full
	if s.has(packed) {
		i = sort.Search(s.rows(), func(i int) bool { return s.rowStart(i+1) > coordinate })
		if coordinate == s.rowStart(i) {
			return i, i, 1
		}
		offset = s.width()*(i+1) + coordinate - s.rowStart(i) - 1
	} else {
		i, offset = coordinate/s.rowStart(1), coordinate%s.rowStart(1)
	}
	return i, offset / s.width(), [...]complex128{1, 1i}[offset%s.width()]
}

// shared says whether entry (i, j) has its coordinates in common with its mirror
// image. They are then √2 times its parts.
func (s shape) shared(i, j int) bool { return s.has(packed) && i != j }
