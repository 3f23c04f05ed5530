package cones

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/sparse"
	"github.com/symcone/symcone/jordan"
)

// A thin factor is tried from this order, for a matrix with at most one entry
// in thinMatrix, and kept if it has at most one in thinFactor. Past that, solving
// with it is slower than a dense product with the inverse.
const leastThinOrder, thinMatrix, thinFactor = 100, 20, 6

// cholesky holds X = UᵀU, and g maps Y to UᵀYU. Where X has a thin factor, the
// operations of an HKM step use that, and U is found only if another needs it.
type cholesky struct {
	*symmetricKernel
	u      dense.Matrix
	uKnown bool

	thin    *sparse.Thin
	isThin  bool
	entries []sparse.Entry
	// tooFull is the least count of entries whose factor was not thin.
	tooFull  int
	solveJob func(worker, task int)
}

func (k *symmetricKernel) NewFactor() jordan.Factor {
	c := &cholesky{symmetricKernel: k, tooFull: math.MaxInt}
	c.solveJob = c.solveColumns
	return c
}

func (c *cholesky) Factorize(x []float64) bool {
	if c.isThin, c.uKnown = c.loadThin(x), false; c.isThin {
		return c.thin.Factor()
	}
	c.unpackUpper(c.storage(), x)
	c.uKnown = true
	return c.engine.Cholesky(c.u)
}

func (c *cholesky) storage() dense.Matrix {
	if c.u.Rows == 0 {
		c.u = dense.New(c.order, c.order)
	}
	return c.u
}

func (c *cholesky) loadThin(x []float64) bool {
	if c.order < leastThinOrder || !c.sparse.gatherUpper(c.order, x, min(len(x)/thinMatrix, c.tooFull-1)) {
		return false
	}
	c.entries = c.entries[:0]
	for _, e := range c.sparse.upper {
		c.entries = append(c.entries, sparse.Entry{Row: e.row, Col: e.col, Value: e.value})
	}
	if c.thin != nil && c.thin.Load(c.entries) {
		return true
	}
	if c.thin = sparse.NewThin(c.engine, c.order, c.entries, len(x)/thinFactor); c.thin == nil {
		c.tooFull = len(c.entries)
		return false
	}
	return c.thin.Load(c.entries)
}

// upper returns U.
func (c *cholesky) upper() dense.Matrix {
	if !c.uKnown {
		c.storage().Zero()
		for _, e := range c.entries {
			c.u.Row(int(e.Row))[e.Col] = e.Value
		}
		// At the very boundary another order of elimination may fail.
		if c.uKnown = true; !c.engine.Cholesky(c.u) {
			c.u.Data[0] = math.NaN()
		}
	}
	return c.u
}

type triangularOp func(*dense.Engine, dense.Side, dense.Op, dense.Matrix, dense.Matrix)

// congruence applies op by U on both sides of y, transposed on the left if left says so.
func (c *cholesky) congruence(op triangularOp, left dense.Op, y []float64) dense.Matrix {
	m, u := c.unpack(0, y), c.upper()
	op(c.engine, dense.Left, left, u, m)
	op(c.engine, dense.Right, !left, u, m)
	return m
}

func (c *cholesky) Apply(dst, y []float64) {
	c.packSymmetricPart(dst, c.congruence((*dense.Engine).Trmm, dense.Trans, y))
}

func (c *cholesky) ApplyT(dst, y []float64) {
	c.packSymmetricPart(dst, c.congruence((*dense.Engine).Trmm, dense.NoTrans, y))
}

func (c *cholesky) Solve(dst, y []float64) {
	c.packSymmetricPart(dst, c.congruence((*dense.Engine).Trsm, dense.Trans, y))
}

func (c *cholesky) SolveT(dst, y []float64) {
	c.packSymmetricPart(dst, c.congruence((*dense.Engine).Trsm, dense.NoTrans, y))
}

func (c *cholesky) Inverse(dst []float64) {
	m := c.square(1)
	if c.isThin {
		m.Zero()
		for i := range c.order {
			m.Row(i)[i] = 1
		}
		c.solveThin()
	} else {
		m.CopyFrom(c.u)
		c.engine.CholeskyInverse(m)
	}
	c.packUpper(dst, 1, m)
}

// TripleInverse makes the factor a jordan.Divider.
func (c *cholesky) TripleInverse(dst, u, y []float64) bool {
	if !c.isThin {
		return false
	}
	product := c.multiply(c.square(1), y, c.unpack(0, u), 2)
	c.solveThin()
	c.packSymmetricPart(dst, product)
	return true
}

// columnsPerTask keeps what a task sweeps twice in the second-level cache.
const columnsPerTask = 64

// solveThin multiplies scratch matrix 1 by X⁻¹.
func (c *cholesky) solveThin() { c.engine.Run((c.order+columnsPerTask-1)/columnsPerTask, c.solveJob) }

func (c *cholesky) solveColumns(_, task int) {
	if !c.engine.Cancelled() {
		c.thin.SolveRows(c.squares[1].Slice(0, c.order, task*columnsPerTask, min(c.order, (task+1)*columnsPerTask)))
	}
}

func (c *cholesky) LogDet() (sum float64) {
	if c.isThin {
		return c.thin.LogDet()
	}
	for i := range c.order {
		sum += 2 * math.Log(c.u.Row(i)[i])
	}
	return sum
}

func (c *cholesky) Least(d []float64, slack float64) float64 {
	if slack > 0 && c.order >= leastLanczosOrder {
		if value, ok := c.estimateLeast(d, slack); ok {
			return value
		}
	}
	return c.engine.LeastEigenvalue(c.congruence((*dense.Engine).Trsm, dense.Trans, d))
}

// LeastBelow is the lesser of Least and bound. Most often that is the bound, which a
// factorisation shows more cheaply than an eigenvalue.
func (c *cholesky) LeastBelow(d []float64, slack, bound float64) float64 {
	if c.order >= leastLanczosOrder || !(bound < math.Inf(1)) {
		return min(bound, c.Least(d, slack))
	}
	m, shifted := c.congruence((*dense.Engine).Trsm, dense.Trans, d), c.square(1)
	shifted.CopyFrom(m)
	for i := range c.order {
		shifted.Data[i*shifted.Stride+i] -= bound
	}
	if c.engine.Cholesky(shifted) {
		return bound
	}
	return min(bound, c.engine.LeastEigenvalue(m))
}

func (c *cholesky) estimateLeast(d []float64, slack float64) (float64, bool) {
	isSparse := c.gatherSparse(d)
	if !isSparse {
		c.unpackUpper(c.square(0), d)
	}
	multiply := func(dst, x []float64) {
		if isSparse {
			c.sparse.mulVec(dst, x)
		} else {
			c.engine.Symv(c.square(0), x, dst)
		}
	}
	if !c.isThin {
		return c.lanczos.leastOver(c.engine, c.u, multiply, slack)
	}
	return c.lanczos.least(c.engine, c.order, func(dst, x []float64) {
		c.thin.Backward(x)
		multiply(dst, x)
		c.thin.Forward(dst)
	}, slack)
}
