package sparse

import "github.com/symcone/symcone/internal/dense"

// maxPlainPanel is the most entries of a panel that is solved with plain loops.
const maxPlainPanel = 96

// Solve overwrites x with the solution of the factored system. Its result means
// nothing unless the last Factor succeeded.
func (f *factor) Solve(x []float64) {
	if f.layout == nil {
		return
	}
	f.x = x
	f.engine.Run(f.domains(), f.forwardTask)
	f.solveTop()
	f.engine.Run(f.domains(), f.backwardTask)
	f.x = nil
}

// forwardDomain works in a vector of its own, where it also sums what it
// subtracts from the top.
func (f *factor) forwardDomain(worker, domain int) {
	p, y, w := &f.parts[domain], f.vectors[domain], f.workers[worker]
	gather(y[p.first:p.end], f.x, f.node[p.first:])
	clear(y[f.top().first:])
	f.forward(w.engine, p, y, w.gathered)
}

func (f *factor) solveTop() {
	p, y, scratch := f.top(), f.vectors[0], f.workers[0].gathered
	top, nodes := y[p.first:], f.node[p.first:]
	if f.domains() == 0 {
		gather(top, f.x, nodes)
	} else {
		for k, node := range nodes {
			top[k] += f.x[node]
		}
	}
	for _, other := range f.vectors[1:] {
		dense.Axpy(1, other[p.first:], top)
	}
	f.forward(f.engine, p, y, scratch)
	f.backward(f.engine, p, y, scratch)
	for _, other := range f.vectors[1:] {
		copy(other[p.first:], top)
	}
}

func (f *factor) backwardDomain(worker, domain int) {
	w := f.workers[worker]
	f.backward(w.engine, &f.parts[domain], f.vectors[domain], w.gathered)
}

func gather(dst, src []float64, at []int32) {
	for k, i := range at[:len(dst)] {
		dst[k] = src[i]
	}
}

// forward applies the columns of L⁻¹, then of D⁻¹, that belong to p.
func (f *factor) forward(e *dense.Engine, p *part, y, scratch []float64) {
	forwardShort(p.start, f.rows, f.lower, y, int(p.first))
	for k := p.firstPanel; k < p.endPanel; k++ {
		f.panels[k].forward(e, f.lower, y, scratch)
	}
	own := y[p.first:p.end]
	for j, inverse := range f.inverse[p.first:p.end] {
		own[j] *= inverse
	}
}

// backward applies the rows of U⁻¹ that belong to p and stores that part of the solution.
func (f *factor) backward(e *dense.Engine, p *part, y, scratch []float64) {
	for k := p.endPanel - 1; k >= p.firstPanel; k-- {
		f.panels[k].backward(e, f.upper, y, scratch)
	}
	backwardShort(p.start, f.rows, f.upper, y, int(p.first))
	x, own := f.x, y[p.first:p.end]
	for j, node := range f.node[p.first:p.end] {
		x[node] = own[j]
	}
}

func forwardShort(start []int, rows []int32, values, y []float64, first int) {
	k := start[0]
	for j, end := range start[1:] {
		for v := y[first+j]; k < end; k++ {
			y[rows[k]] -= v * values[k]
		}
	}
}

func backwardShort(start []int, rows []int32, values, y []float64, first int) {
	k := start[len(start)-1] - 1
	for j := len(start) - 2; j >= 0; j-- {
		// Nearer rows come last, since they were solved most recently.
		v := y[first+j]
		for stop := start[j]; k >= stop; k-- {
			v -= values[k] * y[rows[k]]
		}
		y[first+j] = v
	}
}

func (p *panel) plain() bool { return p.width == 1 || p.width*(p.width+len(p.below)) <= maxPlainPanel }

func (p *panel) forward(e *dense.Engine, values, y, scratch []float64) {
	m, own := p.matrix(values), y[p.first:p.first+p.width]
	if p.plain() {
		for i := range own {
			row, v := m.Data[i*m.Stride:][:m.Cols], own[i]
			for j := i + 1; j < len(own); j++ {
				own[j] -= v * row[j]
			}
			subtractAt(y, p.below, v, row[len(own):])
		}
		return
	}
	e.Trsv(dense.Trans, m.Slice(0, p.width, 0, p.width), own)
	if len(p.below) > 0 {
		sum := scratch[:len(p.below)]
		e.Gemv(dense.Trans, 1, window(m, 0, p.width, p.width), own, 0, sum)
		subtractAt(y, p.below, 1, sum)
	}
}

func (p *panel) backward(e *dense.Engine, values, y, scratch []float64) {
	m, own := p.matrix(values), y[p.first:p.first+p.width]
	if p.plain() {
		for i := len(own) - 1; i >= 0; i-- {
			row, v := m.Data[i*m.Stride:][:m.Cols], own[i]
			for k, u := range row[len(own):] {
				v -= u * y[p.below[k]]
			}
			for j := len(own) - 1; j > i; j-- {
				v -= row[j] * own[j]
			}
			own[i] = v
		}
		return
	}
	if len(p.below) > 0 {
		known := scratch[:len(p.below)]
		gather(known, y, p.below)
		e.Gemv(dense.NoTrans, -1, window(m, 0, p.width, p.width), known, 1, own)
	}
	e.Trsv(dense.NoTrans, m.Slice(0, p.width, 0, p.width), own)
}
