package lcp

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// errors works with x and s over the units that |M| = |q| = 1 gives them, which
// keeps their product in range.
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
	rows, outsideCone := c.ruler(solution.X), gauge(c.cone, w)
	return Errors{
		Primal: max(blockNorm(c.cone, image), rows.worst(image, 0)),
		Cone: max(outsideCone(x[:dim])/min(1+dense.MaxAbs(x), leeway*rows.unit+termShare*dense.MaxAbs(x)),
			rows.outside(outsideCone, s, 1)+unresolved(c.cone, s, nil)),
		Gap: gap / (min(1, leeway*rows.constant*rows.unit) + math.Abs(linear)),
	}
}

// ruler returns the scales of the rows at x, in the units of errors.
func (c *complementarity) ruler(x []float64) *ruler {
	r := newRuler(c.cone, c.q, 1)
	if c.m != nil {
		r.addRows(c.m, x, 1)
	}
	size := dense.MaxAbs(x)
	for k := range r.parts {
		p := &r.parts[k]
		if c.m == nil {
			p.gain = dense.MaxAbs(p.of(c.rowSizes))
			p.terms = p.gain * size
		}
		p.constant, p.gain, p.terms = p.constant/c.qSize, p.gain/c.mSize, p.terms/c.qSize
	}
	r.calibrate(sample{}, 1, 1)
	return r
}

// infeasible measures in equilibrated units, or else a problem whose solution
// is large only because one row is small would pass for infeasible.
func (c *complementarity) infeasible(ray Solution, w jordan.Workers) float64 {
	n, dim := len(c.q), c.cone.Dim()
	u, image := normalised(ray.X, n), make([]float64, n)
	if u == nil {
		return math.Inf(1)
	}
	moveInside(c.cone, u[:dim], w)
	c.transpose(image, u, dense.EngineOf(w))
	var rows, columns []float64
	if c.m == nil {
		rows, columns = slices.Clone(c.rowSizes), slices.Repeat([]float64{1}, n)
		invertSizes(c.cone, rows)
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
