package pose

import (
	"cmp"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"
)

var errNotAffine = errors.New("neither side is constant")

// Times returns the matrix product of e and the others, from left to right. All
// but one must be constant. A scalar multiplies each entry.
func (e Expr) Times(others ...Expr) Expr {
	for _, f := range others {
		if err := cmp.Or(e.err, f.err); err != nil {
			return Expr{err: err}
		}
		if e.shape.isScalar() && !f.shape.isScalar() {
			e, f = f, e
		}
		if f.shape.isScalar() {
			e = scaled(e, f).named("Times")
		} else {
			e = multiply(e, f, general).named("Times")
		}
	}
	return e
}

// scaled returns the product of e and a scalar.
func scaled(e, scalar Expr) Expr {
	return bilinear(e, scalar, e.shape.join(scalar.shape), func(cell) int { return 0 }, func(cell) int { return 0 },
		func(left, _ cell) (i, j int) { return left.i, left.j })
}

// multiply returns the matrix product, or if k is packed its self-adjoint part.
func multiply(e, f Expr, k kind) Expr {
	if err := cmp.Or(e.err, f.err); err != nil {
		return Expr{err: err}
	}
	if e.shape.cols() != f.shape.rows() {
		return Expr{err: fmt.Errorf("%v cannot multiply %v", e.shape, f.shape)}
	}
	s := newShape(k|(e.shape.kind|f.shape.kind)&imaginary, e.shape.rows(), f.shape.cols())
	if e.isConstant() && e.shape.kind == general && f.shape == vectorOf(f.shape.rows()) {
		// The entries of e are already the map of coordinates.
		m := make(entries, 0, len(e.terms))
		for _, t := range e.terms {
			m.addSized(t.Row/e.shape.cols(), t.Row%e.shape.cols(), t.Value, t.size)
		}
		return f.mapped(s, m)
	}
	return bilinear(e, f, s, func(left cell) int { return left.j }, func(right cell) int { return right.i },
		func(left, right cell) (i, j int) { return left.i, right.j })
}

// bilinear multiplies each cell of e by each of f that has the same key, and
// adds the product to the entry that place gives.
func bilinear(e, f Expr, s shape, keyE, keyF func(cell) int, place func(left, right cell) (i, j int)) Expr {
	switch {
	case !e.isConstant() && !f.isConstant():
		return Expr{err: errNotAffine}
	case !f.isConstant():
		return bilinear(f, e, s, keyF, keyE, func(right, left cell) (i, j int) { return place(left, right) })
	}
	partners := map[int][]cell{}
	for _, c := range f.cells() {
		partners[keyF(c)] = append(partners[keyF(c)], c)
	}
	return e.transform(s, func(left cell, emit func(cell)) {
		for _, right := range partners[keyE(left)] {
			i, j := place(left, right)
			emit(cell{i, j, left.value * right.value, left.size * right.size})
		}
	})
}

// Mul returns the product of a matrix and a vector or matrix.
func Mul(a mat.Matrix, x Expr) Expr {
	if x.err != nil {
		return x
	}
	return multiply(readReal(a), x, general).named("Mul")
}

// Lyapunov returns AX + XAᵀ, for a symmetric or Hermitian X.
func Lyapunov(a mat.Matrix, x Expr) Expr {
	return sandwich("Lyapunov", x, func(x Expr) (left, right Expr) { return readReal(a), x }).Scale(2)
}

// Congruence returns AXAᵀ, for a symmetric or Hermitian X. For a complex K, write
// k.Times(x, k.H()).
func Congruence(a mat.Matrix, x Expr) Expr { return sandwich("Congruence", x, between(a, a)) }

// Sandwich returns AXBᵀ + BXAᵀ, for a symmetric or Hermitian X.
func Sandwich(a mat.Matrix, x Expr, b mat.Matrix) Expr {
	return sandwich("Sandwich", x, between(a, b)).Scale(2)
}

func between(a, b mat.Matrix) func(x Expr) (left, right Expr) {
	return func(x Expr) (left, right Expr) { return multiply(readReal(a), x, general), readReal(b).T() }
}

// sandwich returns the self-adjoint part of the product of two factors made from x.
func sandwich(operation string, x Expr, factors func(x Expr) (left, right Expr)) Expr {
	if x.err != nil || !x.shape.isSquare() {
		return misfit(operation, x, "a symmetric or Hermitian matrix")
	}
	left, right := factors(x.as(x.shape.ordered()))
	if left.err == nil && right.err == nil && left.shape.rows() != right.shape.cols() {
		return failed(operation, fmt.Errorf("the factors have %d and %d rows", left.shape.rows(), right.shape.cols()))
	}
	return multiply(left, right, packed).named(operation)
}
