package chordal

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
)

// The arithmetic is on real matrices in which each number stands as its matrix of
// multiplication from the left. They have the same eigenvalues.

// submatrix returns that of x on the nodes, with shift added to its diagonal. Entries
// outside the pattern are 0, and so are those between nodes from number own on.
func (p *Pattern) submatrix(x []float64, nodes []int32, own int, shift float64) dense.Matrix {
	w := p.Width()
	m := dense.New(w*len(nodes), w*len(nodes))
	for a, i := range nodes[:own] {
		for part := range w {
			m.Row(a*w + part)[a*w+part] = x[p.diagonal(int(i))] + shift
		}
		for b := a + 1; b < len(nodes); b++ {
			row, column := a, b
			if i > nodes[b] {
				row, column = b, a
			}
			at := p.Index(int(nodes[row]), int(nodes[column]))
			for unit := 0; unit < w && at >= 0; unit++ {
				for part, sign := range p.units[unit] {
					r, c, v := row*w+(unit^part), column*w+part, sign*x[at+unit]/math.Sqrt2
					m.Row(r)[c], m.Row(c)[r] = v, v
				}
			}
		}
	}
	return m
}

// FromCompletable returns the least δ ≥ 0 for which x + δI has a semidefinite completion.
func (p *Pattern) FromCompletable(x []float64, e *dense.Engine) (distance float64) {
	for _, c := range p.Cliques {
		if e.Cancelled() {
			return math.Inf(1)
		}
		if !e.Cholesky(p.submatrix(x, c.Nodes, len(c.Nodes), distance)) {
			distance = max(distance, -e.LeastEigenvalue(p.submatrix(x, c.Nodes, len(c.Nodes), 0)))
		}
	}
	return distance
}

// FromSemidefinite returns a δ ≥ 0 for which s + δI is definite. It is within a tenth
// of the least, or at the level of rounding, or infinite if s is near overflow.
func (p *Pattern) FromSemidefinite(s []float64, e *dense.Engine) float64 {
	const rounding, within, leastNormal = 0x1p-56, 1.1, 0x1p-1022
	if p.eliminate(&p.Tree, s, 0, e, nil) {
		return 0
	}
	size := dense.MaxAbs(s)
	low, high := max(rounding*size, leastNormal), 2*size*float64(p.Width()*p.Rank())
	for high > within*low && !math.IsInf(high, 1) { // a geometric mean never leaves 0 or infinity
		if middle := math.Sqrt(low) * math.Sqrt(high); p.eliminate(&p.Tree, s, middle, e, nil) {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// Split writes s, moved into the cone along I if need be, as a sum of semidefinite
// matrices on the cliques of t. It passes each coordinate of each, by its entry in the clique.
func (p *Pattern) Split(t *Tree, s []float64, e *dense.Engine, set func(clique, a, b, part int, v float64)) {
	w := p.Width()
	p.eliminate(t, s, 2*p.FromSemidefinite(s, e), e, func(k int, nodes []int32, rows dense.Matrix) {
		term := dense.New(rows.Cols, rows.Cols)
		e.Gemm(dense.Trans, dense.NoTrans, 1, rows, rows, 0, term)
		for row, i := range nodes {
			a, _ := t.Cliques[k].Find(int(i))
			set(k, a, a, 0, term.Row(row * w)[row*w])
			for column, j := range nodes {
				b, _ := t.Cliques[k].Find(int(j))
				for part := 0; part < w && a < b; part++ {
					set(k, a, b, part, math.Sqrt2*term.Row(row*w + part)[column*w])
				}
			}
		}
	})
}

// eliminate is the multifrontal Cholesky factorisation of s + shift·I, and reports whether
// that is definite. visit, unless it is nil, sees the rows of the factor that each clique owns.
func (p *Pattern) eliminate(t *Tree, s []float64, shift float64, e *dense.Engine, visit func(k int, nodes []int32, rows dense.Matrix)) bool {
	type update struct {
		nodes []int32
		upper dense.Matrix
	}
	w, place, updates := p.Width(), make([]int, p.Rank()), make([][]update, len(t.Cliques))
	for k, c := range t.Cliques {
		nodes, own := t.parted(k)
		front := p.submatrix(s, nodes, own, shift)
		for a, i := range nodes {
			place[i] = a * w
		}
		for _, u := range updates[k] {
			for r := range u.upper.Rows {
				for c, v := range u.upper.Row(r)[r:] {
					i, j := place[u.nodes[r/w]]+r%w, place[u.nodes[(r+c)/w]]+(r+c)%w
					front.Row(min(i, j))[max(i, j)] += v
				}
			}
		}
		n, all := own*w, front.Rows
		top := front.Slice(0, n, 0, n)
		if updates[k] = nil; !e.Cholesky(top) {
			return false
		}
		if n < all {
			corner, rest := front.Slice(0, n, n, all), front.Slice(n, all, n, all)
			e.Trsm(dense.Left, dense.Trans, top, corner)
			e.Syrk(dense.Trans, -1, corner, 1, rest)
			updates[c.Parent] = append(updates[c.Parent], update{nodes[own:], rest})
		}
		if visit != nil {
			clearBelow(top)
			visit(k, nodes, front.Slice(0, n, 0, all))
		}
	}
	return true
}

func clearBelow(m dense.Matrix) {
	for i := range m.Rows {
		clear(m.Row(i)[:i])
	}
}
