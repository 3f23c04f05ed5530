package proofs

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
)

// The embedding's cone ends with τ and κ, and its free variables with θ.

func (it iterate) embeddingTau() float64   { return it.x[len(it.x)-1] }
func (it iterate) embeddingKappa() float64 { return it.S[len(it.S)-1] }
func (it iterate) embeddingTheta() float64 { return it.X[len(it.X)-1] }

// checkEmbedding reads the rank, which is r+1, from the iterates.
func checkEmbedding(t *testing.T, h history) {
	h.staysFeasible(t)
	equal(t, "the start is central with μ = 1", h.first().Pair.FrobeniusDistance(1), 0)
	h.eachStep(t, func(before, it iterate) {
		theta := it.embeddingTheta()
		equal(t, "(r+1)θ = ⟨x,s⟩ + τκ", it.r*theta/before.Mu, it.Pair.Gap()/before.Mu)
		equal(t, "tr x + tr s + τ + κ = (r+1)(1+θ)", it.a.Trace(it.x)+it.a.Trace(it.S), it.r*(1+theta))
		equal(t, "⟨Δx,Δs⟩ + ΔτΔκ = 0", floats.Dot(direction(before, it))/before.Mu, 0)
	})
	atMost(t, "iterations ≤ Result.Bound", float64(h.Iterations), float64(h.Bound))
	atMost(t, "θ tends to 0", h.last().embeddingTheta(), 100*runTolerance)
}

func embeddingKeepsItsInvariants(t *testing.T, g problems) {
	for _, driver := range []ipm.Method{ipm.FullNT{}, ipm.ShortStep{}, ipm.MTY{}, ipm.LongStep{}, ipm.Potential{}} {
		program, _ := g.program(10)
		h := solve(t, program, ipm.Settings{Method: ipm.HSD{Method: driver}})
		equal(t, "the rank is r+1", h.first().r, float64(g.a.Rank()+1))
		checkEmbedding(t, h)
	}
}

func embeddingDecides(t *testing.T, g problems) {
	decide := func(p lcp.Program, want ipm.Status) history {
		h := observe(t, p, ipm.Settings{Method: ipm.HSD{}})
		if h.Status != want {
			t.Fatalf("status %v, want %v", h.Status, want)
		}
		holds(t, "τ > κ exactly if there is a solution", h.last().embeddingTau() > h.last().embeddingKappa() == (want == ipm.Solved))
		return h
	}

	p, _ := g.program(10)
	h := decide(p, ipm.Solved)
	errors, err := lcp.Check(p, h.Solution)
	must(t, err)
	holds(t, "(x,y,s)/τ is optimal", errors.Max() <= runTolerance)

	p = g.primalInfeasible()
	h = decide(p, ipm.PrimalInfeasible)
	holds(t, "b·y > 0", floats.Dot(p.B, h.Y) > 0)
	atMost(t, "−Aᵀy ∈ K", jordan.MaxEigenvalue(p.Cone, affine(1/floats.Dot(p.B, h.Y), p.A.T(), h.Y, nil)), 0)

	p = g.dualInfeasible()
	h = decide(p, ipm.DualInfeasible)
	holds(t, "x ∈ K and ⟨c,x⟩ < 0", jordan.MinEigenvalue(p.Cone, h.X) >= 0 && floats.Dot(p.C, h.X) < 0)
	equal(t, "Ax = 0", jordan.Norm(affine(1/floats.Dot(p.C, h.X), p.A, h.X, nil)), 0)
}
