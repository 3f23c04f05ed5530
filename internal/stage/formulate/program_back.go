package formulate

import (
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/internal/stage/reduce"
)

func (pl *placement) Back(p problem.Solution) problem.Solution {
	s := problem.Solution{
		X: pl.column.Gather(p.X), S: pl.column.Gather(p.S),
		Y: pl.row.Gather(p.X), Slack: pl.row[:pl.RowCone.Dim()].Gather(p.S),
	}
	anyFixed := false
	for k, v := range pl.Scalars {
		a := pl.anchors[k]
		s.X[v.Index] = v.Clip(a.origin + a.sign*s.X[v.Index])
		s.S[v.Index] = a.sign*s.S[v.Index] + reduce.ValueAt(p.X, a.lowerRow) - reduce.ValueAt(p.X, a.upperRow)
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
	direction := pl.column.Gather(ray.X)
	for k, v := range pl.Scalars {
		direction[v.Index] *= pl.anchors[k].sign
	}
	return problem.Solution{X: direction, Y: pl.row.Gather(ray.X)}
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
		reduce.SetAt(p.X, a.lowerRow, below)
		reduce.SetAt(p.S, a.lowerRow, value-v.Lower)
		reduce.SetAt(p.X, a.upperRow, above)
		reduce.SetAt(p.S, a.upperRow, v.Upper-value)
	}
	pl.column.Scatter(p.X, x)
	pl.column.Scatter(p.S, costs)
	pl.row.Scatter(p.X, s.Y)
	pl.row.Scatter(p.S, s.Slack)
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
