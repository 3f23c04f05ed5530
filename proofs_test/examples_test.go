package proofs

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

func workedExamples() []statement {
	return []statement{
		{"YE-AC the interval", centreOfInterval},
		{"YE-AC the disc", centreOfDisc},
		{"YE-T2 the limit is the centre of the optimal face", limitIsCentreOfFace},
		{"YE-EX the self-dual example", selfDualExample},
	}
}

func TestWorkedExamples(t *testing.T) { runAll(t, workedExamples()) }

// The set is y ≥ 0, listed k times, and y ≤ 1.
func centreOfInterval(t *testing.T) {
	for _, k := range []int{1, 2, 9} {
		set := lcp.Program{RowCone: cones.Orthant(k + 1), A: matrix(k+1, append(ones(k), -1)...), B: append(make([]float64, k), -1)}
		centre, n := analyticCentre(t, set), float64(k)
		same(t, "y = k/(k+1)", centre.X, n/(n+1))
		same(t, "x = ((k+1)/k, …, k+1)", centre.Y, append(scaled((n+1)/n, ones(k)), n+1)...)
	}
}

// The set is [1−y₁, −y₂; −y₂, 1+y₁] ⪰ 0.
func centreOfDisc(t *testing.T) {
	centre := analyticCentre(t, lcp.Program{RowCone: cones.Symmetric(2), A: matrix(3, -1, 0, 0, -math.Sqrt2, 1, 0), B: []float64{-1, 0, -1}})
	same(t, "y = 0", centre.X, 0, 0)
	same(t, "X = I", centre.Y, 1, 0, 1)
}

// Minimising x₃ over x₁ + 2x₂ + x₃ = 1 leaves a segment, whose centre is (½, ¼, 0).
func limitIsCentreOfFace(t *testing.T) {
	p := lcp.Program{Cone: cones.Orthant(3), C: []float64{0, 0, 1}, A: matrix(1, 1, 2, 1), B: []float64{1}}
	same(t, "the limit", centralPoint(t, p, 1e-7).X, 0.5, 0.25, 0)
}

// bothInfeasible has no feasible point on either side.
func bothInfeasible() lcp.Program {
	return lcp.Program{Cone: cones.Orthant(3), C: []float64{0, 1, -1}, A: matrix(1, -1, 0, 0), B: []float64{1}}
}

// candidate is a point of the embedding of bothInfeasible with τ = θ = 0, x₁ = 0 and
// s = (y, 0, 0), which makes it strictly complementary.
type candidate struct{ x2, x3, y, kappa float64 }

func (c candidate) point() lcp.Point {
	const tau = 0x1p-100 // an embedding has residuals only where τ > 0
	return lcp.Point{X: []float64{0, c.x2, c.x3, tau, c.y, 0}, S: []float64{c.y, 0, 0, c.kappa}}
}

// miss returns the norm of its residual in the library's embedding.
func (c candidate) miss(t *testing.T) float64 {
	t.Helper()
	residual := slices.Repeat([]float64{math.NaN()}, len(c.point().X))
	_, err := ipm.Solve(t.Context(), bothInfeasible(), &ipm.Settings{
		Method: ipm.HSD{}, Options: lcp.Options{AsGiven: true},
		Observer: func(it ipm.Iteration) { it.System.Residual(residual, c.point()) },
	})
	must(t, err)
	return jordan.Norm(residual)
}

func selfDualExample(t *testing.T) {
	p := bothInfeasible()
	primalOnly, both := candidate{4. / 3, 2. / 3, 4. / 3, 2. / 3}, candidate{0.5, 1, 1, 1.5}
	for _, c := range []candidate{primalOnly, both} {
		equal(t, "the feasibility of the point", c.miss(t), 0)
		primal, err := lcp.CheckInfeasible(p, lcp.Solution{Y: []float64{c.y}})
		must(t, err)
		dual, err := lcp.CheckDualInfeasible(p, lcp.Solution{X: c.point().X[:3]})
		must(t, err)
		holds(t, "y certifies the primal", primal < 1e-12)
		holds(t, "x certifies the dual in the second point alone", (dual < 1e-12) == (c == both))
	}

	h := observe(t, p, ipm.Settings{Method: ipm.HSD{Method: ipm.MTY{Tau: 1. / 8}}})
	holds(t, "one predictor certifies the primal", h.Status == ipm.PrimalInfeasible && h.Iterations == 1)
	limit := candidate{1, 1, 1, 1}.point()
	same(t, "the point that it reaches", slices.Concat(h.last().X, h.last().S), slices.Concat(limit.X, limit.S)...)
	equal(t, "⟨c,x⟩ = 0 there", floats.Dot(p.C, h.last().X[:3]), 0)
}
