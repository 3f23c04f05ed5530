package cones

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// hermitianGram finds each entry as the dot product of the wide forms of Aⱼ and
// U Aᵢ V. The second is a product over only the rows that Aᵢ uses, formed whole
// or sampled where later rows need it. Larger rows come first, so that they are
// the ones least often traversed.
type hermitianGram struct {
	kernel *hermitianKernel
	rows   []hermitianRow
	// A task is one whole row, or a batch of sampled ones. It starts where the last ends.
	taskStart []int
	job       func(worker, task int)
	// u is wide and v is regular.
	u, v, out dense.Matrix
}

type hermitianRow struct {
	slot  int
	whole bool
	// terms is all of the wide form, by rows.
	terms []entry
	// support lists the rows that are not zero.
	support []int32
}

type hermitianGramScratch struct {
	left, right, product, sums, values []float64
	columns                            []int32
}

func (k *hermitianKernel) NewGram(rows []jordan.Row) jordan.Gram {
	m, stored := k.shape, 0
	for _, r := range rows {
		stored += len(r.Index)
	}
	if 4*stored > len(rows)*m.Dim() {
		return jordan.TripleGram(k, m.Dim(), rows, k.engine)
	}
	g := &hermitianGram{kernel: k}
	for _, r := range rows {
		if row := m.newHermitianRow(r); len(row.terms) > 0 {
			g.rows = append(g.rows, row)
		}
	}
	slices.SortStableFunc(g.rows, func(a, b hermitianRow) int { return cmp.Compare(len(b.terms), len(a.terms)) })
	g.plan()
	return g
}

func (g *hermitianGram) plan() {
	const batchDepth = 96 // keeps the factors of a batch in cache
	m := g.kernel.shape
	n, w, laterTerms := float64(m.order), float64(m.width), 0.0
	for i := len(g.rows) - 1; i >= 0; i-- {
		r := &g.rows[i]
		laterTerms += float64(len(r.terms))
		depth := w * float64(len(r.support))
		whole := costFlop*2*w*n*n*(depth+8) + costIndexed*laterTerms
		sampled := depth * (costIndexed*(w*n+float64(len(g.rows)-i))/2 + costBatched*laterTerms)
		r.whole = whole < sampled
	}
	depth := 0
	for i, r := range g.rows {
		own := m.width * len(r.support)
		if depth += own; i == 0 || depth > batchDepth || r.whole || g.rows[i-1].whole {
			g.taskStart, depth = append(g.taskStart, i), own
		}
	}
	g.taskStart, g.job = append(g.taskStart, len(g.rows)), g.runTask
}

func (m matrices) newHermitianRow(r jordan.Row) hermitianRow {
	row, w := hermitianRow{slot: r.Slot}, int32(m.width)
	var upper []entry
	i := 0
	for at, index := range r.Index {
		for index >= m.diagonal(i+1) {
			i++
		}
		if r.Value[at] != 0 {
			upper = m.appendRegular(upper, i, index-m.diagonal(i), r.Value[at])
		}
	}
	// The wide form is every w-th row of the regular one, which is symmetric.
	for _, e := range upper {
		if e.row%w == 0 {
			row.terms = append(row.terms, entry{e.row / w, e.col, e.value})
		}
		if e.col%w == 0 && e.col != e.row {
			row.terms = append(row.terms, entry{e.col / w, e.row, e.value})
		}
	}
	slices.SortFunc(row.terms, func(a, b entry) int { return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.col, b.col)) })
	for at, e := range row.terms {
		if at == 0 || e.row != row.terms[at-1].row {
			row.support = append(row.support, e.row)
		}
	}
	return row
}

func (g *hermitianGram) AddTo(dst *mat.SymDense, u, v []float64) {
	if len(g.rows) == 0 {
		return
	}
	k := g.kernel
	g.v = k.expand(k.shape.widen(k.wide(0), v))
	g.u, g.out = k.shape.widen(k.wide(0), u), viewOf(dst)
	if k.gramScratch == nil {
		k.gramScratch = make([]hermitianGramScratch, k.engine.Count())
	}
	k.engine.Run(len(g.taskStart)-1, g.job)
}

func (g *hermitianGram) runTask(worker, task int) {
	engine, s := g.kernel.engine.Worker(worker), &g.kernel.gramScratch[worker]
	switch from, to := g.taskStart[task], g.taskStart[task+1]; {
	case engine.Cancelled():
	case g.rows[from].whole:
		g.addWhole(from, engine, s)
	default:
		g.addSampled(from, to, engine, s)
	}
}

// factors returns the wide U[:,S] and the regular (AV)[S,:], where S is the
// support of A, for each A of rows: the first side by side, the second stacked.
func (g *hermitianGram) factors(rows []hermitianRow, s *hermitianGramScratch) (left, right dense.Matrix) {
	m := g.kernel.shape
	n, w := m.order, int32(m.width)
	s.columns = s.columns[:0]
	for _, r := range rows {
		for _, i := range r.support {
			for part := range w {
				s.columns = append(s.columns, w*i+part)
			}
		}
	}
	depth := len(s.columns)
	s.left, s.right = resized(s.left, n*depth), resized(s.right, depth*g.v.Cols)
	left, right = dense.View(n, depth, s.left), dense.View(depth, g.v.Cols, s.right)
	for i := range n {
		out, row := left.Row(i), g.u.Row(i)
		for at, j := range s.columns {
			out[at] = row[j]
		}
	}
	at := 0
	for _, r := range rows {
		terms := r.terms
		for _, i := range r.support {
			s.values, s.columns = s.values[:0], s.columns[:0]
			for ; len(terms) > 0 && terms[0].row == i; terms = terms[1:] {
				s.values, s.columns = append(s.values, terms[0].value), append(s.columns, terms[0].col)
			}
			block := m.block(right, at, at+1, 0)
			dense.Combine(block.Row(0), s.values, s.columns, g.v)
			expandRow(block, block.Row(0))
			at++
		}
	}
	return left, right
}

// add belongs to one task for each pair of rows, so it needs no lock.
func (g *hermitianGram) add(i, j int, value float64) {
	a, b := g.rows[i].slot, g.rows[j].slot
	g.out.Data[min(a, b)*g.out.Stride+max(a, b)] += value
}

func (g *hermitianGram) addWhole(i int, engine *dense.Engine, s *hermitianGramScratch) {
	left, right := g.factors(g.rows[i:i+1], s)
	s.product = resized(s.product, left.Rows*right.Cols)
	engine.Gemm(dense.NoTrans, dense.NoTrans, 1, left, right, 0, dense.View(left.Rows, right.Cols, s.product))
	for j := i; j < len(g.rows); j++ {
		sum := 0.0
		for _, e := range g.rows[j].terms {
			sum += e.value * s.product[int(e.row)*right.Cols+int(e.col)]
		}
		g.add(i, j, sum)
	}
}

// addSampled lets each term of a later row meet the whole batch in one vector
// operation, and only then sums over the depth of each product.
func (g *hermitianGram) addSampled(from, to int, engine *dense.Engine, s *hermitianGramScratch) {
	left, right := g.factors(g.rows[from:to], s)
	depth, w := left.Cols, g.kernel.shape.width
	s.product, s.sums = resized(s.product, right.Cols*depth), resized(s.sums, depth)
	engine.Transpose(dense.View(right.Cols, depth, s.product), right)
	for j := from; j < len(g.rows); j++ {
		sums := s.sums
		clear(sums)
		for _, e := range g.rows[j].terms {
			dense.MulAdd(sums, e.value, left.Data[int(e.row)*depth:][:depth], s.product[int(e.col)*depth:][:depth])
		}
		for i := from; i < min(to, j+1); i++ {
			own, sum := w*len(g.rows[i].support), 0.0
			for _, v := range sums[:own] {
				sum += v
			}
			g.add(i, j, sum)
			sums = sums[own:]
		}
	}
}
