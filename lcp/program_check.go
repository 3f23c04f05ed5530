package lcp

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

func (p *program) errors(s Solution, w jordan.Workers) Errors {
	if len(s.X) != len(p.C) || len(s.Y) != len(p.B) {
		return unmeasured()
	}
	rowDim := p.RowCone.Dim()
	rows := make([]float64, len(p.B))
	p.a.MulVec(rows, s.X)
	dense.Axpy(-1, p.B, rows)
	if len(s.Slack) == 0 {
		s.Slack = slices.Clone(rows[:rowDim])
	}
	dense.Axpy(-1, s.Slack, rows[:rowDim])

	costs := make([]float64, len(p.C))
	p.q.MulVec(costs, s.X)
	energy, cSize := dense.Dot(costs, s.X), max(p.cSize, dense.MaxAbs(costs))
	dense.Axpy(1, p.C, costs)
	p.a.AddMulVecT(costs, -1, s.Y)
	if len(s.S) == 0 {
		s.S = slices.Clone(costs)
	}
	dense.Axpy(-1, s.S, costs)

	bounds := p.measureBounds(s)
	primal := dense.Dot(p.C, s.X) + energy/2
	dual := dense.Dot(p.B, s.Y) - energy/2 + bounds.support
	complementarity := dense.Dot(s.X, s.S) - bounds.support + dense.Dot(s.Y[:rowDim], s.Slack) - bounds.unsupported
	return Errors{
		Primal: norm(rows) / p.bSize,
		Dual:   norm(costs) / cSize,
		Cone:   max(bounds.outside, bounds.wrongSign/cSize, p.coneError(s, cSize, w)),
		Gap: max(math.Abs(primal-dual), math.Abs(complementarity)) /
			(p.objectiveUnit() + math.Abs(primal) + math.Abs(dual)),
	}
}

// objectiveUnit is what a gap is measured against when the optimal value is 0.
func (p *program) objectiveUnit() float64 {
	return p.bSize / p.aSize * p.cSize
}

// boundMeasures sum up the scalar variables.
type boundMeasures struct {
	outside     float64 // the greatest relative violation of a bound
	wrongSign   float64 // the greatest reduced cost that presses on no bound
	support     float64 // what the bounds add to the dual objective
	unsupported float64 // x·s over the reduced costs that press on no bound
}

func (p *program) measureBounds(s Solution) (m boundMeasures) {
	for _, v := range p.scalars {
		x, cost := s.X[v.index], s.S[v.index]
		inside := v.clip(x)
		m.outside = max(m.outside, math.Abs(x-inside)/max(math.Abs(inside), p.bSize/p.aSize))
		if bound := v.pressedBy(cost); isFinite(bound) {
			m.support += cost * bound
		} else {
			m.wrongSign = max(m.wrongSign, math.Abs(cost))
			m.unsupported += cost * x
		}
	}
	return m
}

// pressedBy returns the bound at which cost·x is least.
func (s scalar) pressedBy(cost float64) float64 {
	if cost < 0 {
		return s.upper
	}
	return s.lower
}

func (p *program) coneError(s Solution, cSize float64, w jordan.Workers) float64 {
	dim, rowDim := p.Cone.Dim(), p.RowCone.Dim()
	rowSizes, columnSizes := make([]float64, rowDim), make([]float64, dim)
	p.a.Each(func(i, j int, v float64) {
		if i < rowDim {
			rowSizes[i] = max(rowSizes[i], math.Abs(v))
		}
		if j < dim {
			columnSizes[j] = max(columnSizes[j], math.Abs(v))
		}
	})
	shareMaximum(p.RowCone, rowSizes)
	shareMaximum(p.Cone, columnSizes)
	x, y := p.withoutScalars(s.X), s.Y[:rowDim]
	primal := max(outside(p.Cone, x, w)*p.aSize+unresolved(p.Cone, x, columnSizes),
		outside(p.RowCone, s.Slack, w)+unresolved(p.RowCone, s.Slack, nil))
	costs := p.withoutScalars(s.S)
	dual := max(outside(p.RowCone, y, w)*p.aSize+unresolved(p.RowCone, y, rowSizes),
		outside(p.Cone, costs, w)+unresolved(p.Cone, costs, nil))
	return max(primal/p.bSize, dual/cSize)
}

// withoutScalars returns the part of x in the Cone, with the half-lines, which
// are judged by their bounds, set to pass.
func (p *program) withoutScalars(x []float64) []float64 {
	x = x[:p.Cone.Dim()]
	if len(p.scalars) == 0 || p.scalars[0].index >= len(x) {
		return x
	}
	x = slices.Clone(x)
	for _, v := range p.scalars {
		if v.index < len(x) {
			x[v.index] = 1
		}
	}
	return x
}
