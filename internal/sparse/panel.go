package sparse

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

const (
	// leafRows is the most rows of a panel that are factored one by one.
	leafRows = 8
	// productColumns bounds the width of a product that is to be scattered, so
	// that it is still in cache by then.
	productColumns = 384
)

// worker is the scratch memory of one thread.
type worker struct {
	factor   *factor
	engine   *dense.Engine
	replaced int
	place    []int32   // of each row in the panel being factored
	places   []int32   // of the rows of one update
	scaled   []float64 // part of a panel times D
	mass     []float64
	product  []float64
	gathered []float64
	_        [64]byte // keeps replaced off the cache line of another worker
}

func newWorker(f *factor, e *dense.Engine) *worker {
	w := &worker{factor: f, engine: e}
	width, below := 0, 0
	for _, p := range f.panels {
		width, below = max(width, p.width), max(below, len(p.below))
	}
	if width > 0 {
		w.place, w.places = make([]int32, len(f.node)), make([]int32, below)
		w.scaled, w.gathered = make([]float64, width*width), make([]float64, below)
		w.mass = make([]float64, width)
		w.product = make([]float64, width*min(below, productColumns))
	}
	return w
}

// sides is a block of Lᵀ and the same block of U.
type sides struct{ lower, upper dense.Matrix }

func (f *factor) sides(p *panel) sides { return sides{p.matrix(f.lower), p.matrix(f.upper)} }

// window returns rows [i0, i1) of m from column j on.
func window(m dense.Matrix, i0, i1, j int) dense.Matrix {
	return dense.Matrix{Rows: i1 - i0, Cols: m.Cols - j, Stride: m.Stride, Data: m.Data[i0*m.Stride+j:]}
}

// factorPanel gathers the updates to panel k, always in the same order, and factors it.
func (w *worker) factorPanel(k int) {
	f := w.factor
	defer f.progress.finish(k)
	if f.stopped() {
		return
	}
	p := &f.panels[k]
	for j := range p.width {
		w.place[p.first+j] = int32(j)
	}
	for j, row := range p.below {
		w.place[row] = int32(p.width + j)
	}
	target := f.sides(p)
	for _, u := range p.updates {
		f.progress.await(int(u.panel))
		if f.stopped() {
			return
		}
		w.applyUpdate(&target, u)
	}
	w.factorRows(&target, p.first, 0, p.width)
}

func (w *worker) applyUpdate(target *sides, u update) {
	f := w.factor
	p := &f.panels[u.panel]
	rows := p.below[u.from:]
	places := w.places[:len(rows)]
	for k, row := range rows {
		places[k] = w.place[row]
	}
	j := p.width + int(u.from)
	source := sides{window(p.matrix(f.lower), 0, p.width, j), window(p.matrix(f.upper), 0, p.width, j)}
	pivots, touched := f.diagonal[p.first:p.first+p.width], rows[:u.to-u.from]
	scaled := w.timesD(source.lower, pivots, len(touched))
	for j, mass := range w.masses(scaled, source.upper) {
		f.diagonal[touched[j]].mass += mass
	}
	w.subtractProduct(target.upper, places, scaled, source.upper)
	if f.general {
		w.subtractProduct(target.lower, places, w.timesD(source.upper, pivots, len(touched)), source.lower)
	}
}

// timesD returns the first columns of m with each row multiplied by its pivot.
func (w *worker) timesD(m dense.Matrix, pivots []pivot, columns int) dense.Matrix {
	for i, p := range pivots {
		dst, src := w.scaled[i*columns:][:columns], m.Data[i*m.Stride:][:columns]
		if columns >= 16 {
			dense.ScaleTo(dst, p.value, src)
			continue
		}
		for j, v := range src {
			dst[j] = p.value * v
		}
	}
	return dense.Matrix{Rows: len(pivots), Cols: columns, Stride: columns, Data: w.scaled}
}

// subtractProduct subtracts entry (i, j) of the upper part of aᵀb from entry
// (places[i], places[j]) of c.
func (w *worker) subtractProduct(c dense.Matrix, places []int32, a, b dense.Matrix) {
	first := int(places[0])
	switch {
	case a.Rows == 1:
		for i, alpha := range a.Data[:a.Cols] {
			subtractAt(c.Data[int(places[i])*c.Stride:], places[i:], alpha, b.Data[i:b.Cols])
		}
	case int(places[len(places)-1])-first == len(places)-1:
		w.engine.Gemm(dense.Trans, dense.NoTrans, -1, a, b, 1, c.Slice(first, first+a.Cols, first, first+b.Cols))
	default:
		for from := 0; from < b.Cols; from += productColumns {
			to := min(from+productColumns, b.Cols)
			product := dense.Matrix{Rows: a.Cols, Cols: to - from, Stride: to - from, Data: w.product}
			w.engine.Gemm(dense.Trans, dense.NoTrans, 1, a, b.Slice(0, b.Rows, from, to), 0, product)
			for i := range product.Rows {
				skip := max(i-from, 0)
				subtractAt(c.Data[int(places[i])*c.Stride:], places[from+skip:], 1, product.Row(i)[skip:])
			}
		}
	}
}

// masses returns the sum of the magnitudes of the terms of each diagonal entry of aᵀb.
func (w *worker) masses(a, b dense.Matrix) []float64 {
	mass := w.mass[:a.Cols]
	clear(mass)
	for i := range a.Rows {
		x, y := a.Data[i*a.Stride:][:len(mass)], b.Data[i*b.Stride:][:len(mass)]
		if len(mass) >= 16 && !w.factor.general {
			// All terms of a row have the sign of its pivot, which the products keep.
			dense.MulAdd(mass, signOfProduct(x[0], y[0]), x, y)
			continue
		}
		for j := range mass {
			mass[j] += math.Abs(x[j] * y[j])
		}
	}
	return mass
}

// signOfProduct works for zeros too, since they carry a sign.
func signOfProduct(x, y float64) float64 { return math.Copysign(1, x*y) }

// factorRows factors rows [from, to) of a panel that begins at column first,
// given that all earlier rows have updated them.
func (w *worker) factorRows(p *sides, first, from, to int) {
	if to-from <= leafRows {
		for i := from; i < to; i++ {
			w.updateRows(p, first, from, i, i+1)
			w.finishRow(p, first, i)
		}
		return
	}
	middle := from + ((to-from)/2+leafRows-1)/leafRows*leafRows
	w.factorRows(p, first, from, middle)
	w.updateRows(p, first, from, middle, to)
	w.factorRows(p, first, middle, to)
}

// updateRows applies the finished rows [from, middle) to the rows [middle, to).
func (w *worker) updateRows(p *sides, first, from, middle, to int) {
	if from == middle {
		return
	}
	f := w.factor
	lower, upper := window(p.lower, from, middle, middle), window(p.upper, from, middle, middle)
	pivots := f.diagonal[first+from : first+middle]
	scaled := w.timesD(lower, pivots, to-middle)
	for j, mass := range w.masses(scaled, upper) {
		f.diagonal[first+middle+j].mass += mass
	}
	w.subtractDense(window(p.upper, middle, to, middle), scaled, upper)
	if f.general {
		w.subtractDense(window(p.lower, middle, to, middle), w.timesD(upper, pivots, to-middle), lower)
	}
}

// subtractDense subtracts aᵀb from c.
func (w *worker) subtractDense(c, a, b dense.Matrix) {
	if c.Rows == 1 {
		w.engine.Gemv(dense.Trans, -1, b, a.Data[:a.Rows], 1, c.Data[:c.Cols])
		return
	}
	w.engine.Gemm(dense.Trans, dense.NoTrans, -1, a, b, 1, c)
}

// finishRow takes the pivot of row i and divides the row by it. The diagonal of
// the panel holds the updates from panels; diagonal holds the rest.
func (w *worker) finishRow(p *sides, first, i int) {
	upper := p.upper.Row(i)[i:]
	w.factor.diagonal[first+i].value += upper[0]
	inverse := w.settle(first + i)
	dense.ScaleTo(upper, inverse, upper)
	upper[0] = 1
	if w.factor.general {
		lower := p.lower.Row(i)[i:]
		dense.ScaleTo(lower, inverse, lower)
		lower[0] = 1
	}
}
