package reduce

import (
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
)

// Units is a change of the units of an LCP. In the old ones x[i] is X[i] times as
// large, and x·s Gap times.
type Units struct {
	X   []float64
	Gap float64
}

// SameUnits returns the change that leaves n coordinates as they are.
func SameUnits(n int) *Units { return &Units{slices.Repeat([]float64{1}, n), 1} }

// Forward implements [Change].
func (u *Units) Forward(s problem.Solution) problem.Solution {
	for i, unit := range u.X {
		if s.X[i] /= unit; i < len(s.S) {
			s.S[i] *= unit / u.Gap
		}
	}
	return s
}

// Back implements [Change].
func (u *Units) Back(s problem.Solution) problem.Solution {
	for i := range s.S {
		s.S[i] *= u.Gap / u.X[i]
	}
	return u.BackRay(s)
}

// BackRay implements [Change].
func (u *Units) BackRay(ray problem.Solution) problem.Solution {
	for i, unit := range u.X {
		ray.X[i] *= unit
	}
	return ray
}

// Rescale returns p in the units u, which must keep its cone. Rows and columns change
// alike, which keeps M monotone. A matrix-free M takes only one unit for all.
func Rescale(p *problem.LCP, u *Units) *problem.LCP {
	q := make([]float64, len(p.Q))
	for i, v := range p.Q {
		q[i] = v * (u.X[i] / u.Gap)
	}
	if p.M == nil {
		return &problem.LCP{Cone: p.Cone, Q: q, Sides: p.Sides, Apply: func(dst, x []float64) {
			if p.Apply(dst, x); len(x) > 0 {
				dense.ScaleTo(dst, u.X[0]/u.Gap*u.X[0], dst)
			}
		}}
	}
	scaled := problem.Explicit(p.Cone, p.M.Map(func(i, j int, v float64) float64 { return v * (u.X[i] / u.Gap * u.X[j]) }), q)
	scaled.Sides = p.Sides
	return scaled
}
