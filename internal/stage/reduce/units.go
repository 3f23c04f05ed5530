package reduce

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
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
		return rescaleFunctions(p, q, u)
	}
	scaled := problem.Explicit(p.Cone, p.M.Map(func(i, j int, v float64) float64 { return v * (u.X[i] / u.Gap * u.X[j]) }), q)
	scaled.Sides = p.Sides
	return scaled
}

func rescaleFunctions(p *problem.LCP, q []float64, u *Units) *problem.LCP {
	gain := 1.0
	if len(q) > 0 {
		gain = u.X[0] / u.Gap * u.X[0]
	}
	scale := func(apply func(dst, x []float64)) func(dst, x []float64) {
		if apply == nil {
			return nil
		}
		return func(dst, x []float64) {
			apply(dst, x)
			dense.ScaleTo(dst, gain, dst)
		}
	}
	scaled := &problem.LCP{Cone: p.Cone, Q: q, Sides: p.Sides, Apply: scale(p.Apply), Transposed: scale(p.Transposed)}
	if p.Preconditioner != nil {
		scaled.Preconditioner = rescaledPreconditioner{p.Preconditioner, gain}
	}
	return scaled
}

// rescaledPreconditioner is that of gain·M, by gain·M + P(w)⁻¹ = gain·(M + P(√gain·w)⁻¹).
type rescaledPreconditioner struct {
	problem.Preconditioner
	gain float64
}

func (p rescaledPreconditioner) At(w []float64) jordan.Operator {
	dense.ScaleTo(w, math.Sqrt(p.gain), w)
	solve := p.Preconditioner.At(w)
	if solve == nil {
		return nil
	}
	return func(dst, r []float64) {
		solve(dst, r)
		dense.ScaleTo(dst, 1/p.gain, dst)
	}
}
