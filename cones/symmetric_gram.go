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
	// pattern lists the entries that the rows use, so that those of any row and all later ones come first.
	pattern   [][2]int32
	tasks     [][2]int
	job       func(worker, task int)
	u, v, out dense.Matrix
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
	if from >= g.outerEnd {
		g.addBatch(from, to, engine, scratch)
		return
	}
	for i := from; i < to && !engine.Cancelled(); i++ {
		g.addOuter(i, scratch)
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

// addBatch forms the entries of U A V + V A U for a batch of rows side by side, so that each
// term of a later row meets them all in one vector operation.
func (g *symmetricGram) addBatch(from, to int, engine *dense.Engine, s *gramScratch) {
	width, pattern := to-from, g.pattern[:g.rows[from].reach]
	if from >= g.wholeEnd {
		width = (width + dense.CrossLanes - 1) / dense.CrossLanes * dense.CrossLanes
	}
	s.batch, s.sums = resized(s.batch, len(pattern)*width), resized(s.sums, to-from)
	batch := dense.View(len(pattern), width, s.batch)
	if from < g.wholeEnd {
		for i := from; i < to && !engine.Cancelled(); i++ {
			g.formWhole(s.batch[i-from:], width, &g.rows[i], pattern, engine, s)
		}
	} else {
		clear(s.batch)
		for i := from; i < to; i += dense.CrossLanes {
			g.sample(batch.Slice(0, len(pattern), i-from, width), g.rows[i:min(to, i+dense.CrossLanes)], engine, s)
		}
	}
	for j := from; j < len(g.rows); j++ {
		dense.Combine(s.sums, g.rows[j].weights, g.rows[j].places, batch)
		slot := g.heads[j].slot
		for at, h := range g.heads[from:min(to, j+1)] {
			g.add(h.slot, slot, s.sums[at])
		}
	}
}

// factors sets row at of L and of R, where U A V = LᵀR has one for each row that A uses.
func (g *symmetricGram) factors(left, right []float64, r *gramRow, at int) {
	copy(left, g.u.Row(int(r.support[at])))
	values, columns := r.matrix.row(at)
	dense.Combine(right, values, columns, g.v)
}

// formWhole sets every stride-th entry of dst, by a matrix product.
func (g *symmetricGram) formWhole(dst []float64, stride int, r *gramRow, pattern [][2]int32, engine *dense.Engine, s *gramScratch) {
	k, n := len(r.support), g.u.Cols
	s.left, s.right, s.product = resized(s.left, k*n), resized(s.right, k*n), resized(s.product, n*n)
	left, right, product := dense.View(k, n, s.left), dense.View(k, n, s.right), s.product
	for at := range k {
		g.factors(left.Row(at), right.Row(at), r, at)
	}
	engine.Gemm(dense.Trans, dense.NoTrans, 1, left, right, 0, dense.View(n, n, product))
	for p, e := range pattern {
		dst[p*stride] = product[int(e[0])*n+int(e[1])] + product[int(e[1])*n+int(e[0])]
	}
}

// sampledDepth is the most rows of L that are sampled at once, which keeps them in the cache.
const sampledDepth = 8

// sample adds to a column of dst for each of the rows, which share the lanes of one kernel.
func (g *symmetricGram) sample(dst dense.Matrix, rows []gramRow, engine *dense.Engine, s *gramScratch) {
	n, deepest := g.u.Cols, 0
	for i := range rows {
		deepest = max(deepest, len(rows[i].support))
	}
	for first := 0; first < deepest && !engine.Cancelled(); first += sampledDepth {
		half := min(sampledDepth, deepest-first) * dense.CrossLanes
		stride := 2*half + dense.CrossLanes // odd in cache lines, which spreads them over the sets
		s.left, s.right = resized(s.left, 2*half*n), resized(s.right, stride*n)
		stacked, turned := dense.View(2*half, n, s.left), dense.View(n, stride, s.right).Slice(0, n, 0, 2*half)
		for k := range half {
			if lane, at := k%dense.CrossLanes, first+k/dense.CrossLanes; lane < len(rows) && at < len(rows[lane].support) {
				g.factors(stacked.Row(k), stacked.Row(half+k), &rows[lane], at)
			} else {
				clear(stacked.Row(k))
				clear(stacked.Row(half + k))
			}
		}
		engine.Transpose(turned, stacked)
		dense.AddCrossSums(dst, g.pattern[:rows[0].reach], turned)
	}
}
