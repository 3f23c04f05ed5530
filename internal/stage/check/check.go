// Package check measures solutions and Farkas certificates by their componentwise
// backward error (Oettli and Prager): the share of themselves by which the data must
// change for the claim to be exact. It sees the caller's problem and an answer, and
// nothing that the solver computed.
//
// Every form is checked as a program. An LCP is one with Q = M and no rows.
package check

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

// Errors are those of a solution, as package lcp describes them.
type Errors struct{ Primal, Dual, Cone, Gap float64 }

// Max returns the greatest error, and +Inf if any is NaN.
func (e Errors) Max() float64 { return orInfinite(max(e.Primal, e.Dual, e.Cone, e.Gap)) }

// Unmeasured returns the errors of a solution that lacks a part.
func Unmeasured() Errors {
	inf := math.Inf(1)
	return Errors{inf, inf, inf, inf}
}

func orInfinite(v float64) float64 {
	if math.IsNaN(v) {
		return math.Inf(1)
	}
	return v
}

// ratio is 0 where there is nothing to measure, even on the scale 0.
func ratio(v, scale float64) float64 {
	if v == 0 {
		return 0
	}
	return math.Abs(v / scale)
}

// role is what an element stands for. On a sparse pattern values and slacks have different
// cones, and on half-lines the sign of a reduced cost is a matter of the bounds.
type role int

const (
	asValue role = iota
	asSlack
	asCost
)

func (r role) distance(p *chordal.Pattern, x []float64, w jordan.Workers) float64 {
	if r == asValue {
		return p.FromCompletable(x, dense.EngineOf(w))
	}
	return p.FromSemidefinite(x, dense.EngineOf(w))
}

// outside returns how far x lies outside the cone, after the congruence that makes
// the diagonal of scale 1. An index whose scale is 0 must be 0 throughout.
func outside(g *problem.Grading, x, scale []float64, as role, w jordan.Workers) (worst float64) {
	var roots []float64
	for at, b := range problem.Runs(jordan.Blocks(g.Cone)) {
		if b.Algebra == problem.HalfLine {
			for k := at.From; k < at.To && as != asCost; k++ {
				worst = max(worst, ratio(min(x[k], 0), scale[k]))
			}
			continue
		}
		if roots == nil {
			roots = g.Roots(scale)
		}
		run := jordan.SumOfBlocks(b)
		scaled := make([]float64, run.Dim())
		for k, v := range at.Of(x) {
			scaled[k] = math.Copysign(ratio(v, g.Product(roots, at.From+k)), v)
		}
		if !problem.IsFinite(dense.MaxAbs(scaled)) {
			return math.Inf(1)
		}
		if pattern, ok := b.Algebra.(*chordal.Pattern); ok {
			for part := range slices.Chunk(scaled, pattern.Dim()) {
				worst = max(worst, as.distance(pattern, part, w))
			}
		} else if kernel := jordan.NewKernel(run, w); !kernel.NewFactor().Factorize(scaled) {
			values := make([]float64, run.Rank())
			kernel.Eigenvalues(values, scaled)
			worst = max(worst, -slices.Min(values))
		}
	}
	return worst
}
