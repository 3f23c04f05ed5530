package cones

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Symmetric returns the cone of positive semidefinite real matrices of the
// given order, with the product (XY + YX)/2.
//
// An element is the upper triangle row by row, with the off-diagonal entries
// times √2; [PackSymmetric] and [UnpackSymmetric] convert.
func Symmetric(order int) jordan.Algebra { return newMatrices(order, realWidth) }

// PackSymmetric returns the element of [Symmetric] for the symmetric part of the
// square matrix m, or nil if m is not square.
func PackSymmetric(m mat.Matrix) []float64 {
	n, cols := m.Dims()
	if n != cols {
		return nil
	}
	return matrices{n, realWidth}.pack(func(dst []float64, i, j int) { dst[0] = m.At(i, j) })
}

// UnpackSymmetric returns the matrix of an element of [Symmetric], or nil if no
// positive order has elements of that length.
func UnpackSymmetric(x []float64) *mat.SymDense {
	shape, ok := matricesOfDim(len(x), realWidth)
	if !ok {
		return nil
	}
	m := mat.NewSymDense(shape.order, nil)
	convertRows(x, 0, viewOf(m), 0, m.SymmetricDim())
	return m
}

// SymmetricIndex returns the coordinate of [Symmetric] that holds entries (i, j)
// and (j, i), counted from 0, and the factor that the entry is stored with.
func SymmetricIndex(order, i, j int) (index int, factor float64) {
	i, j = min(i, j), max(i, j)
	if i == j {
		return rowStart(order, i), 1
	}
	return rowStart(order, i) + j - i, math.Sqrt2
}

// rowStart is the coordinate of the diagonal entry of row i.
func rowStart(order, i int) int { return i*order - i*(i-1)/2 }
