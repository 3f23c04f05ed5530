package check

import (
	"math"
	"slices"

	"github.com/symcone/symcone/internal/chordal"
	"github.com/symcone/symcone/internal/dense"
	"github.com/symcone/symcone/internal/stage/problem"
	"github.com/symcone/symcone/jordan"
)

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
