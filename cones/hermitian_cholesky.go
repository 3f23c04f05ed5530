package cones

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

func (k *hermitianKernel) NewFactor() jordan.Factor {
	size := k.shape.width * k.shape.order
	return &hermitianCholesky{k, dense.New(size, size)}
}

// hermitianCholesky holds X = UᴴU, and g maps Y to UᴴYU. U has a real diagonal,
// so its regular form u is a real triangular matrix.
type hermitianCholesky struct {
	*hermitianKernel
	u dense.Matrix
}

// Factorize finds each row of U from those above it. Factoring R(X) as a real
// matrix would cost more, and rounding would leave the factor not quite regular.
func (c *hermitianCholesky) Factorize(x []float64) bool {
	const step = 16
	m, w, work, scratch := c.shape, c.shape.width, c.wide(0), c.wide(1).Data
	m.widenUpper(work, x)
	for first := 0; first < m.order && !c.engine.Cancelled(); first += step {
		last := min(first+step, m.order)
		c.engine.Gemm(dense.Trans, dense.NoTrans, -1, c.conjugates(scratch, 0, first, first, last),
			m.block(c.u, 0, first, first), 1, work.Slice(first, last, w*first, work.Cols))
		for i := first; i < last; i++ {
			row := work.Row(i)[w*i:]
			c.engine.Gemv(dense.Trans, -1, m.block(c.u, first, i, i), c.conjugates(scratch, first, i, i, i+1).Data, 1, row)
			if !(row[0] > 0 && row[0] <= math.MaxFloat64) {
				return false
			}
			pivot := math.Sqrt(row[0])
			dense.ScaleTo(row, 1/pivot, row)
			clear(row[:w])
			row[0] = pivot
			expandRow(m.block(c.u, i, i+1, i), row)
		}
	}
	return !c.engine.Cancelled()
}

// conjugates returns the transposed wide form of U[i0:i1, j0:j1]ᴴ, in memory.
func (c *hermitianCholesky) conjugates(memory []float64, i0, i1, j0, j1 int) dense.Matrix {
	w := c.shape.width
	out, at := dense.View(w*(i1-i0), j1-j0, memory), 0
	for i := w * i0; i < w*i1; i++ {
		row := c.u.Row(i)
		for j := j0; j < j1; j++ {
			memory[at] = row[w*j]
			at++
		}
	}
	return out
}

// congruence returns TᴴYT, where op multiplies by T from the right.
func (c *hermitianCholesky) congruence(op triangularOp, t dense.Op, y []float64) dense.Matrix {
	half, whole := c.shape.widen(c.wide(1), y), c.wide(0)
	op(c.engine, dense.Right, t, c.u, half)
	c.shape.adjoint(whole, half)
	op(c.engine, dense.Right, t, c.u, whole)
	return whole
}

func (c *hermitianCholesky) Apply(dst, y []float64) {
	c.shape.packWideMean(dst, c.congruence((*dense.Engine).Trmm, dense.NoTrans, y))
}

func (c *hermitianCholesky) ApplyT(dst, y []float64) {
	c.shape.packWideMean(dst, c.congruence((*dense.Engine).Trmm, dense.Trans, y))
}

func (c *hermitianCholesky) Solve(dst, y []float64) {
	c.shape.packWideMean(dst, c.congruence((*dense.Engine).Trsm, dense.NoTrans, y))
}

func (c *hermitianCholesky) SolveT(dst, y []float64) {
	c.shape.packWideMean(dst, c.congruence((*dense.Engine).Trsm, dense.Trans, y))
}

// Inverse forms V = U⁻¹ and then the upper triangle of VVᴴ.
func (c *hermitianCholesky) Inverse(dst []float64) {
	m, v := c.shape, c.wide(0)
	v.Zero()
	for i := range m.order {
		v.Row(i)[m.width*i] = 1
	}
	for i := 0; i < m.order; i += panelRows {
		c.engine.Trsm(dense.Right, dense.NoTrans, m.block(c.u, i, m.order, i), m.panel(v, i, i))
	}
	regular := c.expand(v)
	for i := 0; i < m.order; i += panelRows {
		c.engine.Trmm(dense.Right, dense.Trans, m.block(regular, i, m.order, i), m.panel(v, i, i))
	}
	m.packWideUpper(dst, v)
}

func (c *hermitianCholesky) LogDet() (sum float64) {
	for i := 0; i < c.u.Rows; i += c.shape.width {
		sum += 2 * math.Log(c.u.Row(i)[i])
	}
	return sum
}

func (c *hermitianCholesky) Least(d []float64, slack float64) float64 {
	if slack > 0 && c.u.Rows >= leastLanczosOrder {
		if value, ok := c.estimateLeast(d, slack); ok {
			return value
		}
	}
	scaled := c.congruence((*dense.Engine).Trsm, dense.NoTrans, d)
	c.shape.adjoint(scaled, scaled)
	c.values = resized(c.values, c.shape.order)
	c.eigen(scaled, c.values, dense.Matrix{})
	return slices.Min(c.values)
}

// estimateLeast iterates on the regular forms, which have the same eigenvalues.
func (c *hermitianCholesky) estimateLeast(d []float64, slack float64) (float64, bool) {
	if c.gatherSparse(d) {
		return c.lanczos.leastOver(c.engine, c.u, c.sparse.mulVec, slack)
	}
	c.shape.widenUpper(c.wide(0), d)
	upper := c.expand(c.wide(0))
	return c.lanczos.leastOver(c.engine, c.u, func(dst, x []float64) { c.engine.Symv(upper, x, dst) }, slack)
}
