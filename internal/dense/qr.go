package dense

const (
	// qrBlock is the most reflectors that are applied together.
	qrBlock = 4 * tileUnit
	// qrLeaf is the number of rows that are reflected one at a time.
	qrLeaf = 8
)

// OrthogonalizeRows factors aᵀ = Q [R; 0] in place, for a with no more rows
// than columns. It leaves Rᵀ in the lower triangle, and Q as reflectors above
// it and in tau.
func (e *Engine) OrthogonalizeRows(a Matrix, tau []float64) {
	mustFit(a.Rows <= a.Cols && a.backed())
	for a.Rows > qrLeaf {
		if e.Cancelled() {
			return
		}
		k := min(qrBlock, roundUp(a.Rows/2, qrLeaf))
		top := a.Slice(0, k, 0, a.Cols)
		e.OrthogonalizeRows(top, tau)
		e.reflectRows(NoTrans, top, tau, a.Slice(k, a.Rows, 0, a.Cols))
		a, tau = a.Slice(k, a.Rows, k, a.Cols), tau[k:]
	}
	for i := range a.Rows {
		row := a.Row(i)
		row[i], tau[i] = reflector(row[i], row[i+1:])
		for below := i + 1; below < a.Rows; below++ {
			reflect(tau[i], row[i+1:], a.Row(below)[i:])
		}
	}
}

// ApplyQ sets x = op(Q) x, given what OrthogonalizeRows made of a and tau.
func (e *Engine) ApplyQ(t Op, a Matrix, tau, x []float64) {
	for step := range a.Rows {
		i := step
		if t == NoTrans {
			i = a.Rows - 1 - step
		}
		reflect(tau[i], a.Row(i)[i+1:], x[i:])
	}
}

// CopyR copies R into the upper triangle of dst.
func (e *Engine) CopyR(dst, a Matrix) {
	n := a.Rows
	mustFit(n <= a.Cols && n <= dst.Rows && n <= dst.Cols)
	dst, a = dst.Slice(0, n, 0, n), a.Slice(0, n, 0, n)
	e.transpose(&transposition{dst: &dst, src: &a, target: upperTriangle})
}
