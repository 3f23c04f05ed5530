package cones

import (
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
)

// symmetricGram carries out the plans that symmetric_gramplan.go describes.
type symmetricGram struct {
	kernel *symmetricKernel
	// rows[:outerEnd] are outer, rows[outerEnd:wholeEnd] whole, the rest sampled.
	rows               []gramRow
	outerEnd, wholeEnd int
	heads              []gramHead
	terms              []entry
	pattern            [][2]int32
	batch              int
	tasks              [][2]int
	job                func(worker, task int)
	u, v, out          dense.Matrix
}

// gramHead is what the inner loops need of a row; its terms stop at end.
type gramHead struct {
	slot, end int32
	sign      float64
}

// gramScratch is the memory of one worker.
type gramScratch struct {
	left, right, product, batch, sums []float64
}

func (g *symmetricGram) AddTo(dst *mat.SymDense, u, v []float64) {
	if len(g.rows) == 0 {
		return
	}
	k := g.kernel
	g.out, g.u = viewOf(dst), k.unpack(0, u)
	if g.v = g.u; &u[0] != &v[0] {
		g.v = k.unpack(1, v)
	}
	if k.gramScratch == nil {
		k.gramScratch = make([]gramScratch, k.engine.Count())
	}
	k.engine.Run(len(g.tasks), g.job)
}

func (g *symmetricGram) runTask(worker, task int) {
	from, to := g.tasks[task][0], g.tasks[task][1]
	engine, scratch := g.kernel.engine.Worker(worker), &g.kernel.gramScratch[worker]
	if from >= g.outerEnd && from < g.wholeEnd {
		g.addWhole(from, to, engine, scratch)
		return
	}
	for i := from; i < to && !engine.Cancelled(); i++ {
		if i < g.outerEnd {
			g.addOuter(i, scratch)
		} else {
			g.addSampled(i, scratch)
		}
	}
}

// add belongs to one task for each pair of slots, so it needs no lock.
func (g *symmetricGram) add(a, b int32, value float64) {
	g.out.Data[int(min(a, b))*g.out.Stride+int(max(a, b))] += value
}

// firstTerm is where the terms of row i begin.
func (g *symmetricGram) firstTerm(i int) int32 {
	if i == 0 {
		return 0
	}
	return g.heads[i-1].end
}

func (g *symmetricGram) addOuter(i int, s *gramScratch) {
	r, slot := &g.rows[i], g.heads[i].slot
	s.left, s.right = resized(s.left, g.u.Cols), resized(s.right, g.u.Cols)
	p, q := s.left, s.right
	dense.Combine(p, r.vector, r.support, g.u)
	dense.Combine(q, r.vector, r.support, g.v)
	dense.ScaleTo(p, r.sign, p)
	at, terms := g.firstTerm(i), g.terms
	for _, h := range g.heads[i:g.outerEnd] {
		var ap, aq float64
		for ; at < h.end; at++ {
			e := terms[at]
			ap += e.value * p[e.row]
			aq += e.value * q[e.row]
		}
		g.add(slot, h.slot, h.sign*ap*aq)
	}
	for _, h := range g.heads[g.outerEnd:] {
		sum := 0.0
		for ; at < h.end; at++ {
			e := terms[at]
			sum += e.value * (p[e.row]*q[e.col] + p[e.col]*q[e.row])
		}
		g.add(slot, h.slot, sum)
	}
}

// factors returns L and R with U A V = LᵀR, with a row for each row that A uses.
func (g *symmetricGram) factors(r *gramRow, s *gramScratch) (left, right dense.Matrix) {
	k, n := len(r.support), g.u.Cols
	s.left, s.right = resized(s.left, k*n), resized(s.right, k*n)
	left, right = dense.View(k, n, s.left), dense.View(k, n, s.right)
	for at, i := range r.support {
		copy(left.Row(at), g.u.Row(int(i)))
		values, columns := r.matrix.row(at)
		dense.Combine(right.Row(at), values, columns, g.v)
	}
	return left, right
}

// addWhole forms a batch of products side by side, so that each term of a later
// row meets them all in one vector operation.
func (g *symmetricGram) addWhole(from, to int, engine *dense.Engine, s *gramScratch) {
	n, width := g.u.Cols, to-from
	s.product, s.batch = resized(s.product, n*n), resized(s.batch, len(g.pattern)*g.batch)
	s.sums = resized(s.sums, width)
	product, batch := s.product, s.batch
	for i := from; i < to && !engine.Cancelled(); i++ {
		left, right := g.factors(&g.rows[i], s)
		engine.Gemm(dense.Trans, dense.NoTrans, 1, left, right, 0, dense.View(n, n, product))
		at := i - from
		for _, e := range g.pattern {
			batch[at] = product[int(e[0])*n+int(e[1])] + product[int(e[1])*n+int(e[0])]
			at += width
		}
	}
	sides := dense.View(len(g.pattern), width, batch[:len(g.pattern)*width])
	for j := from; j < len(g.rows); j++ {
		dense.Combine(s.sums, g.rows[j].weights, g.rows[j].places, sides)
		for at, h := range g.heads[from:min(to, j+1)] {
			g.add(h.slot, g.heads[j].slot, s.sums[at])
		}
	}
}

func (g *symmetricGram) addSampled(i int, s *gramScratch) {
	left, right := g.factors(&g.rows[i], s)
	// Column c of L and then of R lie together, so an entry of LᵀR + RᵀL is two short dot products.
	k, n := left.Rows, left.Cols
	s.batch = resized(s.batch, 2*k*n)
	columns := s.batch
	for a := range k {
		l, r := left.Row(a), right.Row(a)
		for c := range l {
			columns[2*k*c+a], columns[2*k*c+k+a] = l[c], r[c]
		}
	}
	slot, at, terms := g.heads[i].slot, g.firstTerm(i), g.terms
	for _, h := range g.heads[i:] {
		sum := 0.0
		for ; at < h.end; at++ {
			e := terms[at]
			c, d := columns[2*k*int(e.row):], columns[2*k*int(e.col):]
			if k == 2 { // a single off-diagonal entry, the commonest constraint
				c, d := (*[4]float64)(c), (*[4]float64)(d)
				sum += e.value * (c[0]*d[2] + c[1]*d[3] + c[2]*d[0] + c[3]*d[1])
			} else {
				sum += e.value * crossDot(c[:2*k], d[:2*k])
			}
		}
		g.add(slot, h.slot, sum)
	}
}

// crossDot multiplies each half of c by the other half of d.
func crossDot(c, d []float64) (sum float64) {
	k := len(c) / 2
	if k >= 8 {
		return dense.Dot(c[:k], d[k:]) + dense.Dot(c[k:], d[:k])
	}
	for a := range k {
		sum += c[a]*d[k+a] + c[k+a]*d[a]
	}
	return sum
}
