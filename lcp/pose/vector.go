package pose

import (
	"fmt"

	"gonum.org/v1/gonum/mat"
)

// At returns entry i of a vector, counted from 0.
func (e Expr) At(i int) Expr { return e.slice("At", i, i+1) }

// Slice returns entries from to to−1 of a vector.
func (e Expr) Slice(from, to int) Expr { return e.slice("Slice", from, to) }

func (e Expr) slice(operation string, from, to int) Expr {
	if e.err != nil || !e.shape.is(vector) {
		return misfit(operation, e, "a vector")
	}
	if from < 0 || to < from || to > e.shape.dim() {
		return failed(operation, fmt.Errorf("[%d:%d] is not within %v", from, to, e.shape))
	}
	var terms entries
	for _, t := range e.terms.rows(from, to) {
		terms.add(t.Row-from, t.Col, t.Value)
	}
	return derive(newShape(vector, to-from), terms, e)
}

// Sum returns the sum of the entries of a vector.
func (e Expr) Sum() Expr {
	if !e.shape.is(vector) {
		return misfit("Sum", e, "a vector")
	}
	terms := make(entries, 0, len(e.terms))
	for _, t := range e.terms {
		terms.add(0, t.Col, t.Value)
	}
	return derive(shape{}, terms, e)
}

// Mul returns the product of a matrix and a vector.
func Mul(a mat.Matrix, x Expr) Expr {
	if x.err != nil || !x.shape.is(vector) {
		return misfit("Mul", x, "a vector")
	}
	m, rows, err := readFactor(a, x.shape)
	if err != nil {
		return failed("Mul", err)
	}
	return x.mapped(newShape(vector, rows), m)
}
