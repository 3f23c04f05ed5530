package cones

import (
	"slices"

	"gonum.org/v1/gonum/num/quat"

	"github.com/symcone/symcone/jordan"
)

// Quaternion returns the cone of positive semidefinite quaternion matrices of
// the given order, with the product (XY + YX)/2. Its dimension is 2·order² − order.
//
// An element is the upper triangle row by row: a diagonal entry is one number,
// and any other is its parts along 1, i, j and k, times √2. [PackQuaternion] and
// [UnpackQuaternion] convert.
func Quaternion(order int) jordan.Algebra { return newMatrices(order, quaternionWidth) }

// PackQuaternion returns the element of [Quaternion] for the Hermitian part of
// the square matrix with the given rows, or nil if it is not square.
func PackQuaternion(rows [][]quat.Number) []float64 {
	if slices.ContainsFunc(rows, func(row []quat.Number) bool { return len(row) != len(rows) }) {
		return nil
	}
	return matrices{len(rows), quaternionWidth}.pack(func(dst []float64, i, j int) {
		v := rows[i][j]
		dst[0], dst[1], dst[2], dst[3] = v.Real, v.Imag, v.Jmag, v.Kmag
	})
}

// UnpackQuaternion returns the rows of the matrix of an element of [Quaternion],
// or nil if no positive order has elements of that length.
func UnpackQuaternion(x []float64) [][]quat.Number {
	shape, ok := matricesOfDim(len(x), quaternionWidth)
	if !ok {
		return nil
	}
	rows := slices.Collect(slices.Chunk(make([]quat.Number, shape.order*shape.order), shape.order))
	shape.unpack(x, func(i, j int, v []float64) {
		rows[i][j] = quat.Number{Real: v[0], Imag: v[1], Jmag: v[2], Kmag: v[3]}
	})
	return rows
}
