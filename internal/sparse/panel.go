package sparse

import "github.com/symcone/symcone/internal/dense"

const (
	// minRun is the mean length from which runs of rows are updated as vectors.
	minRun = 12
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
	runs     []int32   // scratch for longRuns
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
		w.runs = make([]int32, 0, productColumns)
		w.product = make([]float64, width*min(below, productColumns))
	}
	return w
}

// sides is a block of Lᵀ and the same block of U.
type sides struct{ lower, upper dense.Matrix }

func (f *factor) sides(p *panel) sides { return sides{p.matrix(f.lower), p.matrix(f.upper)} }

func (f *factor) massOf(p *panel) []float64 { return f.mass[p.mass:][:p.width+len(p.below)] }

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
	target, mass := f.sides(p), f.massOf(p)
	clear(mass)
	for _, u := range p.updates {
		f.progress.await(int(u.panel))
		if f.stopped() {
			return
		}
		w.applyUpdate(&target, mass, u)
	}
	w.factorRows(&target, p, 0, p.width)
}

func (w *worker) applyUpdate(target *sides, mass []float64, u update) {
	f := w.factor
	p := &f.panels[u.panel]
	rows := p.below[u.from:]
	places := w.places[:len(rows)]
	for k, row := range rows {
		places[k] = w.place[row]
	}
	j := p.width + int(u.from)
	touched := int(u.to - u.from)
	for k, m := range f.mass[p.mass+j:][:touched] {
		mass[places[k]] += m
	}
	if p.width == 1 {
		d, lower, upper := f.diagonal[p.first].value, f.lower[p.offset+j:][:len(rows)], f.upper[p.offset+j:][:len(rows)]
		subtractOuter(&target.upper, places, d, lower[:touched], upper)
		if f.general {
			subtractOuter(&target.lower, places, d, upper[:touched], lower)
		}
		return
	}
	source := sides{window(p.matrix(f.lower), 0, p.width, j), window(p.matrix(f.upper), 0, p.width, j)}
	pivots := f.diagonal[p.first : p.first+p.width]
	w.subtractProduct(target.upper, places, w.timesD(source.lower, pivots, touched), source.upper)
	if f.general {
		w.subtractProduct(target.lower, places, w.timesD(source.upper, pivots, touched), source.lower)
	}
}

// timesD returns the first columns of m with each row multiplied by its pivot.
func (w *worker) timesD(m dense.Matrix, pivots []pivot, columns int) dense.Matrix {
	for i, p := range pivots {
		dst, src := w.scaled[i*columns:][:columns], m.Data[i*m.Stride:][:columns]
		if columns >= 12 {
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
	if int(places[len(places)-1])-first == len(places)-1 {
		w.engine.GemmUpper(dense.Trans, dense.NoTrans, -1, a, b, 1, c.Slice(first, first+a.Cols, first, first+b.Cols))
		return
	}
	for from := 0; from < b.Cols; from += productColumns {
		to := min(from+productColumns, b.Cols)
		product := dense.Matrix{Rows: a.Cols, Cols: to - from, Stride: to - from, Data: w.product}
		if from == 0 {
			w.engine.GemmUpper(dense.Trans, dense.NoTrans, 1, a, b.Slice(0, b.Rows, 0, to), 0, product)
		} else {
			w.engine.Gemm(dense.Trans, dense.NoTrans, 1, a, b.Slice(0, b.Rows, from, to), 0, product)
		}
		w.scatter(c, places, from, product)
	}
}

// subtractOuter is subtractProduct for the single rows d·a and b. It takes two
// rows of c at a time, which share their loads of b and of the places.
func subtractOuter(c *dense.Matrix, places []int32, d float64, a, b []float64) {
	places = places[:len(b)]
	i := 0
	for ; i+1 < len(a); i += 2 {
		x, y := c.Data[int(places[i])*c.Stride:][:c.Cols], c.Data[int(places[i+1])*c.Stride:][:c.Cols]
		alpha, beta := d*a[i], d*a[i+1]
		x[places[i]] -= alpha * b[i]
		for k := i + 1; k < len(b); k++ {
			at, v := places[k], b[k]
			x[at] -= alpha * v
			y[at] -= beta * v
		}
	}
	if i < len(a) {
		subtractAt(c.Data[int(places[i])*c.Stride:], places[i:], d*a[i], b[i:])
	}
}

// scatter does the subtraction of subtractProduct for its columns from the given one on.
func (w *worker) scatter(c dense.Matrix, places []int32, from int, product dense.Matrix) {
	columns := places[from : from+product.Cols]
	var ends []int32
	if product.Rows >= 4 {
		ends = w.longRuns(columns)
	}
	for i, place := range places[:product.Rows] {
		dst, src := c.Data[int(place)*c.Stride:], product.Data[i*product.Stride:][:product.Cols]
		j := max(i-from, 0)
		if ends == nil {
			subtractAt(dst, columns[j:], 1, src[j:])
		}
		for _, end := range ends {
			if int(end) > j {
				dense.Axpy(-1, src[j:end], dst[columns[j]:])
				j = int(end)
			}
		}
	}
}

// longRuns returns where each run of consecutive places ends, or nil if the runs are short.
func (w *worker) longRuns(places []int32) []int32 {
	ends := w.runs[:0]
	for k := 1; k <= len(places); k++ {
		if k == len(places) || places[k] != places[k-1]+1 {
			if ends = append(ends, int32(k)); minRun*len(ends) > len(places) {
				return nil
			}
		}
	}
	return ends
}
