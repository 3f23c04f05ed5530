package pose

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/stage/problem"
)

// Scalar returns a constant number.
func Scalar(value float64) Expr { return Vector(value) }

// Vector returns a constant vector.
func Vector(values ...float64) Expr {
	return derive(vectorOf(len(values)), constantTerms(values))
}

func constantTerms(coordinates []float64) (terms entries) {
	for i, v := range coordinates {
		terms.add(i, constantColumn, v)
	}
	return terms
}

// Matrix returns a constant matrix of any size. It stays sparse if m is a
// [mat.NonZeroDoer].
func Matrix(m mat.Matrix) Expr { return readReal(m).named("Matrix") }

// ComplexMatrix returns a constant complex matrix of any size.
func ComplexMatrix(m mat.CMatrix) Expr { return readComplex(m).named("ComplexMatrix") }

// Symmetric returns a constant matrix, which must be symmetric up to rounding.
// It stays sparse if m is a [mat.NonZeroDoer].
func Symmetric(m mat.Matrix) Expr { return selfAdjoint(readReal(m)).named("Symmetric") }

// Hermitian returns a constant matrix, which must be Hermitian up to rounding.
func Hermitian(m mat.CMatrix) Expr { return selfAdjoint(readComplex(m)).named("Hermitian") }

// selfAdjoint packs a constant, which it takes over. The caller's arithmetic is
// unknown, so each entry may hold the rounding error of the largest.
func selfAdjoint(e Expr) Expr {
	if e.err == nil && !e.shape.isSquare() {
		return Expr{err: fmt.Errorf("%v is not square", e.shape)}
	}
	largest := 0.0
	for _, t := range e.terms {
		largest = max(largest, t.size)
	}
	for k := range e.terms {
		e.terms[k].size = largest
	}
	if e = e.as(e.shape.ordered()); e.err != nil {
		return e
	}
	// It is now exact, and must not excuse the asymmetry of what is added to it.
	for k, t := range e.terms {
		e.terms[k].size = math.Abs(t.Value)
	}
	e.err = e.shape.checkDim()
	return e
}

var errNilMatrix = errors.New("the matrix is nil")

func readReal(m mat.Matrix) Expr {
	if problem.IsNil(reflect.ValueOf(m)) {
		return Expr{err: errNilMatrix}
	}
	if t, ok := m.(mat.Transpose); ok {
		return readReal(t.Matrix).T()
	}
	r := newReader(general, m.Dims)
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(func(i, j int, v float64) { r.set(i, j, complex(v, 0)) })
	} else {
		r.setAll(func(i, j int) complex128 { return complex(m.At(i, j), 0) })
	}
	return r.result()
}

func readComplex(m mat.CMatrix) Expr {
	if problem.IsNil(reflect.ValueOf(m)) {
		return Expr{err: errNilMatrix}
	}
	switch t := m.(type) {
	case mat.CTranspose:
		return readComplex(t.CMatrix).T()
	case mat.ConjTranspose:
		return readComplex(t.CMatrix).H()
	}
	r := newReader(imaginary, m.Dims)
	r.setAll(m.At)
	return r.result()
}

// reader collects the entries of a constant, or the first mistake in them.
type reader Expr

func newReader(k kind, dims func() (rows, cols int)) *reader {
	rows, cols := dims()
	s, err := checkedShape(k, rows, cols)
	return &reader{shape: s, err: err}
}

func (r *reader) set(i, j int, v complex128) {
	if r.err == nil && (cmplx.IsNaN(v) || cmplx.IsInf(v)) {
		text := fmt.Sprint(real(v))
		if r.shape.has(imaginary) {
			text = fmt.Sprint(v)
		}
		r.err = fmt.Errorf("entry (%d,%d) of the matrix is %s", i, j, text)
	}
	at, _ := r.shape.locate(i, j)
	size := cmplx.Abs(v)
	r.terms.addSized(at, constantColumn, real(v), size)
	r.terms.addSized(at+1, constantColumn, imag(v), size)
}

func (r *reader) setAll(at func(i, j int) complex128) {
	for i := 0; i < r.shape.rows() && r.err == nil; i++ {
		for j := range r.shape.cols() {
			r.set(i, j, at(i, j))
		}
	}
}

func (r *reader) result() Expr {
	if r.err != nil {
		return Expr{err: r.err}
	}
	return derive(r.shape, r.terms)
}
