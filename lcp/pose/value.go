package pose

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
)

// Value is a scalar, vector or matrix from an [Answer]. Its methods return new
// memory; they return NaN or nil if it has another shape or could not be read.
type Value struct {
	shape       shape
	coordinates []float64
	err         error
}

// Err says why the value could not be read, and is nil if it was.
func (v Value) Err() error { return v.err }

// Scalar returns a number.
func (v Value) Scalar() float64 {
	if len(v.coordinates) != 1 {
		return math.NaN()
	}
	return v.coordinates[0]
}

// Vector returns the entries of a vector, or the coordinates of a matrix.
func (v Value) Vector() []float64 { return slices.Clone(v.coordinates) }

// Symmetric returns a symmetric matrix.
func (v Value) Symmetric() *mat.SymDense {
	if !v.shape.is(symmetric) {
		return nil
	}
	return cones.UnpackSymmetric(v.coordinates)
}

// Hermitian returns a Hermitian matrix.
func (v Value) Hermitian() *mat.CDense {
	if !v.shape.is(hermitian) {
		return nil
	}
	return cones.UnpackHermitian(v.coordinates)
}
