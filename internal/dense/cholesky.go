package dense

import "math"

// Cholesky overwrites a with U such that a = UᵀU. It reports whether every
// pivot was positive and finite; if not, the contents of a are unspecified.
func (e *Engine) Cholesky(a Matrix) bool {
	mustFit(a.square())
	return e.cholesky(a) && !e.Cancelled()
}

func (e *Engine) cholesky(a Matrix) bool {
	if a.Rows <= leafOrder {
		return choleskyStrips(a)
	}
	top, corner, bottom := a.quarters(half(a.Rows))
	if !e.cholesky(top) {
		return false
	}
	e.Trsm(Left, Trans, top, corner)
	e.Syrk(Trans, -1, corner, 1, bottom)
	return !e.Cancelled() && e.cholesky(bottom)
}

// choleskyStrips finishes one strip at a time from all those above it.
func choleskyStrips(a Matrix) bool {
	n, height := a.Rows, lanes()
	var s strip
	s.aRow, s.aStep, s.bStep, s.bGroup, s.cRow = 1, a.Stride, a.Stride, height, a.Stride
	s.alpha, s.beta = -1, 1
	for i := 0; i < n; i += height {
		s.a, s.depth, s.rows = a.at(0, i), i, min(height, n-i)
		if i > 0 {
			s.b, s.c, s.cols, s.upper, s.solve = s.a, a.at(i, i), s.rows, true, false
			s.run()
		}
		if !choleskyScalar(a.at(i, i), a.Stride, s.rows) {
			return false
		}
		if next := i + height; next < n {
			s.b, s.c, s.cols, s.upper, s.solve = a.at(0, next), a.at(i, next), n-next, false, true
			s.run()
		}
	}
	return true
}

// choleskyScalar factors a block of order n. It eliminates with the unscaled
// rows, so that the next pivot does not wait for a square root.
func choleskyScalar(a *float64, stride, n int) bool {
	for i := range n {
		row := words(shift(a, i*stride), n)
		pivot := row[i]
		if !(pivot > 0 && pivot <= math.MaxFloat64) {
			return false
		}
		root := math.Sqrt(pivot)
		for j := i + 1; j < len(row); j++ {
			below, factor := words(shift(a, j*stride), len(row)), row[j]/pivot
			for k := j; k < len(row); k++ {
				below[k] -= factor * row[k]
			}
			row[j] /= root
		}
		row[i] = root
	}
	return true
}
