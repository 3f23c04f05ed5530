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
	job    func(worker, task int)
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
	left, right, product, values []float64
	columns                      []int32
}

const hermitianRowsPerTask = 16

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
	n, w, later := float64(m.order), float64(m.width), 0.0
	for i := len(g.rows) - 1; i >= 0; i-- {
		r := &g.rows[i]
		later += float64(len(r.terms))
		depth := w * float64(len(r.support))
		r.whole = costFlop*2*w*n*n*(depth+8) < costIndexed*(w*n*depth+later*min(1+0.5*depth, 4+0.1*depth))
	}
	g.job = g.runTask
	return g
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
	k.engine.Run((len(g.rows)+hermitianRowsPerTask-1)/hermitianRowsPerTask, g.job)
}

func (g *hermitianGram) runTask(worker, task int) {
	engine, s := g.kernel.engine.Worker(worker), &g.kernel.gramScratch[worker]
	for i := task * hermitianRowsPerTask; i < min(len(g.rows), (task+1)*hermitianRowsPerTask) && !engine.Cancelled(); i++ {
		if g.rows[i].whole {
			g.addWhole(g.rows[i:], engine, s)
		} else {
			g.addSampled(g.rows[i:], engine, s)
		}
	}
}

// factors returns the wide U[:,S] and the regular (AV)[S,:], for the support S of A.
func (g *hermitianGram) factors(r *hermitianRow, s *hermitianGramScratch) (left, right dense.Matrix) {
	m := g.kernel.shape
	n, w, depth := m.order, m.width, m.width*len(r.support)
	s.left, s.right = resized(s.left, n*depth), resized(s.right, depth*w*n)
	left, right = dense.View(n, depth, s.left), dense.View(depth, w*n, s.right)
	terms := r.terms
	for at, i := range r.support {
		// Column i of U is the conjugate of its row i.
		for j, row := 0, g.u.Row(int(i)); j < n; j++ {
			conjugate(left.Data[j*depth+w*at:][:w], row[w*j:])
		}
		s.values, s.columns = s.values[:0], s.columns[:0]
		for ; len(terms) > 0 && terms[0].row == i; terms = terms[1:] {
			s.values, s.columns = append(s.values, terms[0].value), append(s.columns, terms[0].col)
		}
		block := m.block(right, at, at+1, 0)
		dense.Combine(block.Row(0), s.values, s.columns, g.v)
		expandRow(block, block.Row(0))
	}
	return left, right
}

// add belongs to one task for each pair of slots, so it needs no lock.
func (g *hermitianGram) add(a, b int, value float64) {
	g.out.Data[min(a, b)*g.out.Stride+max(a, b)] += value
}

// addWhole pairs the first of rows with them all.
func (g *hermitianGram) addWhole(rows []hermitianRow, engine *dense.Engine, s *hermitianGramScratch) {
	left, right := g.factors(&rows[0], s)
	s.product = resized(s.product, left.Rows*right.Cols)
	engine.Gemm(dense.NoTrans, dense.NoTrans, 1, left, right, 0, dense.View(left.Rows, right.Cols, s.product))
	for j := range rows {
		sum := 0.0
		for _, e := range rows[j].terms {
			sum += e.value * s.product[int(e.row)*right.Cols+int(e.col)]
		}
		g.add(rows[0].slot, rows[j].slot, sum)
	}
}

// addSampled pairs the first of rows with them all.
func (g *hermitianGram) addSampled(rows []hermitianRow, engine *dense.Engine, s *hermitianGramScratch) {
	left, right := g.factors(&rows[0], s)
	depth := left.Cols
	s.product = resized(s.product, right.Cols*depth)
	engine.Transpose(dense.View(right.Cols, depth, s.product), right)
	for j := range rows {
		sum := 0.0
		for _, e := range rows[j].terms {
			sum += e.value * evenDot(left.Data[int(e.row)*depth:][:depth], s.product[int(e.col)*depth:][:depth])
		}
		g.add(rows[0].slot, rows[j].slot, sum)
	}
}

// evenDot is the dot product of vectors of even length, most of them short.
func evenDot(x, y []float64) (sum float64) {
	if len(x) > 8 {
		return dense.Dot(x, y)
	}
	for i := 1; i < len(x); i += 2 {
		sum += x[i-1]*y[i-1] + x[i]*y[i]
	}
	return sum
}
