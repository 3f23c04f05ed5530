package pose

import (
	"cmp"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// Entry returns entry (i, j) of a matrix, counted from 0. Off the diagonal of a
// Hermitian matrix it is the vector of the real and imaginary parts.
func (e Expr) Entry(i, j int) Expr {
	if e.err != nil || !e.shape.isMatrix() {
		return misfit("Entry", e, "a matrix")
	}
	if min(i, j) < 0 || max(i, j) >= e.shape.order() {
		return failed("Entry", fmt.Errorf("(%d,%d) is not within %v", i, j, e.shape))
	}
	at, factor := e.shape.locate(i, j)
	var pick entries
	pick.add(0, at, 1/factor)
	if e.shape.kind == hermitian && i != j {
		pick.add(1, at+1, float64(cmp.Compare(j, i))/factor)
	}
	return e.mapped(newShape(vector, len(pick)), pick)
}

// Diagonal returns the diagonal of a matrix, as a vector.
func (e Expr) Diagonal() Expr {
	if !e.shape.isMatrix() {
		return misfit("Diagonal", e, "a matrix")
	}
	var pick entries
	for i := range e.shape.order() {
		pick.add(i, e.shape.diagonal(i), 1)
	}
	return e.mapped(newShape(vector, len(pick)), pick)
}

// Trace returns the sum of the diagonal of a matrix.
func (e Expr) Trace() Expr {
	if !e.shape.isMatrix() {
		return misfit("Trace", e, "a matrix")
	}
	return e.Diagonal().Sum()
}

// Lyapunov returns AX + XAᵀ, for a symmetric X.
func Lyapunov(a mat.Matrix, x Expr) Expr {
	var identity entries
	for i := range x.shape.order() {
		identity.add(i, i, 1)
	}
	return sandwich("Lyapunov", x, factorOf(a, x), factor{identity, len(identity), nil})
}

// Congruence returns AXAᵀ, for a symmetric X.
func Congruence(a mat.Matrix, x Expr) Expr {
	f := factorOf(a, x)
	return sandwich("Congruence", x, f, f).Scale(0.5)
}

// Sandwich returns AXBᵀ + BXAᵀ, for a symmetric X. Every linear map of symmetric
// matrices is a sum of these; rectangular A and B place X in a larger matrix.
func Sandwich(a mat.Matrix, x Expr, b mat.Matrix) Expr {
	return sandwich("Sandwich", x, factorOf(a, x), factorOf(b, x))
}

// factor is a matrix that multiplies a symmetric one.
type factor struct {
	transposed entries
	rows       int
	err        error
}

func factorOf(a mat.Matrix, x Expr) factor {
	m, rows, err := readFactor(a, x.shape)
	return factor{m.transpose(), rows, err}
}

func sandwich(operation string, x Expr, a, b factor) Expr {
	if x.err != nil || !x.shape.is(symmetric) {
		return misfit(operation, x, "a symmetric matrix")
	}
	s, err := checkedShape(symmetric, a.rows)
	if err = cmp.Or(a.err, b.err, err); err != nil {
		return failed(operation, err)
	}
	if a.rows != b.rows {
		return failed(operation, fmt.Errorf("the factors have %d and %d rows", a.rows, b.rows))
	}
	// Entry (k, l) of X adds aₖbₗᵀ and its transpose, with aₖ and bₗ the columns.
	var m entries
	for k := range x.shape.order() {
		for l := range x.shape.order() {
			from, stored := x.shape.locate(k, l)
			columnB := b.transposed.row(l)
			for _, p := range a.transposed.row(k) {
				for _, q := range columnB {
					to, storing := s.locate(p.Col, q.Col)
					m.add(to, from, 2*p.Value*q.Value/(stored*storing))
				}
			}
		}
	}
	return x.mapped(s, m.tidy())
}
