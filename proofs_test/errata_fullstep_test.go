package proofs

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

func fullStepErrata() []statement {
	return []statement{
		{"KM-3.3", printedHypothesisAllowsLargeStep},
		{"KM-3.12", vExceedsPrintedBound},
		{"KM-3.15", scalingDoesNotCommuteWithM},
		{"KM-3.16", residualExceedsPrintedBound},
		{"KM-3.17", printedBoundFollowsFromRepairedOne},
		{"KM-3.19", greaterThetaDefeatsTheProof},
		{"KM-ALG", gapExceedsStoppingMeasure},
	}
}

// With M = 0 the step has ds = 0, so it meets the printed ‖dx∘ds‖∞ < 1−θ.
func printedHypothesisAllowsLargeStep(t *testing.T) {
	const theta = 0.1
	w := walkFrom(t, matrix(1, 0), []float64{0.4}, []float64{0.4}, scaling.NT)
	equal(t, "dx∘ds = 0", w.aim(1-theta), 0)
	refutes(t, "u ≤ 1", square(w.Delta.X[0])/(2*(1-theta)), 1, 1.901, 1)
}

func vExceedsPrintedBound(t *testing.T) {
	const v, theta = 1.06, 0.1
	delta := scaling.Proximity(cones.Orthant(1), []float64{v}, []float64{v}, 1)
	refutes(t, "‖v‖² ≤ r + δ²", v*v, 1+square(delta), 1.1236, 1.0034)
	refutes(t, "‖a‖² ≤ (1+3(1−θ)²)δ² + rθ²", square((1-theta)/v-v), square(printedRight(1, theta, delta)), 0.0445, 0.0217)
}

func printedRight(r, theta, delta float64) float64 {
	return math.Sqrt((1+3*square(1-theta))*square(delta) + r*square(theta))
}

// scaledNorm returns ‖P(w^½)u‖ on the orthant.
func scaledNorm(w, u []float64) float64 {
	a, image := cones.Orthant(len(w)), make([]float64, len(w))
	jordan.Sqrt(a, image, w)
	a.P(image)(image, u)
	return jordan.Norm(image)
}

func operatorNorm(t *testing.T, m mat.Matrix) float64 {
	var svd mat.SVD
	holds(t, "the singular value decomposition", svd.Factorize(m, mat.SVDNone))
	return svd.Values(nil)[0]
}

func scalingDoesNotCommuteWithM(t *testing.T) {
	m, w, u := rotations(2, -1), []float64{1, 0.1}, []float64{0, 1}
	refutes(t, "‖P(w^½)Mu‖ ≤ ‖M‖‖P(w^½)u‖", scaledNorm(w, affine(1, m, u, nil)), operatorNorm(t, m)*scaledNorm(w, u), 1, 0.1)
}

// With q = 0 the solution x = s = 0 lies in every box.
func residualExceedsPrintedBound(t *testing.T) {
	const rhoP, rhoD = 1, math.Sqrt2
	m, w := matrix(3, 0, -1, -1, 1, 0, 0, 1, 0, 0), []float64{1, 0.1, 0.1}
	atMost(t, "ρp‖M‖ ≤ ρd", rhoP*operatorNorm(t, m), rhoD)
	residual := affine(-rhoP, m, ones(3), scaled(rhoD, ones(3)))
	refutes(t, "‖P(w^½)r₀‖ ≤ 2ρd‖w‖", scaledNorm(w, residual), 2*rhoD*floats.Norm(w, 2), 3.415, 2.857)
}

// omegaBounds returns the repaired bound on Ω and the printed one.
func omegaBounds(r, theta, delta float64) (repaired, printed float64) {
	varrho := delta + math.Hypot(1, delta)
	beta := theta * r * varrho * (2 + square(varrho))
	bound := func(a, beta float64) float64 { return square(a+beta) + square(beta) }
	return bound((2-theta)*delta+theta*math.Sqrt(r+square(delta)), beta), bound(printedRight(r, theta, delta), 2*beta)
}

// The printed proof is invalid, but its conclusion is the weaker of the two.
func printedBoundFollowsFromRepairedOne(t *testing.T) {
	for _, r := range []float64{1, 2, 5, 100, 1e4} {
		for theta := 1e-6; theta < 1; theta *= 1.5 {
			for delta := 1e-4; delta < 10; delta *= 1.5 {
				repaired, printed := omegaBounds(r, theta, delta)
				atMost(t, "the repaired bound ≤ the printed one", repaired/printed, 1)
			}
		}
	}
}

func greaterThetaDefeatsTheProof(t *testing.T) {
	bound := func(r, divisor float64) float64 {
		theta := 1 / (divisor * r)
		repaired, _ := omegaBounds(r, theta, 1./16)
		return repaired / (1 - theta)
	}
	for r := 2.; r <= 1000; r++ {
		atMost(t, "rank 1 is the worst", max(bound(r, 6)/bound(1, 6), bound(r, 10)/bound(1, 10)), 1)
	}
	pinned(t, "θ = 1/(10r)", bound(1, 10), 0.463)
	pinned(t, "θ = 1/(6r)", bound(1, 6), 1.212)
	refutes(t, "θ = 1/(5r) meets KM-3.18", bound(1, 5), 2*math.Sqrt(3)-2, 1.756, 1.4641)
}

func gapExceedsStoppingMeasure(t *testing.T) {
	const mu = 0.9
	w := diagonalWalk(t, scaling.NT)
	w.aim(mu)
	refutes(t, "⟨x,s⟩ ≤ rμ", w.step(1).Gap(), mu, 0.9025, 0.9)
}
