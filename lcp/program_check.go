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
	if len(s.Slack) == 0 {
		s.Slack = p.slackAt(s.X)
	}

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
		Primal: p.rowResidual(s) / p.bSize,
		Dual:   norm(costs) / cSize,
		Cone:   max(bounds.outside, bounds.wrongSign/cSize, p.coneError(s, cSize, w)),
		Gap: max(math.Abs(primal-dual), math.Abs(complementarity)) /
			(p.objectiveUnit() + math.Abs(primal) + math.Abs(dual)),
	}
}

func (p *program) slackAt(x []float64) []float64 {
	slack := make([]float64, p.RowCone.Dim())
	p.a.MulRows(slack, 0, len(slack), x)
	dense.Axpy(-1, p.B[:len(slack)], slack)
	return slack
}

// rowResidual returns ‖Ax − b − slack‖. It works in pieces, since the last check
// of a large program comes when its memory is at the peak.
func (p *program) rowResidual(s Solution) (total float64) {
	buffer := make([]float64, min(len(p.B), 4096))
	for from := 0; from < len(p.B); from += len(buffer) {
		to := min(from+len(buffer), len(p.B))
		rows, slack := buffer[:to-from], s.Slack[min(from, len(s.Slack)):min(to, len(s.Slack))]
		p.a.MulRows(rows, from, to, s.X)
		dense.Axpy(-1, p.B[from:to], rows)
		dense.Axpy(-1, slack, rows[:len(slack)])
		total = math.Hypot(total, norm(rows))
	}
	return total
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
	columnSizes := make([]float64, dim)
	for k, j := range p.a.Index {
		if int(j) < dim {
			columnSizes[j] = max(columnSizes[j], math.Abs(p.a.Value[k]))
		}
	}
	columnSize := func(at span) float64 { return dense.MaxAbs(at.of(columnSizes)) }
	rowSize := func(at span) float64 { return dense.MaxAbs(p.a.Value[p.a.Start[at.from]:p.a.Start[at.to]]) }
	outsideCone, outsideRowCone := gauge(p.Cone, w), gauge(p.RowCone, w)
	x, y, costs := p.withoutScalars(s.X), s.Y[:rowDim], p.withoutScalars(s.S)
	primal := max(outsideCone(x)*p.aSize+unresolved(p.Cone, x, columnSize),
		outsideRowCone(s.Slack)+unresolved(p.RowCone, s.Slack, nil))
	dual := max(outsideRowCone(y)*p.aSize+unresolved(p.RowCone, y, rowSize),
		outsideCone(costs)+unresolved(p.Cone, costs, nil))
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
