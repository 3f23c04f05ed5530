package check

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

type program struct{ *problem.Program }

// programCheck is a solution with all its parts, and the scales to measure it on.
type programCheck struct {
	program
	problem.Solution
	rows, columns *rowScales
	// xSize is the unit of x, and costSize that of the reduced costs.
	xSize, costSize float64
}

func (p program) errors(s problem.Solution, w jordan.Workers) Errors {
	costs := make([]float64, len(p.C))
	c := programCheck{program: p, Solution: s, rows: p.rowRuler(s.X), columns: p.columnRuler(s, costs)}
	p.Q.MulVec(costs, s.X)
	energy := dense.Dot(costs, s.X)
	c.xSize, c.costSize = min(p.BSize/p.ASize, rowAllowance*c.rows.unit), max(p.CSize, dense.MaxAbs(costs))
	c.columns.constantSize = c.costSize
	dense.Axpy(1, p.C, costs)
	p.A.AddMulVecT(costs, -1, s.Y)
	dense.Axpy(-1, s.S, costs)

	bounds := c.measureBounds()
	primal := dense.Dot(p.C, s.X) + energy/2
	dual := dense.Dot(p.B, s.Y) - energy/2 + bounds.support
	complementarity := dense.Dot(s.X, s.S) - bounds.support + dense.Dot(s.Y[:len(s.Slack)], s.Slack) - bounds.unsupported
	unit := min(p.ObjectiveUnit(), rowAllowance*c.columns.constant*c.rows.unit)
	e := Errors{
		Primal: c.rowError(),
		Dual:   max(norm(costs)/c.costSize, c.columns.worst(costs, 0)),
		Gap:    max(math.Abs(primal-dual), math.Abs(complementarity)) / (unit + math.Abs(primal) + math.Abs(dual)),
	}
	e.Cone = max(bounds.outside, bounds.wrongSign, c.coneError(w))
	return e
}

func (p program) rowRuler(x []float64) *rowScales {
	r := newRowScales(p.RowCone, p.B, -1)
	r.addRows(p.A, x, 1)
	var bounds sample
	for _, v := range p.Scalars {
		bounds.add(math.Abs(v.Lower), v.Lower < 0)
		bounds.add(math.Abs(v.Upper), v.Upper > 0)
	}
	if dense.MaxAbs(p.B) == 0 {
		bounds.add(p.BSize/p.ASize, true) // the bounds may all be far
	}
	r.calibrate(bounds, p.ASize, p.BSize)
	return r
}

func (p program) columnRuler(s problem.Solution, scratch []float64) *rowScales {
	r := newRowScales(p.Cone, p.C, 1)
	r.addColumns(p.A, s.Y, scratch)
	if len(p.Q.Index) > 0 {
		r.addRows(p.Q, s.X, 0)
	}
	next := 0
	for _, v := range p.Scalars {
		for r.parts[next].From < v.Index {
			next++
		}
		r.parts[next].loose = problem.IsFinite(v.PressedBy(p.C[v.Index]))
	}
	r.calibrate(sample{}, p.ASize, p.CSize)
	return r
}

// rowError measures Ax − b − slack. It works in pieces, since the last check of a
// large program comes when its memory is at the peak.
func (c programCheck) rowError() float64 {
	const pieceLength = 4096
	buffer, total, worst := make([]float64, min(len(c.B), pieceLength)), 0.0, 0.0
	for from := 0; from < len(c.B); from += len(buffer) {
		to := min(from+len(buffer), len(c.B))
		rows, slack := buffer[:to-from], c.Slack[min(from, len(c.Slack)):min(to, len(c.Slack))]
		c.A.MulRows(rows, from, to, c.X)
		dense.Axpy(-1, c.B[from:to], rows)
		dense.Axpy(-1, slack, rows[:len(slack)])
		total, worst = math.Hypot(total, norm(rows)), max(worst, c.rows.worst(rows, from))
	}
	return max(total/c.BSize, worst)
}

// boundMeasures sum up the scalar variables.
type boundMeasures struct {
	outside     float64 // the greatest relative violation of a bound
	wrongSign   float64 // the greatest relative reduced cost that presses on no bound
	support     float64 // what the bounds add to the dual objective
	unsupported float64 // x·s over the reduced costs that press on no bound
}

func (c programCheck) measureBounds() (m boundMeasures) {
	for _, v := range c.Scalars {
		x, cost := c.X[v.Index], c.S[v.Index]
		inside := v.Clip(x)
		m.outside = max(m.outside, math.Abs(x-inside)/max(math.Abs(inside), c.xSize))
		if bound := v.PressedBy(cost); problem.IsFinite(bound) {
			m.support += cost * bound
		} else {
			m.wrongSign = max(m.wrongSign, math.Abs(cost)/c.costSize, c.columns.worst(c.S[v.Index:][:1], v.Index))
			m.unsupported += cost * x
		}
	}
	return m
}

func (c programCheck) coneError(w jordan.Workers) float64 {
	outsideCone, outsideRowCone := gauge(c.Cone, w), gauge(c.RowCone, w)
	x, y, costs := c.withoutScalars(c.X), c.Y[:c.RowCone.Dim()], c.withoutScalars(c.S)
	primal := max(outsideCone(x)/c.xSize+unresolved(c.Cone, x, c.columns.gain)/c.BSize,
		c.rows.outside(outsideRowCone, c.Slack, c.BSize)+unresolved(c.RowCone, c.Slack, nil)/c.BSize)
	ySize := min(c.costSize/c.ASize, rowAllowance*c.columns.unit+termShare*dense.MaxAbs(y))
	dual := max(outsideRowCone(y)/ySize+unresolved(c.RowCone, y, c.rows.gain)/c.costSize,
		c.columns.outside(outsideCone, costs, c.costSize)+unresolved(c.Cone, costs, nil)/c.costSize)
	return max(primal, dual)
}

// withoutScalars returns the part of x in the Cone, with the half-lines, which
// are checked by their bounds, set to pass.
func (p program) withoutScalars(x []float64) []float64 {
	x = x[:p.Cone.Dim()]
	if len(p.Scalars) == 0 || p.Scalars[0].Index >= len(x) {
		return x
	}
	x = slices.Clone(x)
	for _, v := range p.Scalars {
		if v.Index < len(x) {
			x[v.Index] = 1
		}
	}
	return x
}
