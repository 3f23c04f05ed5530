package proofs

import (
	"math"
	"testing"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan"
)

// checkFullNT checks a run from the corner of a box that holds a solution, and
// returns the number of its centring steps.
func checkFullNT(t *testing.T, h history, m ipm.FullNT) (centring int) {
	const tau = 1. / 16
	first, inARow := h.first(), 0
	theta := 1 / (10 * first.r)
	equal(t, "μ₀ = ρpρd", first.Mu, m.RhoP*m.RhoD)
	h.residualFollowsMu(t)
	h.eachStep(t, func(before, it iterate) {
		equal(t, "a full step", it.Length, 1)
		traces := it.a.Trace(it.x)/m.RhoP + it.a.Trace(it.S)/m.RhoD
		atMost(t, "tr x/ρp + tr s/ρd ≤ (2−ν)r + ‖v‖²", traces, (2-it.Mu/first.Mu)*it.r+it.Pair.Gap()/it.Mu)
		if it.Phase == "centring" {
			centring, inARow = centring+1, inARow+1
			holds(t, "δ > τ before a centring step", before.Proximity() > tau)
			holds(t, "at most 3 centring steps in a row", inARow <= 3)
			equal(t, "centring keeps μ", it.Mu/before.Mu, 1)
			atMost(t, "δ⁺ ≤ δ²", it.Proximity(), square(before.Proximity()))
			return
		}
		inARow = 0
		atMost(t, "δ ≤ τ before a feasibility step", before.Proximity(), tau)
		atMost(t, "δ ≤ 1/√2 after it", it.Proximity(), 1/math.Sqrt2)
		atMost(t, "μ⁺ ≤ (1−θ)μ", it.Mu/before.Mu, 1-theta)
		if m.Safe {
			equal(t, "μ⁺ = (1−θ)μ", it.Mu/before.Mu, 1-theta)
		}
	})
	h.within(t, h.reduction()/theta)
	size := func(it iterate) float64 { return max(it.r*it.Mu, jordan.Norm(it.residual)) }
	atMost(t, "steps ≤ 40r ln(max(rμ₀,‖r₀‖)/ε)", float64(len(h.iterates)-1), 4*math.Ceil(10*first.r*math.Log(size(first)/size(h.last()))))
	return centring
}

func fullNTWithFixedTheta(t *testing.T, g problems) {
	m := ipm.FullNT{RhoP: boxSize, RhoD: boxSize, Safe: true}
	checkFullNT(t, solve(t, g.boxed(1), ipm.Settings{Method: m}), m)
}

// The theorem needs no bound on ‖M‖, so the box stays as M grows.
func fullNTWithCentring(t *testing.T, g problems) {
	m, centring := ipm.FullNT{RhoP: boxSize, RhoD: 3 * boxSize}, 0
	for _, size := range []float64{1, 10, 1e4} {
		centring += checkFullNT(t, solve(t, g.boxed(size), ipm.Settings{Method: m}), m)
	}
	holds(t, "the centring branch runs", centring > 0)
}

func fullNTFromFeasibleStart(t *testing.T, g problems) {
	for _, m := range []ipm.FullNT{{Safe: true}, {}} {
		h := onFeasibleLCP(t, g, m, nil)
		h.eachStep(t, func(before, it iterate) {
			delta := before.Pair.Proximity(it.Mu)
			holds(t, "no centring is needed", it.Phase == "newton")
			atMost(t, "δ ≤ 1/√2 before a step", delta, 1/math.Sqrt2)
			atMost(t, "δ⁺ ≤ δ²", it.Proximity(), square(delta))
			atMost(t, "rμ ≤ ⟨x⁺,s⁺⟩", it.r, it.Pair.Gap()/it.Mu)
			atMost(t, "⟨x⁺,s⁺⟩ ≤ (r+δ²)μ", it.Pair.Gap()/it.Mu, it.r+square(delta))
		})
		h.within(t, 1+2*math.Sqrt(h.first().r)*h.reduction())
	}
}
