package proofs

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/symcone/symcone/scaling"
)

func longStepErrata() []statement {
	return []statement{
		{"SH-KAPPA,SH-3.5", conditionExceedsPrintedBounds},
		{"SH-STEP0", noStepFromTheEdge},
		{"SH-2.6", narrowPredictorBreaksGapCondition},
		{"SH-2.7c,SH-2.8", correctorExceedsPrintedBound},
		{"SH-2.9", predictorShrinksLikeInverseRank},
		{"SH-3.1", predictorFallsShortOfPrintedBound},
	}
}

func conditionExceedsPrintedBounds(t *testing.T) {
	const r, gamma, rho = 2, 0.9, 0.5
	w := walkFrom(t, rotations(2, 1), ones(2), []float64{0.1, 2.8}, scaling.DualHKM)
	atMost(t, "N_W(μ,γ)", w.Pair.WideDistance(1, rho), gamma)
	w.aim(1)
	refutes(t, "κ ≤ r/(1−γ)", w.Scaling.Condition(), r/(1-gamma), 28, 20)
	refutes(t, "κ ≤ r/γ", w.Scaling.Condition(), r/gamma, 28, 2.222)
}

// With g = γ the formula for αp divides by zero, and no other step would do.
func noStepFromTheEdge(t *testing.T) {
	const gamma, rho = 0.5, 0.5
	w := walkFrom(t, rotations(2, 1), ones(2), []float64{1 - gamma, 1 + gamma}, scaling.NT)
	equal(t, "g = γ", w.Pair.WideDistance(1, rho), gamma)
	w.aim(0)
	for alpha := 1e-6; alpha < 0.5; alpha *= 2 {
		holds(t, "every step leaves N_W", w.Try(alpha) && w.Pair.WideDistance(1-alpha, rho) > gamma)
	}
}

func narrowPredictorBreaksGapCondition(t *testing.T) {
	const r, gamma, rho = 2, 0.5, 0.5
	w := walkFrom(t, matrix(2, 1, 0, 0, 1), ones(2), ones(2), scaling.NT)
	w.aim(0)
	alpha := safeStep(floats.Norm(floats.MulTo(ones(2), w.Delta.X, w.Delta.S), 2) / gamma)
	pinned(t, "αp", alpha, 0.6764)
	refutes(t, "⟨x,s⟩ ≤ (1+ργ)rμ", w.step(alpha).Gap()/(r*(1-alpha)), 1+rho*gamma, 1.354, 1.25)
}

// correctorWidth returns αc and ǧ.
func correctorWidth(gamma, deltaC float64) (alpha, g float64) {
	alpha = min(1, gamma/2/deltaC)
	return alpha, gamma - alpha*(gamma-alpha*deltaC)
}

func correctorExceedsPrintedBound(t *testing.T) {
	const gamma, rho = 0.1, 20
	w := diagonalWalk(t, scaling.NT)
	mu := 1 - w.predict(gamma, w.wide(rho))
	pinned(t, "the predictor step", 1-mu, 0.8990)
	deltaC := w.aim(mu) / mu
	refutes(t, "δc ≤ √κrγ(1+ργ)/(2(1−γ))", deltaC, gamma*(1+rho*gamma)/(2*(1-gamma)), 1./3, 1./6)
	_, g := correctorWidth(gamma, deltaC)
	refutes(t, "γ(1−γ)/(2√κr(1+ργ)) ≤ γ − ǧ", gamma*(1-gamma)/(2*(1+rho*gamma)), gamma-g, 0.015, 0.0075)
}

// Four times the rank would halve αp if it were 1/O(√r). It comes to quarter it.
func predictorShrinksLikeInverseRank(t *testing.T) {
	const gamma = 0.5
	for r, quoted := range map[int]float64{8: 0.269, 32: 0.0753, 128: 0.0195} {
		w := walkFrom(t, rotations(r, 0.5), ones(r), ones(r), scaling.NT)
		mu := 1 - w.predict(gamma, w.wide(1/float64(r)))
		alpha, g := correctorWidth(gamma, w.aim(mu)/mu)
		w.step(alpha)
		pinned(t, "the second αp", safeStep(w.aim(0)/mu/(gamma-g)), quoted)
	}
}

func predictorFallsShortOfPrintedBound(t *testing.T) {
	refutes(t, "1 − αp ≤ t/4", 1-safeStep(0.1), 0.1/4, 0.0839, 0.025)
}
