package krylov

import "math"

// leastSquares minimises ‖βe₁ − Hy‖ for a Hessenberg matrix H that grows by
// columns. Plane rotations keep it triangular.
type leastSquares struct {
	triangle []float64 // packed by columns
	cos, sin []float64
	rhs      []float64
	columns  int
}

func newLeastSquares(size int) leastSquares {
	return leastSquares{
		triangle: make([]float64, size*(size+1)/2),
		cos:      make([]float64, size),
		sin:      make([]float64, size),
		rhs:      make([]float64, size+1),
	}
}

func (l *leastSquares) reset(beta float64) { l.columns, l.rhs[0] = 0, beta }

func (l *leastSquares) column(k int) []float64 { return l.triangle[k*(k+1)/2:][:k+1] }

// nextColumn returns room for a new column, down to its diagonal.
func (l *leastSquares) nextColumn() []float64 { return l.column(l.columns) }

// accept adds the new column, given its entry below the diagonal, unless it is
// not finite or depends on the others.
func (l *leastSquares) accept(below float64) bool {
	k, h := l.columns, l.nextColumn()
	for i := range k {
		h[i], h[i+1] = l.cos[i]*h[i]+l.sin[i]*h[i+1], l.cos[i]*h[i+1]-l.sin[i]*h[i]
	}
	r := math.Hypot(h[k], below)
	if r == 0 || math.IsNaN(r) || math.IsInf(r, 0) {
		return false
	}
	l.cos[k], l.sin[k], h[k] = h[k]/r, below/r, r
	l.rhs[k], l.rhs[k+1] = l.cos[k]*l.rhs[k], -l.sin[k]*l.rhs[k]
	l.columns++
	return true
}

func (l *leastSquares) residual() float64 { return math.Abs(l.rhs[l.columns]) }

// solve returns the minimiser. Only reset may follow it.
func (l *leastSquares) solve() []float64 {
	y := l.rhs[:l.columns]
	for k := len(y) - 1; k >= 0; k-- {
		h := l.column(k)
		y[k] /= h[k]
		for i := range k {
			y[i] -= h[i] * y[k]
		}
	}
	return y
}
