package proofs

import (
	"math"
	"testing"

	"github.com/symcone/symcone/scaling"
)

func shortStepErrata() []statement {
	return []statement{
		{"CX-2.3", deviationExceedsHalfTheProduct},
		{"CX-2.5,CX-T2.1a", fullStepLeavesPrintedNeighbourhood},
		{"CX-2.5", doublingTheBoundIsNotEnough},
		{"CX-T2.1b,CH-3.2", gapFallsMoreSlowlyThanMu},
		{"CX-T3.1b", gapOutlastsThePredictor},
	}
}

// On the orthant E(1) is x⁺∘s⁺ − σμe.

func deviationExceedsHalfTheProduct(t *testing.T) {
	w := diagonalWalk(t, scaling.DualHKM)
	product := w.aim(0)
	refutes(t, "‖E(1)‖ ≤ δxδs/(2μ)", w.step(1).Gap(), product/2, 0.25, 0.125)
}

// fullShortStep starts at x = (1, 1) and μ = 1. It returns ‖E(1)‖ and ω₀²/(1−γ)², for
// the least γ of the start.
func fullShortStep(t *testing.T, skew, sigma float64, s ...float64) (deviation, bound float64) {
	w := walkFrom(t, rotations(2, skew), ones(2), s, scaling.DualHKM)
	gamma := w.Pair.FrobeniusDistance(1)
	w.aim(sigma)
	return sigma * w.step(1).FrobeniusDistance(sigma), (2*square(1-sigma) + square(gamma)) / square(1-gamma)
}

func fullStepLeavesPrintedNeighbourhood(t *testing.T) {
	const sigma = 0.99
	deviation, bound := fullShortStep(t, 1, sigma, 1.01, 0.99)
	refutes(t, "‖E(1)‖ ≤ ω₀²/(4(1−γ)²)", deviation, bound/4, 1.400e-4, 1.029e-4)
	refutes(t, "the step ends in N_F(σμ,Γ)", deviation/sigma, bound/(4*sigma), 1.414e-4, 1.039e-4)
	atMost(t, "the bound with 2√2 for 4", deviation/(bound/(2*math.Sqrt2)), 1)
}

func doublingTheBoundIsNotEnough(t *testing.T) {
	deviation, bound := fullShortStep(t, 0.75, 0.9995, 1.001, 1)
	refutes(t, "‖E(1)‖ ≤ ω₀²/(2(1−γ)²)", deviation, bound/2, 7.935e-7, 7.515e-7)
}

func gapFallsMoreSlowlyThanMu(t *testing.T) {
	const sigma, gamma = 0.9, 0.1
	w := diagonalWalk(t, scaling.DualHKM)
	holds(t, "α̂ = 1", w.aim(sigma) <= gamma*sigma)
	gap := w.step(1).Gap()
	refutes(t, "⟨x⁺,s⁺⟩ = σ⟨x,s⟩", gap, sigma, 0.9025, 0.9)
	refutes(t, "the printed rate", gap, 1-2*sigma*gamma*square(1-gamma)*(1-sigma)/square(1-sigma+gamma), 0.9025, 0.6355)
}

func gapOutlastsThePredictor(t *testing.T) {
	const tau = 1. / 8
	w := diagonalWalk(t, scaling.DualHKM)
	theta := w.predict(2*tau, w.Pair.FrobeniusDistance)
	pinned(t, "θ", theta, 0.6180)
	w.aim(1 - theta)
	refutes(t, "⟨x⁺,s⁺⟩ = (1−θ)⟨x,s⟩", w.step(1).Gap(), 1-theta, 0.3867, 0.3820)
}
