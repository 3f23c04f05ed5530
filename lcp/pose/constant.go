package pose

import (
	"fmt"
	"math"
	"math/cmplx"
	"reflect"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
)

// asymmetry is how far, relative to the largest entry, rounding may leave a
// matrix from its transpose.
const asymmetry = 1e-10

// Scalar returns a constant number.
func Scalar(value float64) Expr { return Vector(value) }

// Vector returns a constant vector.
func Vector(values ...float64) Expr { return constant(newShape(vector, len(values)), values) }

func constant(s shape, coordinates []float64) Expr {
	var terms entries
	for i, v := range coordinates {
		if v != 0 {
			terms.add(i, constantColumn, v)
		}
	}
	return derive(s, terms)
}

// Symmetric returns a constant matrix, which must be symmetric up to rounding.
// It stays sparse if m is a [mat.NonZeroDoer].
func Symmetric(m mat.Matrix) Expr {
	all, rows, cols, err := readMatrix(m)
	if err != nil {
		return failed("Symmetric", err)
	}
	s, err := squareShape(symmetric, rows, cols)
	if err != nil {
		return failed("Symmetric", err)
	}
	largest := 0.0
	for _, e := range all {
		largest = max(largest, math.Abs(e.Value))
	}
	var terms entries
	for _, e := range all {
		if mirror := m.At(e.Col, e.Row); math.Abs(e.Value-mirror) > asymmetry*largest {
			return failed("Symmetric", fmt.Errorf("entry (%d,%d) is %v, but its mirror image is %v", e.Row, e.Col, e.Value, mirror))
		}
		at, factor := s.locate(e.Row, e.Col)
		terms.add(at, constantColumn, e.Value/factor)
	}
	return derive(s, terms)
}

// Hermitian returns a constant matrix, which must be Hermitian up to rounding.
func Hermitian(m mat.CMatrix) Expr {
	if isNil(reflect.ValueOf(m)) {
		return failed("Hermitian", errNilMatrix)
	}
	rows, cols := m.Dims()
	s, err := squareShape(hermitian, rows, cols)
	if err != nil {
		return failed("Hermitian", err)
	}
	var largest, worst float64
	var row, col int
	for i := range rows {
		for j := range cols {
			v := m.At(i, j)
			if cmplx.IsNaN(v) || cmplx.IsInf(v) {
				return failed("Hermitian", fmt.Errorf("entry (%d,%d) of the matrix is %v", i, j, v))
			}
			largest = max(largest, cmplx.Abs(v))
			if off := cmplx.Abs(v - cmplx.Conj(m.At(j, i))); off > worst {
				worst, row, col = off, i, j
			}
		}
	}
	if worst > asymmetry*largest {
		return failed("Hermitian", fmt.Errorf("entry (%d,%d) is %v, but its mirror image is %v", row, col, m.At(row, col), m.At(col, row)))
	}
	return constant(s, cones.PackHermitian(m))
}

func squareShape(k kind, rows, cols int) (shape, error) {
	if rows != cols {
		return shape{}, fmt.Errorf("a %d×%d matrix is not square", rows, cols)
	}
	return checkedShape(k, rows)
}
