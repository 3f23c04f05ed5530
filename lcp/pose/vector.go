package pose

import "fmt"

// At returns entry i of a vector, counted from 0.
func (e Expr) At(i int) Expr { return e.slice("At", i, i+1) }

// Slice returns entries from to to−1 of a vector.
func (e Expr) Slice(from, to int) Expr { return e.slice("Slice", from, to) }

func (e Expr) slice(operation string, from, to int) Expr {
	if !e.shape.isVector() {
		return misfit(operation, e, "a vector")
	}
	if from < 0 || to < from || to > e.shape.rows() {
		return refused(operation, e, fmt.Errorf("[%d:%d] is not within %v", from, to, e.shape))
	}
	var terms entries
	start := e.shape.rowStart(from)
	for _, t := range e.terms.rows(start, e.shape.rowStart(to)) {
		terms.move(t.Row-start, t)
	}
	return derive(newShape(e.shape.kind, to-from, 1), terms, e)
}

// Sum returns the sum of the entries of a vector.
func (e Expr) Sum() Expr {
	if !e.shape.isVector() {
		return misfit("Sum", e, "a vector")
	}
	terms := make(entries, 0, len(e.terms))
	for _, t := range e.terms {
		terms.move(t.Row%e.shape.width(), t)
	}
	return derive(newShape(e.shape.kind, 1, 1), terms, e)
}
