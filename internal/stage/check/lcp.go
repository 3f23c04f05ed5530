package check

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

type complementarity struct{ *problem.LCP }

// errors works with x and s over the units that |M| = |q| = 1 gives them, which
// keeps their product in range.
func (c complementarity) errors(solution problem.Solution, w jordan.Workers) Errors {
	n, dim := len(c.Q), c.Cone.Dim()
	x, image, s := make([]float64, n), make([]float64, n), make([]float64, dim)
	c.Apply(image, solution.X)
	linear := 0.0
	for i, q := range c.Q {
		x[i] = solution.X[i] / c.QSize * c.MSize
		image[i] = (image[i] + q) / c.QSize
		linear += x[i] * (q / c.QSize)
	}
	copy(s, image)
	for i, v := range solution.S {
		s[i] = v / c.QSize
	}
	gap := max(math.Abs(dense.Dot(x, image)), math.Abs(dense.Dot(x[:dim], s)))
	dense.Axpy(-1, s, image[:dim])
	rows, outsideCone := c.rowScales(solution.X), gauge(c.Cone, w)
	return Errors{
		Primal: max(blockNorm(c.Cone, image), rows.worst(image, 0)),
		Cone: max(outsideCone(x[:dim])/min(1+dense.MaxAbs(x), rowAllowance*rows.unit+termShare*dense.MaxAbs(x)),
			rows.outside(outsideCone, s, 1)+unresolved(c.Cone, s, nil)),
		Gap: gap / (min(1, rowAllowance*rows.constant*rows.unit) + math.Abs(linear)),
	}
}

// rowScales returns the scales of the rows at x, in the units of errors.
func (c complementarity) rowScales(x []float64) *rowScales {
	r := newRowScales(c.Cone, c.Q, 1)
	if c.M != nil {
		r.addRows(c.M, x, 1)
	}
	size := dense.MaxAbs(x)
	for k := range r.parts {
		p := &r.parts[k]
		if c.M == nil {
			p.gain = dense.MaxAbs(p.Of(c.RowSizes))
			p.terms = p.gain * size
		}
		p.constant, p.gain, p.terms = p.constant/c.QSize, p.gain/c.MSize, p.terms/c.QSize
	}
	r.calibrate(sample{}, 1, 1)
	return r
}

// infeasible measures in equilibrated units, or else a problem whose solution
// is large only because one row is small would pass for infeasible.
func (c complementarity) infeasible(ray problem.Solution, w jordan.Workers) float64 {
	n, dim := len(c.Q), c.Cone.Dim()
	u, image := problem.Normalised(ray.X), make([]float64, n)
	if u == nil {
		return math.Inf(1)
	}
	moveInside(c.Cone, u[:dim], w)
	c.Transpose(image, u, dense.EngineOf(w))
	var rows, columns []float64
	if c.M == nil {
		rows, columns = slices.Clone(c.RowSizes), slices.Repeat([]float64{1}, n)
		invertSizes(c.Cone, rows)
	} else {
		rows, columns = balance(c.M, c.Cone, c.Cone)
	}
	margin, unit := certainSum(c.Q, u, -1), 0.0
	for i, q := range c.Q {
		image[i] *= -columns[i]
		unit = max(unit, math.Abs(q)*rows[i])
	}
	return rayError(max(outside(c.Cone, image[:dim], w), dense.MaxAbs(image[dim:])), unit, margin)
}

func (complementarity) dualInfeasible(problem.Solution, jordan.Workers) float64 { return math.Inf(1) }
