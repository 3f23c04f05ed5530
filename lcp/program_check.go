package lcp

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/jordan"
)

// programCheck is a solution with all its parts, and the scales to judge it on.
type programCheck struct {
	*program
	Solution
	rows, columns *ruler
	// xSize is the unit of x, and costSize that of the reduced costs.
	xSize, costSize float64
}

func (p *program) errors(s Solution, w jordan.Workers) Errors {
	if len(s.X) != len(p.C) || len(s.Y) != len(p.B) {
		return unmeasured()
	}
	if len(s.Slack) == 0 {
		s.Slack = p.slackAt(s.X)
	}
	if len(s.S) == 0 {
		s.S = p.reducedCosts(s.X, s.Y)
	}
	costs := make([]float64, len(p.C))
	c := programCheck{program: p, Solution: s, rows: p.rowRuler(s.X), columns: p.columnRuler(s, costs)}
	p.q.MulVec(costs, s.X)
	energy := dense.Dot(costs, s.X)
	c.xSize, c.costSize = min(p.bSize/p.aSize, leeway*c.rows.unit), max(p.cSize, dense.MaxAbs(costs))
	c.columns.constantSize = c.costSize
	dense.Axpy(1, p.C, costs)
	p.a.AddMulVecT(costs, -1, s.Y)
	dense.Axpy(-1, s.S, costs)

	bounds := c.measureBounds()
	primal := dense.Dot(p.C, s.X) + energy/2
	dual := dense.Dot(p.B, s.Y) - energy/2 + bounds.support
	complementarity := dense.Dot(s.X, s.S) - bounds.support + dense.Dot(s.Y[:len(s.Slack)], s.Slack) - bounds.unsupported
	unit := min(p.objectiveUnit(), leeway*c.columns.constant*c.rows.unit)
	e := Errors{
		Primal: c.rowError(),
		Dual:   max(norm(costs)/c.costSize, c.columns.worst(costs, 0)),
		Gap:    max(math.Abs(primal-dual), math.Abs(complementarity)) / (unit + math.Abs(primal) + math.Abs(dual)),
	}
	e.Cone = max(bounds.outside, bounds.wrongSign, c.coneError(w))
	return e
}

func (p *program) rowRuler(x []float64) *ruler {
	r := newRuler(p.RowCone, p.B, -1)
	r.addRows(p.a, x, 1)
	var bounds sample
	for _, v := range p.scalars {
		bounds.add(math.Abs(v.lower), v.lower < 0)
		bounds.add(math.Abs(v.upper), v.upper > 0)
	}
	if dense.MaxAbs(p.B) == 0 {
		bounds.add(p.bSize/p.aSize, true) // the bounds may all be far
	}
	r.calibrate(bounds, p.aSize, p.bSize)
	return r
}

func (p *program) columnRuler(s Solution, scratch []float64) *ruler {
	r := newRuler(p.Cone, p.C, 1)
	r.addColumns(p.a, s.Y, scratch)
	if len(p.q.Index) > 0 {
		r.addRows(p.q, s.X, 0)
	}
	next := 0
	for _, v := range p.scalars {
		for r.parts[next].from < v.index {
			next++
		}
		r.parts[next].idle = isFinite(v.pressedBy(p.C[v.index]))
	}
	r.calibrate(sample{}, p.aSize, p.cSize)
	return r
}

func (p *program) slackAt(x []float64) []float64 {
	slack := make([]float64, p.RowCone.Dim())
	p.a.MulRows(slack, 0, len(slack), x)
	dense.Axpy(-1, p.B[:len(slack)], slack)
	return slack
}

// rowError measures Ax − b − slack. It works in pieces, since the last check of a
// large program comes when its memory is at the peak.
func (c programCheck) rowError() float64 {
	const pieceLength = 4096
	buffer, total, worst := make([]float64, min(len(c.B), pieceLength)), 0.0, 0.0
	for from := 0; from < len(c.B); from += len(buffer) {
		to := min(from+len(buffer), len(c.B))
		rows, slack := buffer[:to-from], c.Slack[min(from, len(c.Slack)):min(to, len(c.Slack))]
		c.a.MulRows(rows, from, to, c.X)
		dense.Axpy(-1, c.B[from:to], rows)
		dense.Axpy(-1, slack, rows[:len(slack)])
		total, worst = math.Hypot(total, norm(rows)), max(worst, c.rows.worst(rows, from))
	}
	return max(total/c.bSize, worst)
}

// objectiveUnit is the most that a gap is measured against when the optimal value is 0.
func (p *program) objectiveUnit() float64 {
	return p.bSize / p.aSize * p.cSize
}

// boundMeasures sum up the scalar variables.
type boundMeasures struct {
	outside     float64 // the greatest relative violation of a bound
	wrongSign   float64 // the greatest relative reduced cost that presses on no bound
	support     float64 // what the bounds add to the dual objective
	unsupported float64 // x·s over the reduced costs that press on no bound
}

func (c programCheck) measureBounds() (m boundMeasures) {
	for _, v := range c.scalars {
		x, cost := c.X[v.index], c.S[v.index]
		inside := v.clip(x)
		m.outside = max(m.outside, math.Abs(x-inside)/max(math.Abs(inside), c.xSize))
		if bound := v.pressedBy(cost); isFinite(bound) {
			m.support += cost * bound
		} else {
			m.wrongSign = max(m.wrongSign, math.Abs(cost)/c.costSize, c.columns.worst(c.S[v.index:][:1], v.index))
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

func (c programCheck) coneError(w jordan.Workers) float64 {
	outsideCone, outsideRowCone := gauge(c.Cone, w), gauge(c.RowCone, w)
	x, y, costs := c.withoutScalars(c.X), c.Y[:c.RowCone.Dim()], c.withoutScalars(c.S)
	primal := max(outsideCone(x)/c.xSize+unresolved(c.Cone, x, c.columns.gain)/c.bSize,
		c.rows.outside(outsideRowCone, c.Slack, c.bSize)+unresolved(c.RowCone, c.Slack, nil)/c.bSize)
	ySize := min(c.costSize/c.aSize, leeway*c.columns.unit+termShare*dense.MaxAbs(y))
	dual := max(outsideRowCone(y)/ySize+unresolved(c.RowCone, y, c.rows.gain)/c.costSize,
		c.columns.outside(outsideCone, costs, c.costSize)+unresolved(c.Cone, costs, nil)/c.costSize)
	return max(primal, dual)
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
