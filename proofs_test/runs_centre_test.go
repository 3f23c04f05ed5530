package proofs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

func centralPoint(t *testing.T, p lcp.Program, mu float64) lcp.Solution {
	t.Helper()
	point, err := ipm.CentralPoint(t.Context(), p, mu, &ipm.Settings{Threads: 1})
	must(t, err)
	same(t, "Ax = b", affine(1, p.A, point.X, nil), p.B...)
	same(t, "Aᵀy + s = c", affine(1, p.A.T(), point.Y, point.S), p.C...)
	equal(t, "x∘s = μe", interiorPair(t, p.Cone, point.X, point.S).FrobeniusDistance(mu), 0)
	return point
}

// x(μ) ⪰ x⋆/r for every solution x⋆, which is why no solution has a greater rank than
// the limit.
func centralPath(t *testing.T, g problems) {
	p, known := g.program(1)
	r, best := float64(g.a.Rank()), solve(t, p, ipm.Settings{Method: ipm.MTY{}, Start: known})
	before := centralPoint(t, p, 1)
	same(t, "the uniqueness of the point for μ = 1", slices.Concat(before.X, before.Y), slices.Concat(known.X, known.Y)...)
	for _, mu := range []float64{0.5, 0.1, 1e-2, 1e-4} {
		at := centralPoint(t, p, mu)
		equal(t, "the bound ⟨x,s₀⟩ + ⟨x₀,s⟩ = r(μ₀+μ)", floats.Dot(at.X, known.S)+floats.Dot(known.X, at.S), r*(1+mu))
		atMost(t, "⟨c,x⟩ falls", floats.Dot(p.C, at.X), floats.Dot(p.C, before.X))
		atMost(t, "b·y rises", floats.Dot(p.B, before.Y), floats.Dot(p.B, at.Y))
		atMost(t, "⟨c,x⟩ is within rμ of the optimum", math.Abs(floats.Dot(p.C, at.X)-best.Objective), r*mu)
		for _, side := range [][2][]float64{{at.X, best.X}, {at.S, best.S}} {
			above := floats.AddScaledTo(make([]float64, len(at.X)), side[0], -1/r, side[1])
			atMost(t, "x(μ) ⪰ x⋆/r and s(μ) ⪰ s⋆/r", 0, jordan.MinEigenvalue(g.a, above))
		}
		before = at
	}
}

// cutSet returns {y : c − Aᵀy ∈ K, b·y ≥ ζ}.
func cutSet(p lcp.Program, zeta float64) lcp.Program {
	var negated, rows mat.Dense
	negated.Scale(-1, p.A.T())
	rows.Stack(&negated, matrix(1, p.B...))
	return lcp.Program{
		C: make([]float64, len(p.B)), RowCone: jordan.Sum(p.Cone, jordan.Reals(1)),
		A: &rows, B: append(scaled(-1, p.C), zeta),
	}
}

// analyticCentre returns the centre of a set of inequalities, once it has met the
// conditions that characterise it.
func analyticCentre(t *testing.T, set lcp.Program) lcp.Solution {
	t.Helper()
	centre, err := ipm.AnalyticCentre(t.Context(), set, &ipm.Settings{Threads: 1})
	must(t, err)
	inverse := affine(1, set.A, centre.X, scaled(-1, set.B))
	holds(t, "the centre is interior", jordan.MinEigenvalue(set.RowCone, inverse) > 0)
	jordan.Inverse(set.RowCone, inverse, inverse)
	same(t, "x = s⁻¹", centre.Y, inverse...)
	equal(t, "Ax = 0", jordan.Norm(affine(1/jordan.Norm(inverse), set.A.T(), inverse, nil)), 0)
	return centre
}

func centresTraceDualPath(t *testing.T, g problems) {
	p, _ := g.program(10)
	for _, mu := range []float64{3, 0.1} {
		y := centralPoint(t, p, mu).Y
		same(t, "the centre for ζ = b·y(μ) − μ is y(μ)", analyticCentre(t, cutSet(p, floats.Dot(p.B, y)-mu)).X, y...)
	}
}
