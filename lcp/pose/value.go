package pose

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
)

// Value is a scalar, vector or matrix from an [Answer]. Its methods return new
// memory; they return NaN or nil if it has another shape or could not be read.
// A matrix with no entries is nil.
type Value struct {
	constant *Expr // nil for the zero Value
	err      error
}

// Err says why the value could not be read, and is nil if it was.
func (v Value) Err() error { return v.err }

func (v Value) shape() shape {
	if v.constant == nil {
		return shape{}
	}
	return v.constant.shape
}

// coordinates returns those of v in the shape s, or nil if it does not have it.
func (v Value) coordinates(s shape) []float64 {
	if v.constant == nil {
		return nil
	}
	e := v.constant.as(s)
	if e.err != nil {
		return nil
	}
	out := make([]float64, s.dim())
	for _, t := range e.terms {
		out[t.Row] = t.Value
	}
	return out
}

// Scalar returns a real number.
func (v Value) Scalar() float64 {
	if x := v.coordinates(shape{}); x != nil {
		return x[0]
	}
	return math.NaN()
}

// Vector returns the entries of a vector, or the coordinates that [Stack] gives.
func (v Value) Vector() []float64 { return v.coordinates(v.shape()) }

// Symmetric returns a real matrix that is symmetric.
func (v Value) Symmetric() *mat.SymDense {
	s := v.shape()
	if s.has(imaginary) && !s.isScalar() {
		return nil
	}
	return cones.UnpackSymmetric(v.coordinates(newShape(symmetric, s.rows(), s.rows())))
}

// Hermitian returns a complex matrix that is Hermitian.
func (v Value) Hermitian() *mat.CDense {
	s := v.shape()
	if !s.has(imaginary) && !s.isScalar() {
		return nil
	}
	return cones.UnpackHermitian(v.coordinates(newShape(hermitian, s.rows(), s.rows())))
}

// Matrix returns any real value as a matrix, and a vector as one column.
func (v Value) Matrix() *mat.Dense {
	s := v.shape().with(general)
	x := v.coordinates(s)
	if len(x) == 0 {
		return nil
	}
	return mat.NewDense(s.rows(), s.cols(), x)
}

// ComplexMatrix returns any value as a complex matrix.
func (v Value) ComplexMatrix() *mat.CDense {
	s := v.shape().with(imaginary)
	x := v.coordinates(s)
	if len(x) == 0 {
		return nil
	}
	data := make([]complex128, len(x)/2)
	for k := range data {
		data[k] = complex(x[2*k], x[2*k+1])
	}
	return mat.NewCDense(s.rows(), s.cols(), data)
}
