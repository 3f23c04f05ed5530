package lcp

import (
	"errors"
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
)

// gather returns the values at the places, with 0 for those absent or past the end.
func gather(values []float64, places []int32) []float64 {
	out := make([]float64, len(places))
	for i, at := range places {
		out[i] = valueAt(values, at)
	}
	return out
}

func valueAt(values []float64, at int32) float64 {
	if at == absent || int(at) >= len(values) {
		return 0
	}
	return values[at]
}

// scatter is the inverse of gather.
func scatter(dst, values []float64, places []int32) {
	for i, v := range values {
		setAt(dst, places[i], v)
	}
}

func setAt(dst []float64, at int32, v float64) {
	if at != absent && int(at) < len(dst) {
		dst[at] = v
	}
}

func (pl *placement) solution(p Point) Solution {
	s := Solution{
		X: gather(p.X, pl.column), S: gather(p.S, pl.column),
		Y: gather(p.X, pl.row), Slack: gather(p.S, pl.row[:pl.RowCone.Dim()]),
	}
	anyFixed := false
	for k, v := range pl.scalars {
		a := pl.anchors[k]
		s.X[v.index] = v.clip(a.origin + a.sign*s.X[v.index])
		s.S[v.index] = a.sign*s.S[v.index] + pl.aSize*(valueAt(p.X, a.lowerRow)-valueAt(p.X, a.upperRow))
		anyFixed = anyFixed || v.lower == v.upper
	}
	if anyFixed {
		costs := pl.reducedCosts(s.X, s.Y)
		for _, v := range pl.scalars {
			if v.lower == v.upper {
				s.S[v.index] = costs[v.index]
			}
		}
	}
	return s
}

func (p *program) reducedCosts(x, y []float64) []float64 {
	costs := make([]float64, len(p.C))
	p.q.MulVec(costs, x)
	dense.Axpy(1, p.C, costs)
	p.a.AddMulVecT(costs, -1, y)
	return costs
}

func (pl *placement) rays(x []float64) (infeasible, dualInfeasible Solution) {
	direction := gather(x, pl.column)
	for k, v := range pl.scalars {
		direction[v.index] *= pl.anchors[k].sign
	}
	return Solution{Y: gather(x, pl.row)}, Solution{X: direction}
}

func (pl *placement) point(s Solution) (Point, error) {
	if len(s.X) != len(pl.C) || len(s.Y) != len(pl.B) {
		return Point{}, errors.New("X or Y is missing")
	}
	if len(s.S) == 0 {
		s.S = pl.reducedCosts(s.X, s.Y)
	}
	if len(s.Slack) == 0 {
		s.Slack = pl.slackAt(s.X)
	}
	p := Point{make([]float64, pl.next), make([]float64, pl.dim)}
	x, costs := slices.Clone(s.X), slices.Clone(s.S)
	for k, v := range pl.scalars {
		a, value := pl.anchors[k], s.X[v.index]
		below, above := splitCost(v, value, s.S[v.index])
		x[v.index], costs[v.index] = a.sign*(value-a.origin), below
		if a.sign < 0 {
			costs[v.index] = above
		}
		setAt(p.X, a.lowerRow, below/pl.aSize)
		setAt(p.S, a.lowerRow, pl.aSize*(value-v.lower))
		setAt(p.X, a.upperRow, above/pl.aSize)
		setAt(p.S, a.upperRow, pl.aSize*(v.upper-value))
	}
	scatter(p.X, x, pl.column)
	scatter(p.S, costs, pl.column)
	scatter(p.X, s.Y, pl.row)
	scatter(p.S, s.Slack, pl.row)
	return p, nil
}

// splitCost returns multipliers of the two bounds whose difference is cost. With
// both bounds, it makes the two complementary products nearly equal.
func splitCost(v scalar, x, cost float64) (below, above float64) {
	if !isFinite(v.lower) || !isFinite(v.upper) {
		return cost, -cost
	}
	near, far := min(x-v.lower, v.upper-x), max(x-v.lower, v.upper-x)
	shared := (math.Abs(cost) + epsilon) * max(near, 0) / far
	return max(cost, 0) + shared, max(-cost, 0) + shared
}

func (pl *placement) estimate(m measures) estimate {
	energy := 0.0
	if len(pl.q.Index) > 0 {
		energy = m.mismatch - m.linear
	}
	primal := pl.constant + m.cost + energy/2
	dual, gap := primal-m.mismatch, max(m.gap, math.Abs(m.mismatch))
	size := math.Abs(primal) + math.Abs(dual)
	e := estimate{Objective: primal + pl.Offset, Errors: Errors{
		Primal: m.multiplierRows / pl.bSize,
		Dual:   m.variableRows / pl.cSize,
		Gap:    gap / (pl.objectiveUnit() + size),
	}}
	size = min(size, math.Abs(primal+pl.Offset)+math.Abs(dual+pl.Offset))
	size += min(1, pl.objectiveUnit())
	e.Strict, e.Complementarity = max(e.Errors.Max(), gap/size), m.gap/size
	return e
}
