package chordal

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/symcone/symcone/internal/dense"
)

// regression is a clique of a covariance matrix: its own variables are gainᵀ times
// those of its separator, plus independent noise, whose covariance is kept as its Cholesky factor.
type regression struct {
	own, separator []int32
	gain, noise    dense.Matrix
	// factor is the triangular one of its covariance, with the separator first.
	factor dense.Matrix
}

// Rows yields the coordinates of the full matrix a row at a time, in memory that it
// takes back, with 0 outside the pattern.
func (p *Pattern) Rows(x []float64) iter.Seq2[int, []float64] {
	return p.rows(x, func(_ int, row []float64) { clear(row) })
}

// rows takes what lies outside the pattern from fill.
func (p *Pattern) rows(x []float64, fill func(i int, row []float64)) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		n, w := p.Rank(), p.Width()
		memory := make([]float64, 1+w*(n-1))
		for i := range n {
			row, given := memory[:1+w*(n-1-i)], x[p.diagonal(i):]
			fill(i, row)
			row[0] = given[0]
			for k, j := range p.columns(i) {
				copy(row[1+w*(int(j)-i-1):][:w], given[1+w*k:])
			}
			if !yield(i, row) {
				return
			}
		}
	}
}

// batch is the number of rows that are completed together.
const batch = 64

// CompletedRows is Rows for the completion of greatest determinant. If x is not quite
// completable, it is that of x with its diagonal raised by the least share that it
// takes, and then lowered again.
func (p *Pattern) CompletedRows(x []float64, e *dense.Engine) iter.Seq2[int, []float64] {
	n, w := p.Rank(), p.Width()
	roots, unit := make([]float64, n), make([]float64, 0, len(x))
	for i := range roots {
		roots[i] = math.Sqrt(max(0, x[p.diagonal(i)]))
	}
	for i, j := range p.PeirceSpaces() {
		if unit = append(unit, 0); roots[i]*roots[j] > 0 {
			unit[len(unit)-1] = x[len(unit)-1] / (roots[i] * roots[j])
		}
	}
	model := p.regress(unit, e)
	if model == nil {
		return p.Rows(x)
	}
	columns := dense.New(n*w, batch)
	return p.rows(x, func(i int, row []float64) {
		if i%batch == 0 && !e.Cancelled() {
			columns.Zero()
			for k := range min(batch, n-i) {
				columns.Row((i + k) * w)[k] = 1
			}
			multiply(columns, model, w, e)
		}
		for k := range row[1:] {
			j, v := i+1+k/w, math.Sqrt2*columns.Row((i+1)*w + k)[i%batch]
			if row[1+k] = v * roots[i] * roots[j]; k%w > 0 {
				row[1+k] = -row[1+k] // the column holds the conjugates
			}
		}
	})
}

// regress returns nil if x is not finite, or on cancellation.
func (p *Pattern) regress(x []float64, e *dense.Engine) []regression {
	// leastShift allows for the rounding of a singular clique.
	const leastShift, margin = 2e-15, 1.5
	if !(dense.MaxAbs(x) <= math.MaxFloat64) {
		return nil
	}
	model := make([]regression, len(p.Cliques))
	for k, shift := len(model)-1, leastShift+margin*p.FromCompletable(x, e); k >= 0; k-- {
		if e.Cancelled() || !(shift <= math.MaxFloat64) {
			return nil
		}
		if !p.regressClique(model, k, x, shift, e) {
			k, shift = len(model), 2*shift
		}
	}
	return model
}

// regressClique takes the factor of the separator from the parent's. One of its own would
// differ by rounding in the square, which the gains can magnify to half the digits.
func (p *Pattern) regressClique(model []regression, k int, x []float64, shift float64, e *dense.Engine) bool {
	nodes, own := p.parted(k)
	w, r := p.Width(), &model[k]
	r.own, r.separator = nodes[:own], nodes[own:]
	r.factor = p.submatrix(x, slices.Concat(r.separator, r.own), len(nodes), shift)
	n, all := len(r.separator)*w, r.factor.Rows
	root := r.factor.Slice(n, all, n, all)
	if n > 0 {
		top, corner := r.factor.Slice(0, n, 0, n), r.factor.Slice(0, n, n, all)
		model[p.Cliques[k].Parent].marginal(top, r.separator, w)
		e.Trsm(dense.Left, dense.Trans, top, corner)
		e.Syrk(dense.Trans, -1, corner, 1, root)
		r.gain = dense.New(n, all-n)
		r.gain.CopyFrom(corner)
		e.Trsm(dense.Left, dense.NoTrans, top, r.gain)
	}
	if !e.Cholesky(root) {
		return false
	}
	clearBelow(r.factor)
	r.noise = root
	return true
}

// marginal sets the upper triangle of dst to a factor of the covariance of some of the clique's nodes.
func (r *regression) marginal(dst dense.Matrix, nodes []int32, w int) {
	columns, order := dense.New(r.factor.Rows, dst.Cols), slices.Concat(r.separator, r.own)
	for a, node := range nodes {
		from := w * slices.Index(order, node)
		columns.Slice(0, columns.Rows, a*w, (a+1)*w).CopyFrom(r.factor.Slice(0, columns.Rows, from, from+w))
	}
	const workPerColumn = 32 // lets the factorisation work in blocks
	work := make([]float64, workPerColumn*dst.Cols)
	lapack64.Geqrf(blas64.General{Rows: columns.Rows, Cols: columns.Cols, Stride: columns.Stride, Data: columns.Data}, make([]float64, dst.Cols), work, len(work))
	dst.CopyFrom(columns.Slice(0, dst.Rows, 0, dst.Cols))
}

// multiply multiplies b by the covariance matrix, in one pass up the tree and one down.
func multiply(b dense.Matrix, model []regression, w int, e *dense.Engine) {
	var memory [2][]float64
	gather := func(slot int, nodes []int32) dense.Matrix {
		memory[slot] = memory[slot][:0]
		for _, i := range nodes {
			for part := range w {
				memory[slot] = append(memory[slot], b.Row(int(i)*w+part)...)
			}
		}
		return dense.View(len(nodes)*w, b.Cols, memory[slot])
	}
	scatter := func(m dense.Matrix, nodes []int32) {
		for r := range m.Rows {
			copy(b.Row(int(nodes[r/w])*w+r%w), m.Row(r))
		}
	}
	for _, r := range model {
		if own := gather(0, r.own); len(r.separator) > 0 && dense.MaxAbs(memory[0]) > 0 {
			separator := gather(1, r.separator)
			e.Gemm(dense.NoTrans, dense.NoTrans, 1, r.gain, own, 1, separator)
			scatter(separator, r.separator)
		}
	}
	for _, r := range slices.Backward(model) {
		own := gather(0, r.own)
		e.Trmm(dense.Left, dense.NoTrans, r.noise, own)
		if e.Trmm(dense.Left, dense.Trans, r.noise, own); len(r.separator) > 0 {
			e.Gemm(dense.Trans, dense.NoTrans, 1, r.gain, gather(1, r.separator), 1, own)
		}
		scatter(own, r.own)
	}
}
