package cones

import (
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
)

// Hermitian returns the cone of positive semidefinite complex matrices of the
// given order, with the product (XY + YX)/2. Its dimension is order².
//
// An element is the upper triangle row by row: a diagonal entry is one number,
// and any other is its real and imaginary parts, times √2. [PackHermitian] and
// [UnpackHermitian] convert.
func Hermitian(order int) jordan.Algebra { return newMatrices(order, complexWidth) }

// PackHermitian returns the element of [Hermitian] for the Hermitian part of the
// square matrix m, or nil if m is not square.
func PackHermitian(m mat.CMatrix) []float64 {
	n, cols := m.Dims()
	if n != cols {
		return nil
	}
	return matrices{n, complexWidth}.pack(func(dst []float64, i, j int) {
		v := m.At(i, j)
		dst[0], dst[1] = real(v), imag(v)
	})
}

// UnpackHermitian returns the matrix of an element of [Hermitian], or nil if no
// positive order has elements of that length.
func UnpackHermitian(x []float64) *mat.CDense {
	shape, ok := matricesOfDim(len(x), complexWidth)
	if !ok {
		return nil
	}
	m := mat.NewCDense(shape.order, shape.order, nil)
	shape.unpack(x, func(i, j int, v []float64) { m.Set(i, j, complex(v[0], v[1])) })
	return m
}
