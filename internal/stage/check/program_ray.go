package check

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

func (p program) infeasible(ray problem.Solution, w jordan.Workers) float64 {
	y := problem.Normalised(ray.Y)
	if y == nil {
		return math.Inf(1)
	}
	moveInside(p.RowCone, y[:p.RowCone.Dim()], w)
	costs := make([]float64, len(p.C))
	p.A.AddMulVecT(costs, -1, y)
	rows, columns := balance(p.A, p.RowCone, p.Cone)
	unit := 0.0
	for i, b := range p.B {
		unit = max(unit, math.Abs(b)*rows[i])
	}
	forced := make([]float64, len(p.C))
	for _, v := range p.Scalars {
		forced[v.Index] = v.NearestZero()
		unit = max(unit, math.Abs(forced[v.Index])/columns[v.Index])
	}
	margin, violation := certainSum(p.B, y, 1), 0.0
	// A cost that is only the rounding of 0 must not gain from a large bound.
	p.A.Each(func(i, j int, v float64) { margin -= sumRounding * math.Abs(y[i]*v*forced[j]) })
	for _, v := range p.Scalars {
		cost := costs[v.Index]
		bound := v.PressedBy(cost)
		// A far bound would turn rounding in the cost into a loss of margin.
		if far := math.Abs(bound) > farBound*unit*columns[v.Index]; far && !(cost*bound > 0 && problem.IsFinite(bound)) {
			violation = max(violation, math.Abs(cost)*columns[v.Index])
			continue
		}
		margin += cost*bound - sumRounding*math.Abs(cost*bound)
	}
	for j := range costs {
		costs[j] *= columns[j]
	}
	return rayError(max(violation, outside(p.Cone, p.withoutScalars(costs), w)), cmp.Or(unit, 1), margin)
}

// farBound is the size, in units of x, from which a proof does not lean on a bound.
const farBound = 1e8

func (p program) dualInfeasible(ray problem.Solution, w jordan.Workers) float64 {
	x := problem.Normalised(ray.X)
	if x == nil {
		return math.Inf(1)
	}
	moveInside(p.Cone, x[:p.Cone.Dim()], w)
	for _, v := range p.Scalars {
		if problem.IsFinite(v.PressedBy(-x[v.Index])) {
			x[v.Index] = 0
		}
	}
	// The multipliers of the rows and the variables under Q are the dual's unknowns.
	n, m, rowDim := len(p.C), len(p.B), p.RowCone.Dim()
	dual := csr.Build(n, m+n, func(add func(i, j int, v float64)) {
		p.A.Each(func(i, j int, v float64) { add(j, i, v*p.CSize/p.ASize) })
		p.Q.Each(func(i, j int, v float64) { add(i, m+j, v*p.BSize/p.ASize) })
	})
	rows, columns := balance(dual, p.Cone, p.RowCone)
	image, unit := make([]float64, m+n), 0.0
	dual.AddMulVecT(image, 1, x)
	for i := range image {
		image[i] *= columns[i]
	}
	for j, c := range p.C {
		unit = max(unit, math.Abs(c)*rows[j])
	}
	violation := max(outside(p.RowCone, image[:rowDim], w), dense.MaxAbs(image[rowDim:]))
	return rayError(violation, unit, certainSum(p.C, x, -1))
}
