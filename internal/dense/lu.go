package dense

import "math"

// luPanel is the number of columns eliminated with vector operations.
const luPanel = 16

// LU overwrites the square matrix a with L and U such that P a = L U, where P
// exchanges each row i in turn with row pivots[i]. It reports whether every
// pivot was finite and not zero; if not, the contents of a are unspecified.
func (e *Engine) LU(a Matrix, pivots []int) bool {
	mustFit(a.square())
	pivots = pivots[:a.Rows]
	for i := range pivots {
		pivots[i] = i
	}
	return a.empty() || e.eliminate(a, pivots, 0, a.Rows) && !e.Cancelled()
}

// eliminate factors columns j0 to j1-1, exchanging whole rows as it goes.
func (e *Engine) eliminate(a Matrix, pivots []int, j0, j1 int) bool {
	if j1-j0 <= luPanel {
		return e.eliminatePanel(a, pivots, j0, j1)
	}
	n, mid := a.Rows, j0+roundUp((j1-j0)/2, luPanel)
	if !e.eliminate(a, pivots, j0, mid) {
		return false
	}
	corner := a.Slice(j0, mid, mid, j1)
	e.applyTriangle(&triangle{m: a.Slice(j0, mid, j0, mid), solve: true, unitLower: true}, &corner)
	e.Gemm(NoTrans, NoTrans, -1, a.Slice(mid, n, j0, mid), corner, 1, a.Slice(mid, n, mid, j1))
	return !e.Cancelled() && e.eliminate(a, pivots, mid, j1)
}

// eliminatePanel works on a transposed copy, where columns are contiguous.
func (e *Engine) eliminatePanel(a Matrix, pivots []int, j0, j1 int) bool {
	panel := a.Slice(j0, a.Rows, j0, j1)
	columns := e.scratch.panel.matrix(panel.Cols, panel.Rows)
	transposeBlock(&columns, &panel)
	for j := range columns.Rows {
		column := columns.Row(j)
		largest := MaxAbs(column[j:])
		if !(largest > 0 && largest <= math.MaxFloat64) {
			return false
		}
		p := j
		for math.Abs(column[p]) != largest {
			p++
		}
		if p != j {
			pivots[j0+j] = j0 + p
			swap(a.Row(j0+j), a.Row(j0+p))
			for k := range columns.Rows {
				other := columns.Row(k)
				other[j], other[p] = other[p], other[j]
			}
		}
		below := column[j+1:]
		divide(below, column[j])
		for k := j + 1; k < columns.Rows; k++ {
			other := columns.Row(k)
			Axpy(-other[j], below, other[j+1:])
		}
	}
	transposeBlock(&panel, &columns)
	return true
}

// divide sets x = x / d, also where 1/d overflows.
func divide(x []float64, d float64) {
	if math.Abs(d) >= leastNormal {
		ScaleTo(x, 1/d, x)
		return
	}
	for i := range x {
		x[i] /= d
	}
}

const leastNormal = 0x1p-1022

// SolveLU overwrites x with a⁻¹x, given what LU made of a.
func (e *Engine) SolveLU(lu Matrix, pivots []int, x []float64) {
	mustFit(lu.square())
	n, height := lu.Rows, lanes()
	for i, p := range pivots[:n] {
		x[i], x[p] = x[p], x[i]
	}
	for i := 0; i < n; i += height {
		end := min(n, i+height)
		band := lu.Slice(i, end, 0, i)
		addDots(-1, &band, x, x[i:])
		for r := i + 1; r < end; r++ {
			x[r] -= Dot(lu.Row(r)[i:r], x[i:])
		}
	}
	e.Trsv(NoTrans, lu, x)
}

// Solve overwrites b with a⁻¹b, and spoils a. It reports what LU does.
func (e *Engine) Solve(a, b Matrix) bool {
	pivots, lower := make([]int, a.Rows), New(a.Rows, a.Rows)
	if !e.LU(a, pivots) {
		return false
	}
	e.Transpose(lower, a)
	for i, p := range pivots {
		for j, v := range b.Row(i) {
			b.Row(i)[j], b.Row(p)[j] = b.Row(p)[j], v
		}
		lower.Row(i)[i] = 1
	}
	e.Trsm(Left, Trans, lower, b)
	e.Trsm(Left, NoTrans, a, b)
	return !e.Cancelled()
}
