package pose

import "fmt"

// Entry returns entry (i, j) of a matrix, counted from 0. Off the diagonal of a
// Hermitian matrix it is the vector of the real and imaginary parts.
func (e Expr) Entry(i, j int) Expr {
	if min(i, j) < 0 || i >= e.shape.rows() || j >= e.shape.cols() {
		return refused("Entry", e, fmt.Errorf("(%d,%d) is not within %v", i, j, e.shape))
	}
	at, count := e.shape.locate(i, j)
	e.terms = e.terms.rows(at, at+count)
	out := e.transform(newShape(e.shape.kind&imaginary, 1, 1), func(c cell, emit func(cell)) {
		if c.i == i {
			emit(c.at(0, 0))
		}
	})
	if e.shape.has(packed) {
		out.shape = vectorOf(count)
	}
	return out
}

// Diagonal returns the diagonal of a square matrix, as a vector.
func (e Expr) Diagonal() Expr {
	if !e.shape.isSquare() {
		return misfit("Diagonal", e, "a square matrix")
	}
	k := e.shape.kind
	if e.shape.has(packed) {
		k = general
	}
	return e.transform(newShape(k, e.shape.rows(), 1), func(c cell, emit func(cell)) {
		if c.i == c.j {
			emit(c.at(c.i, 0))
		}
	})
}

// Trace returns the sum of the diagonal of a square matrix.
func (e Expr) Trace() Expr {
	if !e.shape.isSquare() {
		return misfit("Trace", e, "a square matrix")
	}
	return e.Diagonal().Sum()
}

// T returns the transpose. That of a vector is a matrix of one row.
func (e Expr) T() Expr { return e.flip(func(c cell, emit func(cell)) { emit(c.at(c.j, c.i)) }) }

// H returns the conjugate transpose.
func (e Expr) H() Expr { return e.flip(func(c cell, emit func(cell)) { emit(c.adjoint()) }) }

func (e Expr) flip(image cellMap) Expr {
	return e.transform(newShape(e.shape.kind, e.shape.cols(), e.shape.rows()), image)
}

// Real returns the real part of each entry.
func (e Expr) Real() Expr { return e.project(e.shape.with(e.shape.kind &^ imaginary)) }
