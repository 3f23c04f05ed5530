package proofs

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/scaling"
)

// A small σ makes the steps shorter than 1.
func shortStepInOperatorNorm(t *testing.T, g problems) {
	const gamma, sigma = 0.5, 0.1
	for _, m := range []ipm.ShortStep{{Gamma: gamma, Sigma: sigma, Safe: true}, {Gamma: gamma, Sigma: sigma}} {
		h := onFeasibleLCP(t, g, m, nil)
		first := h.first()
		least := min(1, 2*sigma*gamma*square(1-gamma)/(first.r*square(1-sigma+gamma)))
		h.eachStep(t, func(before, it iterate) {
			holds(t, "no centring is needed", it.Phase == "newton")
			atMost(t, "N_∞(μ,γ)", it.Pair.OperatorDistance(it.Mu), gamma)
			atMost(t, "ᾱ ≤ α", least, it.Length)
			equal(t, "μ⁺ = (1 − α + σα)μ", it.Mu/before.Mu, 1-it.Length+sigma*it.Length)
			atMost(t, "μ ≤ (1−(1−σ)ᾱ)ᵏμ₀", it.Mu/first.Mu/math.Pow(1-(1-sigma)*least, float64(it.Number)), 1)
			atMost(t, "⟨x,s⟩ ≤ (1+γ)rμ", it.Pair.Gap()/it.Mu, (1+gamma)*it.r)
		})
		h.within(t, h.reduction()/((1-sigma)*least))
	}
}

func shortStepInFrobeniusNorm(t *testing.T, g problems) {
	const gamma, delta = 0.2, 0.3
	h := onFeasibleLCP(t, g, ipm.ShortStep{Frobenius: true}, scaling.DualHKM)
	rate := delta / math.Sqrt(h.first().r)
	h.eachStep(t, func(before, it iterate) {
		equal(t, "a full step", it.Length, 1)
		equal(t, "μ⁺ = σμ", it.Mu/before.Mu, 1-rate)
		atMost(t, "N_F(μ,Γ)", it.Pair.FrobeniusDistance(it.Mu), square((gamma+delta)/(1-gamma))/(2*math.Sqrt2*(1-rate)))
		equal(t, "⟨x⁺,s⁺⟩ = σrμ + ⟨Δx,Δs⟩", it.Pair.Gap()/it.Mu, it.r+floats.Dot(direction(before, it))/it.Mu)
	})
	h.within(t, h.reduction()/rate)
}

func predictorCorrector(t *testing.T, g problems) {
	for _, variant := range []struct {
		ipm.MTY
		d scaling.Named
	}{{ipm.MTY{Tau: 1. / 8, Safe: true}, scaling.DualHKM}, {ipm.MTY{Tau: 1. / 8}, scaling.DualHKM}, {ipm.MTY{Tau: 0.22}, scaling.HKM}, {ipm.MTY{Tau: 0.22}, scaling.NT}} {
		h, tau := onFeasibleLCP(t, g, variant.MTY, variant.d), variant.Tau
		least := safeStep((tau*tau + h.first().r) / (2 * square(1-tau) * tau))
		h.eachStep(t, func(before, it iterate) {
			if it.Phase == "predictor" {
				atMost(t, "N_F(μ,2τ)", it.Pair.FrobeniusDistance(it.Mu), 2*tau)
				atMost(t, "θ̄ ≤ θ", least, it.Length)
				equal(t, "μ⁺ = (1−θ)μ", it.Mu/before.Mu, 1-it.Length)
				return
			}
			holds(t, "one corrector follows a predictor", it.Phase == "corrector" && before.Phase == "predictor")
			atMost(t, "N_F(μ,τ)", it.Pair.FrobeniusDistance(it.Mu), tau)
			atMost(t, "rμ ≤ ⟨x,s⟩", it.r, it.Pair.Gap()/it.Mu)
			atMost(t, "⟨x,s⟩ ≤ (r + τ²/(1−2τ)²)μ", it.Pair.Gap()/it.Mu, it.r+square(tau/(1-2*tau)))
		})
		h.within(t, h.reduction()/least)
	}
}
