package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// errors works on the problem scaled so that the largest entries of M and q are 1.
func (c *complementarity) errors(solution Solution, w jordan.Workers) Errors {
	n, dim := len(c.q), c.cone.Dim()
	if len(solution.X) != n {
		return unmeasured()
	}
	x, image, s := make([]float64, n), make([]float64, n), make([]float64, dim)
	c.apply(image, solution.X)
	linear := 0.0
	for i, q := range c.q {
		x[i] = solution.X[i] / c.qSize * c.mSize
		image[i] = (image[i] + q) / c.qSize
		linear += x[i] * (q / c.qSize)
	}
	copy(s, image)
	for i, v := range solution.S {
		s[i] = v / c.qSize
	}
	gap := max(math.Abs(dense.Dot(x, image)), math.Abs(dense.Dot(x[:dim], s)))
	dense.Axpy(-1, s, image[:dim])
	return Errors{
		Primal: blockNorm(c.cone, image),
		Cone: max(outside(c.cone, x[:dim], w)/(1+dense.MaxAbs(x)),
			outside(c.cone, s, w)+unresolved(c.cone, s, nil)),
		Gap: gap / (1 + math.Abs(linear)),
	}
}

// infeasible measures in equilibrated units, or else a problem whose solution
// is large only because one row is small would pass for infeasible.
func (c *complementarity) infeasible(ray Solution, w jordan.Workers) float64 {
	n, dim := len(c.q), c.cone.Dim()
	size := dense.MaxAbs(ray.X)
	if len(ray.X) != n || !(size > 0) {
		return math.Inf(1)
	}
	u, image := make([]float64, n), make([]float64, n)
	for i, v := range ray.X {
		u[i] = v / size
	}
	moveInside(c.cone, u[:dim], w)
	c.transposed(image, u)
	rows, columns := make([]float64, n), make([]float64, n)
	if c.m == nil {
		fill(rows, 1)
		fill(columns, 1/c.mSize)
	} else {
		rows, columns = balance(c.m, c.cone, c.cone)
	}
	margin, unit := certainSum(c.q, u, -1), 0.0
	for i, q := range c.q {
		image[i] *= -columns[i]
		unit = max(unit, math.Abs(q)*rows[i])
	}
	return rayError(max(outside(c.cone, image[:dim], w), dense.MaxAbs(image[dim:])), unit, margin)
}

func (*complementarity) dualInfeasible(Solution, jordan.Workers) float64 { return math.Inf(1) }
