package dense

import (
	"math"

	"gonum.org/v1/gonum/blas"
	gblas "gonum.org/v1/gonum/blas/gonum"
	"gonum.org/v1/gonum/lapack"
	glapack "gonum.org/v1/gonum/lapack/gonum"
)

var (
	bl gblas.Implementation
	la glapack.Implementation
)

func (t Op) blas() blas.Transpose {
	if t {
		return blas.Trans
	}
	return blas.NoTrans
}

func (s Side) blas() blas.Side {
	if s {
		return blas.Right
	}
	return blas.Left
}

func (m Matrix) empty() bool { return m.Rows == 0 || m.Cols == 0 }

// Gemm sets c = alpha op(a) op(b) + beta c. If beta is zero, c is not read.
func (e *Engine) Gemm(ta, tb Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	k := a.Cols
	if ta {
		k = a.Rows
	}
	if beta == 0 {
		c.Zero()
	}
	if k == 0 || c.empty() {
		for i := range c.Rows {
			ScaleTo(c.Row(i), beta, c.Row(i))
		}
		return
	}
	bl.Dgemm(ta.blas(), tb.blas(), c.Rows, c.Cols, k, alpha, a.Data, a.Stride, b.Data, b.Stride, beta, c.Data, c.Stride)
}

// GemmUpper is Gemm for the entries of c on and above the diagonal.
func (e *Engine) GemmUpper(ta, tb Op, alpha float64, a, b Matrix, beta float64, c Matrix) {
	t := New(c.Rows, c.Cols)
	t.CopyFrom(c)
	e.Gemm(ta, tb, alpha, a, b, beta, t)
	for i := range min(c.Rows, c.Cols) {
		copy(c.Row(i)[i:], t.Row(i)[i:])
	}
}

// Syrk sets the upper triangle of c to alpha op(a) op(a)ᵀ + beta c.
func (e *Engine) Syrk(t Op, alpha float64, a Matrix, beta float64, c Matrix) {
	e.GemmUpper(t, !t, alpha, a, a, beta, c)
}

// Trmm sets b to op(u) b or b op(u).
func (e *Engine) Trmm(side Side, t Op, u, b Matrix) {
	if !b.empty() {
		bl.Dtrmm(side.blas(), blas.Upper, t.blas(), blas.NonUnit, b.Rows, b.Cols, 1, u.Data, u.Stride, b.Data, b.Stride)
	}
}

// Trsm sets b to op(u)⁻¹ b or b op(u)⁻¹.
func (e *Engine) Trsm(side Side, t Op, u, b Matrix) {
	if !b.empty() {
		bl.Dtrsm(side.blas(), blas.Upper, t.blas(), blas.NonUnit, b.Rows, b.Cols, 1, u.Data, u.Stride, b.Data, b.Stride)
	}
}

// InvertUpper inverts u in place.
func (e *Engine) InvertUpper(u Matrix) {
	if !u.empty() {
		la.Dtrtri(blas.Upper, blas.NonUnit, u.Rows, u.Data, u.Stride)
	}
}

// Cholesky overwrites a with U such that a = UᵀU.
func (e *Engine) Cholesky(a Matrix) bool {
	return a.empty() || la.Dpotrf(blas.Upper, a.Rows, a.Data, a.Stride) && !e.Cancelled()
}

// CholeskyFloor is Cholesky with every pivot at or below its floor replaced.
func (e *Engine) CholeskyFloor(a Matrix, floor []float64, replacement float64) (replaced int, ok bool) {
	for i := range a.Rows {
		row := a.Row(i)
		if math.IsNaN(row[i]) {
			return replaced, false
		}
		if row[i] <= floor[i] {
			row[i] = replacement
			replaced++
		}
		row[i] = math.Sqrt(row[i])
		ScaleTo(row[i+1:], 1/row[i], row[i+1:])
		for j := i + 1; j < a.Rows; j++ {
			Axpy(-row[j], row[j:], a.Row(j)[j:])
		}
	}
	return replaced, !e.Cancelled()
}

// CholeskyInverse overwrites u with the upper triangle of (UᵀU)⁻¹.
func (e *Engine) CholeskyInverse(u Matrix) {
	if !u.empty() {
		la.Dpotri(blas.Upper, u.Rows, u.Data, u.Stride)
	}
}

// LU factors a in place with partial pivoting.
func (e *Engine) LU(a Matrix, pivots []int) bool {
	return a.empty() || la.Dgetrf(a.Rows, a.Cols, a.Data, a.Stride, pivots[:a.Rows])
}

// SolveLU overwrites x with a⁻¹x.
func (e *Engine) SolveLU(lu Matrix, pivots []int, x []float64) {
	if !lu.empty() {
		la.Dgetrs(blas.NoTrans, lu.Rows, 1, lu.Data, lu.Stride, pivots[:lu.Rows], x, 1)
	}
}

// Gemv sets y = alpha op(a) x + beta y.
func (e *Engine) Gemv(t Op, alpha float64, a Matrix, x []float64, beta float64, y []float64) {
	if beta == 0 {
		clear(y)
	}
	if a.empty() {
		ScaleTo(y, beta, y)
		return
	}
	bl.Dgemv(t.blas(), a.Rows, a.Cols, alpha, a.Data, a.Stride, x, 1, beta, y, 1)
}

// Symv sets y = a x.
func (e *Engine) Symv(a Matrix, x, y []float64) {
	if !a.empty() {
		bl.Dsymv(blas.Upper, a.Rows, 1, a.Data, a.Stride, x, 1, 0, y, 1)
	}
}

// Trsv sets x = op(u)⁻¹ x.
func (e *Engine) Trsv(t Op, u Matrix, x []float64) {
	if !u.empty() {
		bl.Dtrsv(blas.Upper, t.blas(), blas.NonUnit, u.Rows, u.Data, u.Stride, x, 1)
	}
}

// Trmv sets x = op(u) x.
func (e *Engine) Trmv(t Op, u Matrix, x []float64) {
	if !u.empty() {
		bl.Dtrmv(blas.Upper, t.blas(), blas.NonUnit, u.Rows, u.Data, u.Stride, x, 1)
	}
}

// Transpose sets dst = srcᵀ.
func (e *Engine) Transpose(dst, src Matrix) {
	for i := range src.Rows {
		for j, v := range src.Row(i) {
			dst.Data[j*dst.Stride+i] = v
		}
	}
}

// Mirror copies the upper triangle onto the lower.
func (e *Engine) Mirror(a Matrix) {
	for i := range a.Rows {
		for j := range i {
			a.Data[i*a.Stride+j] = a.Data[j*a.Stride+i]
		}
	}
}

// AddTranspose sets the upper triangle of a to that of a + aᵀ.
func (e *Engine) AddTranspose(a Matrix) {
	for i := range a.Rows {
		for j := i; j < a.Rows; j++ {
			a.Data[i*a.Stride+j] += a.Data[j*a.Stride+i]
		}
	}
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

// Dot returns x·y.
func Dot(x, y []float64) float64 { return bl.Ddot(len(x), x, 1, y, 1) }

// Axpy adds alpha x to y.
func Axpy(alpha float64, x, y []float64) { AddScaledTo(y[:len(x)], y, alpha, x) }

// ScaleTo sets dst = alpha x.
func ScaleTo(dst []float64, alpha float64, x []float64) {
	for i, v := range x {
		dst[i] = alpha * v
	}
}

// AddScaledTo sets dst = y + alpha x.
func AddScaledTo(dst, y []float64, alpha float64, x []float64) {
	for i, v := range x {
		dst[i] = y[i] + alpha*v
	}
}

// MulAdd adds alpha x[i] y[i] to each dst[i].
func MulAdd(dst []float64, alpha float64, x, y []float64) {
	for i, v := range x {
		dst[i] += alpha * v * y[i]
	}
}

// MaxAbs returns the largest |x[i]|, or NaN if there is one.
func MaxAbs(x []float64) (largest float64) {
	for _, v := range x {
		largest = max(largest, math.Abs(v))
	}
	return largest
}

// Combine sets dst to the sum of coef[k] times the start of row rows[k] of b.
func Combine(dst []float64, coef []float64, rows []int32, b Matrix) {
	clear(dst)
	for k, c := range coef {
		Axpy(c, b.Row(int(rows[k]))[:len(dst)], dst)
	}
}
