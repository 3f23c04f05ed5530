package reduce

import (
	"cmp"
	"math"

	"github.com/symcone/symcone/internal/stage/problem"
)

// Rebalance returns units that suit the point z, where those that the data suggest
// have not. With mᵢ the size of an unknown and tᵢ the sum of the terms in its row,
// the unit goes as √(mᵢ/tᵢ). That leaves no entry of a symmetric or skew M above 1.
func Rebalance(p *problem.LCP, z []float64) *Units {
	g, n := problem.NewGrading(p.Cone, len(z)), len(z)
	size, terms, share := make([]float64, n), make([]float64, n), make([]float64, n)
	setTerms := func() {
		g.Spread(size)
		for i, q := range p.Q {
			terms[i] = math.Abs(q)
		}
		p.M.AddTerms(terms, size, false)
	}
	for i, v := range z {
		size[i] = math.Abs(v)
	}
	setTerms()
	// An unknown near 0 counts for the size at which it would show in its rows.
	for i, t := range terms {
		terms[i] = 1 / cmp.Or(t, math.Inf(1))
	}
	p.M.AddTerms(share, terms, true)
	for i, v := range share {
		size[i] = max(size[i], 1/cmp.Or(v, math.Inf(1)))
	}
	setTerms()
	sizes, rows := g.Roots(size), g.Roots(terms)
	gap, logs := 0.0, make([]float64, g.Indices)
	for i, m := range sizes {
		gap = max(gap, m*rows[i]*m*rows[i])
	}
	gap = problem.NearPowerOfTwo(cmp.Or(gap, 1))
	for i, m := range sizes {
		if log := math.Log2(math.Sqrt(gap) * m / rows[i]); problem.IsFinite(log) {
			logs[i] = log
		}
	}
	return &Units{problem.NewScale(g, logs).All(nil), gap}
}
