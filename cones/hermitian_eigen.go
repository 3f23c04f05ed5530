package cones

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// A Hermitian matrix is A = (DH)ᴴ T (DH), with H a product of reflections
// I − vᴴv, D a diagonal of numbers of modulus 1, and T real and tridiagonal. So
// the real eigensolver does the rest, at the matrix's own order.

// reflectionsPerBlock is how many reflections are applied by one set of matrix products.
const reflectionsPerBlock = 16

// householder is the memory of the reduction.
type householder struct {
	tridiagonal dense.Matrix
	phases      dense.Matrix // the diagonal of D, a number in each row
	rows        dense.Matrix // regular forms of vectors
	columns     dense.Matrix // wide forms of their adjoints, and other tall scratch
	overlaps    dense.Matrix
	image       []float64
}

func (h *householder) prepare(m matrices) {
	if h.image != nil {
		return
	}
	n, w := m.order, m.width
	block := w * min(n, reflectionsPerBlock)
	*h = householder{
		tridiagonal: dense.New(n, n), phases: dense.New(n, w), rows: dense.New(block, w*n),
		columns: dense.New(n, block), overlaps: dense.New(block, block), image: make([]float64, n),
	}
}

// eigen decomposes the wide a, which it spoils. The eigenvectors go to the rows
// of q unless that is empty. It leaves NaN in values if it fails.
func (k *hermitianKernel) eigen(a dense.Matrix, values []float64, q dense.Matrix) bool {
	h, w := &k.householder, k.shape.width
	h.prepare(k.shape)
	k.tridiagonalize(a)
	if !k.engine.Eigen(h.tridiagonal, values, q.Rows > 0) {
		for i := range values {
			values[i] = math.NaN()
		}
		return false
	}
	if q.Rows == 0 {
		return true
	}
	for i := range q.Rows {
		row := q.Row(i)
		for j, z := range h.tridiagonal.Row(i) {
			for part, d := range h.phases.Row(j) {
				row[w*j+part] = z * d
			}
		}
	}
	for last := q.Rows - 1; last > 0; last -= reflectionsPerBlock {
		k.applyReflections(q, a, max(0, last-reflectionsPerBlock), last)
	}
	return !k.engine.Cancelled()
}

// tridiagonalize finds T and D, and leaves each v in the row of a that it clears.
func (k *hermitianKernel) tridiagonalize(a dense.Matrix) {
	h, n, w := &k.householder, k.shape.order, k.shape.width
	h.tridiagonal.Zero()
	h.phases.Zero()
	h.phases.Row(0)[0] = 1
	for i := 0; i < n && !k.engine.Cancelled(); i++ {
		h.tridiagonal.Row(i)[i] = a.Row(i)[w*i]
		if i == n-1 {
			break
		}
		var phase [quaternionWidth]float64
		v := a.Row(i)[w*(i+1):]
		h.tridiagonal.Row(i)[i+1] = makeReflection(v, phase[:w])
		addNumberProduct(h.phases.Row(i+1), h.phases.Row(i), phase[:w])
		// Rounding must not build up along the diagonal.
		next := h.phases.Row(i + 1)
		dense.ScaleTo(next, 1/length(next), next)
		k.reflect(a.Slice(i+1, n, w*(i+1), w*n), v)
	}
}

// makeReflection replaces the row x by v, so that x(I − vᴴv) = (norm·phase, 0, …).
func makeReflection(x, phase []float64) (norm float64) {
	phase[0] = 1
	if norm = length(x); norm < 1e-300 {
		clear(x)
		return 0
	}
	dense.ScaleTo(x, 1/norm, x)
	head := x[:len(phase)]
	modulus := length(head)
	for part := range head {
		if modulus > 1e-100 {
			phase[part] = -head[part] / modulus
		}
		head[part] -= phase[part]
	}
	dense.ScaleTo(x, 1/math.Sqrt(1+modulus), x)
	return norm
}

// reflect replaces B by (I − vᴴv) B (I − vᴴv) = B − vᴴp − pᴴv, where p = vB − (vBvᴴ/2)v.
func (k *hermitianKernel) reflect(b dense.Matrix, v []float64) {
	h, w := &k.householder, k.shape.width
	rows, columns := h.rows.Slice(0, 2*w, 0, b.Cols), h.columns.Slice(0, b.Rows, 0, 2*w)
	regularP, regularV := k.shape.block(rows, 0, 1, 0), k.shape.block(rows, 1, 2, 0)
	expandRow(regularV, v)
	p, image := regularP.Row(0), h.image[:b.Rows]
	for part := range w {
		k.engine.Gemv(dense.NoTrans, conjugateSign(part), b, regularV.Row(part), 0, image)
		for j, value := range image {
			p[w*j+part] = value
		}
	}
	dense.Axpy(-dense.Dot(p, v)/2, v, p)
	expandRow(regularP, p)
	for j := range b.Rows {
		conjugate(columns.Row(j)[:w], v[w*j:])
		conjugate(columns.Row(j)[w:], p[w*j:])
	}
	k.engine.Gemm(dense.NoTrans, dense.NoTrans, -1, columns, rows, 1, b)
}

// applyReflections multiplies q by those in rows last−1 down to first of a. With
// V their regular forms and S = I + the strict upper triangle of VVᵀ, they come
// to I − VᵀS⁻ᵀV.
func (k *hermitianKernel) applyReflections(q, a dense.Matrix, first, last int) {
	h, w := &k.householder, k.shape.width
	q = q.Slice(0, q.Rows, w*(first+1), q.Cols)
	size := w * (last - first)
	v, s, along := h.rows.Slice(0, size, 0, q.Cols), h.overlaps.Slice(0, size, 0, size), h.columns.Slice(0, q.Rows, 0, size)
	v.Zero()
	for i := first; i < last; i++ {
		expandRow(k.shape.block(v, i-first, i-first+1, i-first), a.Row(i)[w*(i+1):])
	}
	k.engine.GemmUpper(dense.NoTrans, dense.Trans, 1, v, v, 0, s)
	for i := range size {
		s.Row(i)[i] = 1
	}
	k.engine.Gemm(dense.NoTrans, dense.Trans, 1, q, v, 0, along)
	k.engine.Trsm(dense.Right, dense.Trans, s, along)
	k.engine.Gemm(dense.NoTrans, dense.NoTrans, -1, along, v, 1, q)
}
