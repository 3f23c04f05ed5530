package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// A shift, relative to the diagonal, keeps rounding from making a definite matrix
// indefinite. It grows when a factorisation fails, and refinement makes up for it.
const (
	leastShift, shiftGrowth = 1e-15, 8
	greatestDenseShift      = 1e-10
	// emptyDiagonal stands in for the 0 of a free variable that nothing holds.
	emptyDiagonal = 1e-12
)

// denseBackend forms T in full. It uses Cholesky where T is symmetric and
// definite, and LU with partial pivoting elsewhere.
type denseBackend struct {
	*layout
	engine    *dense.Engine
	roots     *roots
	reduced   *csr.Matrix
	couplings [][]jordan.Row
	grams     []jordan.Gram
	definite  bool

	t, panel dense.Matrix
	view     mat.SymDense
	scale    []float64
	shift    float64
	pivots   []int
	element  []float64

	conjugate conjugate
	// pending has the scalings while t is scaled but not factored.
	pending scalings
}

func newDenseBackend(l *layout, e *dense.Engine, symmetricScaling bool) *denseBackend {
	n := l.order
	b := &denseBackend{
		layout: l, engine: e, roots: newRoots(l, symmetricScaling, func(*run) bool { return true }),
		t: dense.New(n, n), scale: make([]float64, n), pivots: make([]int, n),
	}
	b.view.SetRawSymmetric(blas64.Symmetric{N: n, Stride: b.t.Stride, Data: b.t.Data, Uplo: blas.Upper})
	largest := 0
	for _, r := range b.roots.runs {
		largest = max(largest, r.size)
	}
	b.panel = dense.New(largest, n)
	b.reload()
	b.restart()
	return b
}

// definite reports that the reduced part of M is symmetric as it stands.
func (l *layout) definite() bool {
	signs := l.signs()
	return l.form.Symmetric && (!slices.Contains(signs, 1) || !slices.Contains(signs, -1))
}

func (b *denseBackend) reload() {
	b.reduced, b.couplings = b.split()
	b.grams = make([]jordan.Gram, len(b.runs))
}

func (b *denseBackend) restart() {
	b.conjugate = conjugate{budget: b.order / ordersPerProduct}
	b.shift, b.definite = leastShift, b.roots.symmetric && b.layout.definite()
}

func (b *denseBackend) cancel(u, dz []float64) { b.roots.cancel(u, dz) }
func (b *denseBackend) left(u []float64)       { b.roots.applyLeft(u) }
func (b *denseBackend) right(u []float64)      { b.roots.applyRight(u) }

func (b *denseBackend) factor(sc scalings) bool {
	b.roots.update(sc, b.engine)
	if b.assemble(sc); b.engine.Cancelled() {
		return false
	}
	if b.pending = nil; !b.definite {
		return b.factorLU()
	}
	if b.scaleDefinite(); b.conjugate.takes(b.order) {
		b.pending = sc
		return true
	}
	return b.factorDefinite(sc)
}

// factorDefinite raises the shift until Cholesky succeeds.
func (b *denseBackend) factorDefinite(sc scalings) bool {
	for b.pending = nil; !b.engine.Cholesky(b.t); b.scaleDefinite() {
		if b.engine.Cancelled() {
			return false
		}
		b.shift *= shiftGrowth
		if b.shift > greatestDenseShift && b.form.Monotone {
			return false
		}
		b.definite = b.shift <= greatestDenseShift
		if b.assemble(sc); !b.definite {
			return b.factorLU()
		}
	}
	return true
}

func (b *denseBackend) assemble(sc scalings) {
	// A Schur matrix leaves its lower triangle, and so half its pages, untouched.
	upperOnly := b.definite && b.keptDim == 0 && len(b.reduced.Index) == 0 && b.allQuadratic(sc)
	for i := range b.order {
		if b.engine.Cancelled() {
			return
		}
		clear(b.t.Row(i)[i:])
	}
	if b.addGrams(sc); upperOnly || b.engine.Cancelled() {
		return
	}
	b.engine.Mirror(b.t)
	b.addImages(sc)
	for i := range b.order {
		index, value := b.reduced.Row(i)
		row := b.t.Row(i)
		for k, j := range index {
			row[j] += value[k]
		}
	}
	b.applyRoots()
	b.eachIdentity(func(i int) { b.t.Row(i)[i]++ })
}

func (b *denseBackend) allQuadratic(sc scalings) bool {
	for i := range b.runs {
		if u, _ := sc[i].Quadratic(); u == nil {
			return false
		}
	}
	return true
}

// addGrams adds to the upper triangle the runs where H is P(u,v).
func (b *denseBackend) addGrams(sc scalings) {
	for i, rows := range b.couplings {
		block := sc[i]
		if u, v := block.Quadratic(); u != nil && len(rows) > 0 {
			if b.grams[i] == nil {
				b.grams[i] = block.Kernel().NewGram(rows)
			}
			b.grams[i].AddTo(&b.view, u, v)
		}
	}
}

// addImages adds the other runs, by applying H to each row.
func (b *denseBackend) addImages(sc scalings) {
	for i, rows := range b.couplings {
		block := sc[i]
		if u, _ := block.Quadratic(); u != nil {
			continue
		}
		for _, column := range rows {
			if b.engine.Cancelled() {
				return
			}
			b.element = slices.Grow(b.element[:0], b.runs[i].length())[:b.runs[i].length()]
			dense.Scatter(b.element, column.Index, column.Value)
			block.Apply(b.element, b.element)
			for _, row := range rows {
				b.t.Row(row.Slot)[column.Slot] += dense.SparseDot(b.element, row.Index, row.Value)
			}
		}
	}
}

// applyRoots multiplies by the left factor of H on the right, and the right on the left.
func (b *denseBackend) applyRoots() {
	const leastProduct = 8 // the block size from which a matrix product pays
	g, n := b.roots, b.order
	for _, r := range g.runs {
		if r.size < leastProduct {
			for i := range n {
				timesBlocks(r.reduced(b.t.Row(i)), g.left[r.offset:], r.size, g.image)
			}
		}
		for at, offset := r.at, r.offset; at < r.at+r.length(); at, offset = at+r.size, offset+r.size*r.size {
			root := dense.View(r.size, r.size, g.left[offset:])
			if r.size >= leastProduct {
				columns, old := b.t.Slice(0, n, at, at+r.size), dense.View(n, r.size, b.panel.Data)
				old.CopyFrom(columns)
				b.engine.Gemm(dense.NoTrans, dense.NoTrans, 1, old, root, 0, columns)
			}
			if rows := b.t.Slice(at, at+r.size, 0, n); g.symmetric && r.size == 1 {
				dense.ScaleTo(rows.Row(0), root.Data[0], rows.Row(0))
			} else if g.symmetric {
				old := b.panel.Slice(0, r.size, 0, n)
				old.CopyFrom(rows)
				b.engine.Gemm(dense.Trans, dense.NoTrans, 1, root, old, 0, rows)
			}
		}
	}
}

// scaleDefinite gives t a diagonal of 1, plus the shift.
func (b *denseBackend) scaleDefinite() {
	for i := range b.scale {
		diagonal := &b.t.Row(i)[i]
		if *diagonal == 0 {
			*diagonal = emptyDiagonal
		}
		b.scale[i] = 1 / math.Sqrt(math.Abs(*diagonal))
	}
	for i, s := range b.scale {
		row := b.t.Row(i)[i:]
		dense.MulTo(row, row, b.scale[i:])
		dense.ScaleTo(row, s, row)
		row[0] += b.shift
	}
}

// factorLU scales by the largest entry of each row, since a diagonal may be 0.
func (b *denseBackend) factorLU() bool {
	for i := range b.scale {
		row := b.t.Row(i)
		size := dense.MaxAbs(row)
		if size == 0 {
			size, row[i] = emptyDiagonal, emptyDiagonal
		}
		b.scale[i] = 1 / math.Sqrt(size)
	}
	for i, s := range b.scale {
		row := b.t.Row(i)
		for j, other := range b.scale[:len(row)] {
			row[j] *= s * other
		}
		if i >= b.keptDim {
			row[i] += 10 * leastShift
		} else {
			row[i] *= 1 + leastShift
		}
	}
	return b.engine.LU(b.t, b.pivots) && !b.engine.Cancelled()
}

func (b *denseBackend) solve(u []float64, _ tolerances) bool {
	if b.pending != nil {
		if b.conjugate.solve(b.engine, b.t, b.scale, u) {
			return true
		}
		if !b.factorDefinite(b.pending) {
			return false
		}
	}
	dense.MulTo(u, u, b.scale)
	if b.definite {
		b.engine.Trsv(dense.Trans, b.t, u)
		b.engine.Trsv(dense.NoTrans, b.t, u)
	} else {
		b.engine.SolveLU(b.t, b.pivots, u)
	}
	dense.MulTo(u, u, b.scale)
	return true
}

// combine sets dst to H times the weighted rows of an eliminated run, if its Gram can.
func (b *denseBackend) combine(dst []float64, run int, weights []float64, sc scalings) bool {
	gram, ok := b.grams[run].(jordan.Combiner)
	u, v := sc[run].Quadratic()
	return ok && gram.Combine(dst, u, weights, v)
}
