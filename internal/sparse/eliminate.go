package sparse

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// leafRows is the most rows of a panel that are factored without a matrix product.
const leafRows = 8

// factorRows factors rows [from, to) of panel p, whose values are m, given that
// all earlier rows have updated them.
func (w *worker) factorRows(m *sides, p *panel, from, to int) {
	if to-from <= leafRows {
		w.factorLeaf(m, p, from, to)
		return
	}
	middle := from + ((to-from)/2+leafRows-1)/leafRows*leafRows
	w.factorRows(m, p, from, middle)
	pivots := w.factor.diagonal[p.first+from : p.first+middle]
	update := func(target, other dense.Matrix) {
		a, b := w.timesD(window(other, from, middle, middle), pivots, to-middle), window(target, from, middle, middle)
		w.engine.GemmUpper(dense.Trans, dense.NoTrans, -1, a, b, 1, window(target, middle, to, middle))
	}
	update(m.upper, m.lower)
	if w.factor.general {
		update(m.lower, m.upper)
	}
	w.factorRows(m, p, middle, to)
}

// factorLeaf eliminates within the diagonal block of the rows, and then solves
// for the rest of them with that block, before it is scaled to a unit diagonal.
func (w *worker) factorLeaf(m *sides, p *panel, from, to int) {
	f := w.factor
	mass := f.massOf(p)
	for i := from; i < to; i++ {
		w.eliminateInBlock(m, p.first, mass, i, to)
	}
	if to < m.upper.Cols {
		w.engine.Trsm(dense.Left, dense.Trans, m.lower.Slice(from, to, from, to), window(m.upper, from, to, to))
		if f.general {
			w.engine.Trsm(dense.Left, dense.Trans, m.upper.Slice(from, to, from, to), window(m.lower, from, to, to))
		}
	}
	for i := from; i < to; i++ {
		upper, lower := m.upper.Row(i), m.lower.Row(i)
		size, inverse := math.Abs(upper[i]), f.inverse[p.first+i]
		upper[i], lower[i] = 1, 1
		scale(upper[i+1:to], inverse)
		if !f.general {
			dense.MulAdd(mass[to:], size, upper[to:], upper[to:])
			continue
		}
		scale(lower[i+1:to], inverse)
		for j := to; j < len(mass); j++ {
			mass[j] += math.Abs(size * upper[j] * lower[j])
		}
	}
}

// eliminateInBlock takes the pivot of row i and updates the rows and columns
// before end. The diagonal of the panel holds only the updates from panels.
func (w *worker) eliminateInBlock(m *sides, first int, mass []float64, i, end int) {
	f, stride := w.factor, m.upper.Stride
	at := i*stride + i
	upper, lower := m.upper.Data[at:][:end-i], m.lower.Data[at:][:end-i]
	pivot := &f.diagonal[first+i]
	pivot.value += upper[0]
	pivot.mass += mass[i]
	inverse := w.settle(first + i)
	upper[0], lower[0] = pivot.value, pivot.value
	for a := 1; a < len(upper); a++ {
		at += stride + 1
		l := lower[a] * inverse
		mass[i+a] += math.Abs(l * upper[a])
		subtractScaled(m.upper.Data[at:], l, upper[a:])
		if f.general {
			subtractScaled(m.lower.Data[at:], upper[a]*inverse, lower[a:])
		}
	}
}

func subtractScaled(dst []float64, alpha float64, x []float64) {
	dst = dst[:len(x)]
	for k, v := range x {
		dst[k] -= alpha * v
	}
}
