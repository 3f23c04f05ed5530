package lcp

import (
	"math"

	"github.com/symcone/symcone/internal/csr"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

func (p *program) infeasible(ray Solution, w jordan.Workers) float64 {
	y := normalised(ray.Y, len(p.B))
	if y == nil {
		return math.Inf(1)
	}
	moveInside(p.RowCone, y[:p.RowCone.Dim()], w)
	costs := make([]float64, len(p.C))
	p.a.AddMulVecT(costs, -1, y)
	rows, columns := balance(p.a, p.RowCone, p.Cone)
	unit := 0.0
	for i, b := range p.B {
		unit = max(unit, math.Abs(b)*rows[i])
	}
	forced := make([]float64, len(p.C))
	for _, v := range p.scalars {
		forced[v.index] = v.nearestZero()
		unit = max(unit, math.Abs(forced[v.index])/columns[v.index])
	}
	margin, violation := certainSum(p.B, y, 1), 0.0
	// A cost that is only the rounding of 0 must not gain from a large bound.
	p.a.Each(func(i, j int, v float64) { margin -= marginDoubt * math.Abs(y[i]*v*forced[j]) })
	for _, v := range p.scalars {
		cost := costs[v.index]
		bound := v.pressedBy(cost)
		// A far bound would turn rounding in the cost into a loss of margin.
		if far := math.Abs(bound) > farBound*unit*columns[v.index]; far && !(cost*bound > 0 && isFinite(bound)) {
			violation = max(violation, math.Abs(cost)*columns[v.index])
			continue
		}
		margin += cost*bound - marginDoubt*math.Abs(cost*bound)
	}
	for j := range costs {
		costs[j] *= columns[j]
	}
	return rayError(max(violation, outside(p.Cone, p.withoutScalars(costs), w)), orOne(unit), margin)
}

// farBound is the size, in units of x, from which a proof does not lean on a bound.
const farBound = 1e8

func (p *program) dualInfeasible(ray Solution, w jordan.Workers) float64 {
	x := normalised(ray.X, len(p.C))
	if x == nil {
		return math.Inf(1)
	}
	moveInside(p.Cone, x[:p.Cone.Dim()], w)
	for _, v := range p.scalars {
		if isFinite(v.pressedBy(-x[v.index])) {
			x[v.index] = 0
		}
	}
	// The multipliers of the rows and the variables under Q are the dual's unknowns.
	n, m, rowDim := len(p.C), len(p.B), p.RowCone.Dim()
	dual := csr.Build(n, m+n, func(add func(i, j int, v float64)) {
		p.a.Each(func(i, j int, v float64) { add(j, i, v*p.cSize/p.aSize) })
		p.q.Each(func(i, j int, v float64) { add(i, m+j, v*p.bSize/p.aSize) })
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
