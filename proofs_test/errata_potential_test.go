package proofs

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/lcp"
)

func potentialErrata() []statement {
	return []statement{
		{"YE-GEO", cutAboveOptimumIsEmpty},
		{"YE-DY", printedSignBreaksFeasibility},
		{"YE-T4", printedDualStepGainsTooLittle},
		{"YE-C3", smallWeightDiverges},
		{"YE-T5v", noStrictlyComplementarySolution},
		{"YE-EX", printedPointIsNotNormalised},
	}
}

// simplex minimises Σxᵢ subject to Σxᵢ = 1. Its dual maximises y ≤ 1, with s = (1−y)e.
func simplex(r int) lcp.Program {
	return lcp.Program{Cone: cones.Orthant(r), C: ones(r), A: matrix(1, ones(r)...), B: ones(1)}
}

func cutAboveOptimumIsEmpty(t *testing.T) {
	holds(t, "the set for ζ = 2 is empty", observe(t, cutSet(simplex(2), 2), ipm.Settings{Method: ipm.HSD{}}).Status == ipm.PrimalInfeasible)
	same(t, "the centre for ζ = −2", analyticCentre(t, cutSet(simplex(2), -2)).X, -1)
}

// With w = e, Δx = R − Δs = R + AᵀΔy.
func printedSignBreaksFeasibility(t *testing.T) {
	a, right := matrix(1, 1, 1), []float64{1, 0}
	drift := func(sign float64) []float64 {
		deltaY := affine(sign/floats.Dot(a.RawRowView(0), a.RawRowView(0)), a, right, nil)
		return affine(1, a, affine(1, a.T(), deltaY, right), nil)
	}
	same(t, "AΔx with the printed sign", drift(1), 2)
	same(t, "AΔx with the other", drift(-1), 0)
}

// oneMultiplier is dual scaling where k entries of s are 1−y, the other r−k are 1, and b = 1.
type oneMultiplier struct{ r, k, rho, upper, alpha float64 }

func (p oneMultiplier) potential(y float64) float64 {
	return p.rho*math.Log(p.upper-y) - p.k*math.Log(1-y)
}

// dualStep returns y after the printed step (α/π)d, and after d/(1+π).
func (p oneMultiplier) dualStep(t *testing.T, y float64) (printed, corrected float64) {
	gradient := p.k/(1-y) - p.rho/(p.upper-y)
	d := -gradient * square(1-y) / p.k
	pi := math.Sqrt(-gradient * d)
	holds(t, "the step is a dual one", pi >= min(p.alpha*math.Sqrt(p.r/(p.r+square(p.alpha))), 1-p.alpha))
	return y + p.alpha/pi*d, y + d/(1+pi)
}

func printedDualStepGainsTooLittle(t *testing.T) {
	p := oneMultiplier{r: 2, k: 1, rho: 4, upper: 3.6, alpha: 0.9}
	printed, _ := p.dualStep(t, 0)
	refutes(t, "a change of at most −1/20", p.potential(printed)-p.potential(0), -0.05, 1.152, -0.05)

	p = oneMultiplier{r: 2, k: 1, rho: 100, upper: 72, alpha: 0.4}
	printed, corrected := p.dualStep(t, 0)
	refutes(t, "a change of at most −1/20", p.potential(printed)-p.potential(0), -0.05, -0.0463, -0.05)
	atMost(t, "the change for d/(1+π)", p.potential(corrected)-p.potential(0), -0.05)
}

// With ρ below r the potential falls for ever as y moves away from the optimum.
func smallWeightDiverges(t *testing.T) {
	p, y := oneMultiplier{r: 4, k: 4, rho: 2, upper: 2, alpha: 0.4}, 0.0
	for range 100 {
		y, _ = p.dualStep(t, y)
	}
	pinned(t, "1 − y after 100 steps", 1-y, math.Pow(1.2, 100))
	_, err := ipm.Solve(t.Context(), simplex(4), &ipm.Settings{Method: ipm.DualScaling{Rho: p.rho}})
	holds(t, "the refusal of ρ = √r", err != nil)
}

// X₁₁ = 0 and X₁₂ = 1 cannot both hold, yet nothing certifies that. The central path,
// whose limit has maximal rank, takes both τ and κ to 0.
func noStrictlyComplementarySolution(t *testing.T) {
	p := lcp.Program{Cone: cones.Symmetric(2), C: make([]float64, 3), A: matrix(2, 1, 0, 0, 0, 1/math.Sqrt2, 0), B: []float64{0, 1}}
	last := observe(t, p, ipm.Settings{Method: ipm.HSD{}, MaxIterations: 25}).last()
	holds(t, "θ tends to 0", last.embeddingTheta() < 1e-8)
	holds(t, "τ + κ tends to 0 like √θ", last.embeddingTau()+last.embeddingKappa() < 10*math.Sqrt(last.embeddingTheta()))
}

func printedPointIsNotNormalised(t *testing.T) {
	printed := candidate{2, 1, 2, 1}
	point := printed.point()
	refutes(t, "tr x + tr s + τ + κ = 4", floats.Sum(point.X[:4])+floats.Sum(point.S), 4, 6, 4)
	holds(t, "the printed point is infeasible", printed.miss(t) > 1)
}
