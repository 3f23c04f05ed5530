package formulate

import (
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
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

func (pl *placement) Back(p problem.Solution) problem.Solution {
	s := problem.Solution{
		X: gather(p.X, pl.column), S: gather(p.S, pl.column),
		Y: gather(p.X, pl.row), Slack: gather(p.S, pl.row[:pl.RowCone.Dim()]),
	}
	anyFixed := false
	for k, v := range pl.Scalars {
		a := pl.anchors[k]
		s.X[v.Index] = v.Clip(a.origin + a.sign*s.X[v.Index])
		s.S[v.Index] = a.sign*s.S[v.Index] + valueAt(p.X, a.lowerRow) - valueAt(p.X, a.upperRow)
		anyFixed = anyFixed || v.Lower == v.Upper
	}
	if anyFixed {
		costs := pl.ReducedCosts(s.X, s.Y)
		for _, v := range pl.Scalars {
			if v.Lower == v.Upper {
				s.S[v.Index] = costs[v.Index]
			}
		}
	}
	return s
}

func (pl *placement) BackRay(ray problem.Solution) problem.Solution {
	direction := gather(ray.X, pl.column)
	for k, v := range pl.Scalars {
		direction[v.Index] *= pl.anchors[k].sign
	}
	return problem.Solution{X: direction, Y: gather(ray.X, pl.row)}
}

// Forward returns memory that lasts until its next call.
func (pl *placement) Forward(s problem.Solution) problem.Solution {
	pl.memory.Reset()
	p := problem.Solution{X: pl.memory.Take(pl.next), S: pl.memory.Take(pl.dim)}
	x, costs := s.X, s.S
	for k, v := range pl.Scalars {
		a, value := pl.anchors[k], s.X[v.Index]
		below, above := splitCost(v, value, s.S[v.Index])
		x[v.Index], costs[v.Index] = a.sign*(value-a.origin), below
		if a.sign < 0 {
			costs[v.Index] = above
		}
		setAt(p.X, a.lowerRow, below)
		setAt(p.S, a.lowerRow, value-v.Lower)
		setAt(p.X, a.upperRow, above)
		setAt(p.S, a.upperRow, v.Upper-value)
	}
	scatter(p.X, x, pl.column)
	scatter(p.S, costs, pl.column)
	scatter(p.X, s.Y, pl.row)
	scatter(p.S, s.Slack, pl.row)
	return p
}

// splitCost returns multipliers of the two bounds whose difference is cost. With
// both bounds, it makes the two complementary products nearly equal.
func splitCost(v problem.Scalar, x, cost float64) (below, above float64) {
	if !problem.IsFinite(v.Lower) || !problem.IsFinite(v.Upper) {
		return cost, -cost
	}
	near, far := min(x-v.Lower, v.Upper-x), max(x-v.Lower, v.Upper-x)
	shared := (math.Abs(cost) + problem.Epsilon) * max(near, 0) / far
	return max(cost, 0) + shared, max(-cost, 0) + shared
}
