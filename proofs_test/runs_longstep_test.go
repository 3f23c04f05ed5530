package proofs

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// eachLongStep tries the proof's steps and the searches, in each named scaling.
func eachLongStep(m ipm.LongStep, try func(ipm.LongStep, scaling.Named)) {
	for _, d := range []scaling.Named{scaling.NT, scaling.HKM, scaling.DualHKM} {
		for _, m.Safe = range []bool{true, false} {
			try(m, d)
		}
	}
}

func checkLongStep(t *testing.T, h history, m ipm.LongStep) {
	h.residualFollowsMu(t)
	h.eachStep(t, func(before, it iterate) {
		width := it.Pair.WideDistance(it.Mu, 1/it.r)
		if m.Narrow {
			width = it.Pair.FrobeniusDistance(it.Mu)
		}
		if it.Phase == "predictor" {
			// The last step can take μ so low that rounding in z, of about 1e-14, shows in z/μ.
			atMost(t, "a width of at most γ after the predictor", width, m.Gamma+1e-14/it.Mu)
			equal(t, "μ⁺ = (1−α)μ", it.Mu/before.Mu, 1-it.Length)
			return
		}
		holds(t, "one corrector follows a predictor", it.Phase == "corrector" && before.Phase == "predictor")
		holds(t, "a width below γ after the corrector", width < m.Gamma)
	})
}

func longStepFromInfeasibleStart(t *testing.T, g problems) {
	e := jordan.Identity(g.a)
	eachLongStep(ipm.LongStep{Gamma: 0.9, Omega: boxSize}, func(m ipm.LongStep, d scaling.Named) {
		h := solve(t, g.boxed(3), ipm.Settings{Method: m, Direction: d, Start: &lcp.Solution{X: e, S: e}})
		holds(t, "an infeasible start", jordan.Norm(h.first().residual) > 1e-3)
		checkLongStep(t, h, m)
		h.eachStep(t, func(_, it iterate) {
			atMost(t, "θ(⟨x₀,s⟩ + ⟨x,s₀⟩) ≤ σ⟨x,s⟩",
				it.Mu*(floats.Dot(e, it.S)+floats.Dot(it.x, e))/it.Pair.Gap(), 1+2*m.Omega/(1-m.Gamma))
		})
	})
}

func longStepFromFeasibleStart(t *testing.T, g problems) {
	eachLongStep(ipm.LongStep{Gamma: 0.9}, func(m ipm.LongStep, d scaling.Named) {
		h, kappa := onFeasibleLCP(t, g, m, d), 1.0
		checkLongStep(t, h, m)
		h.eachStep(t, func(before, _ iterate) { kappa = max(kappa, before.kappa(d)) })
		r := h.first().r
		least := 1 / (1 + math.Sqrt(kappa*(r+m.Gamma)*(r+1-m.Gamma)/(m.Gamma*(1-m.Gamma))))
		h.eachStep(t, func(_, it iterate) {
			if it.Phase == "predictor" && it.Number > 1 {
				atMost(t, "1/(1+√T) ≤ α", least, it.Length)
			}
		})
		h.within(t, 1+h.reduction()/least)
	})
}

func longStepNarrow(t *testing.T, g problems) {
	eachLongStep(ipm.LongStep{Gamma: 0.5, Narrow: true}, func(m ipm.LongStep, d scaling.Named) {
		h := onFeasibleLCP(t, g, m, d)
		checkLongStep(t, h, m)
		h.eachStep(t, func(_, it iterate) { atMost(t, "κ ≤ (1+γ)/(1−γ)", it.kappa(d), (1+m.Gamma)/(1-m.Gamma)) })
		atMost(t, "iterations ≤ Result.Bound", float64(h.Iterations), float64(h.Bound))
	})
}
