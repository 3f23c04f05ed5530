package dense

import (
	"math"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/lapack"
	glapack "gonum.org/v1/gonum/lapack/gonum"
)

var (
	la glapack.Implementation
)

func (t Op) blas() blas.Transpose {
	if t {
		return blas.Trans
	}
	return blas.NoTrans
}

// Eigen finds the eigenvalues of a, and its eigenvectors as rows if asked.
func (e *Engine) Eigen(a Matrix, values []float64, vectors bool) bool {
	n := a.Rows
	t := New(n, n)
	for i := range n {
		if m := MaxAbs(a.Row(i)[i:]); math.IsNaN(m) || math.IsInf(m, 0) {
			return false
		}
		copy(t.Row(i)[i:], a.Row(i)[i:])
	}
	job := lapack.EVNone
	if vectors {
		job = lapack.EVCompute
	}
	work := make([]float64, 66*n)
	if n > 0 && !la.Dsyev(job, blas.Upper, n, t.Data, t.Stride, values, work, len(work)) {
		return false
	}
	if vectors {
		e.Transpose(a, t)
	}
	return !e.Cancelled()
}

// OrthogonalizeRows factors aᵀ = Q [R; 0] in place.
func (e *Engine) OrthogonalizeRows(a Matrix, tau []float64) {
	if !a.empty() {
		work := make([]float64, 64*a.Cols)
		la.Dgelqf(a.Rows, a.Cols, a.Data, a.Stride, tau[:a.Rows], work, len(work))
	}
}

// ApplyQ sets x = op(Q) x.
func (e *Engine) ApplyQ(t Op, a Matrix, tau, x []float64) {
	if !a.empty() {
		la.Dorml2(blas.Left, (!t).blas(), a.Cols, 1, a.Rows, a.Data, a.Stride, tau[:a.Rows], x, 1, make([]float64, 1))
	}
}

// CopyR copies R into the upper triangle of dst.
func (e *Engine) CopyR(dst, a Matrix) {
	for i := range a.Rows {
		for j := i; j < a.Rows; j++ {
			dst.Data[i*dst.Stride+j] = a.Data[j*a.Stride+i]
		}
	}
}

// LeastTridiagonal returns the least eigenvalue of a symmetric tridiagonal
// matrix and the size of the last entry of its unit eigenvector.
func LeastTridiagonal(d, e []float64) (value, lastComponent float64) {
	n := len(d)
	t, values := New(n, n), make([]float64, n)
	for i := range n {
		t.Row(i)[i] = d[i]
		if i+1 < n {
			t.Row(i)[i+1] = e[i]
		}
	}
	if n == 0 || !NewEngine(1).Eigen(t, values, true) {
		return math.NaN(), math.NaN()
	}
	return values[0], math.Abs(t.Data[n-1])
}
