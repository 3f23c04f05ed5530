package proofs

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/symcone/symcone/cones"
	"github.com/symcone/symcone/ipm/lemmatest"
	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// The search is given each false inequality as printed, with the ranges of its hypotheses
// and no counterexample.
func TestErrataAreFoundBySearch(t *testing.T) {
	t.Parallel()
	for name, q := range printedInequalities() {
		t.Run(name, func(t *testing.T) {
			found, err := lemmatest.Check(q, cones.Orthant(3))
			must(t, err)
			t.Log(found)
			holds(t, "the refutation", found.Refuted)
			again, err := lemmatest.Replay(q, found.Cone, found.Tape)
			must(t, err)
			holds(t, "the replay", again.Refuted && again.Left == found.Left && again.Right == found.Right)
		})
	}
}

func searchedIDs() map[string]bool { return idsIn(slices.Collect(maps.Keys(printedInequalities()))...) }

type draw = lemmatest.Draw

func rank(d *draw) float64 { return float64(d.Rank()) }

func printedInequalities() map[string]lemmatest.Inequality {
	return map[string]lemmatest.Inequality{
		"KM-3.3 u ≤ 1": func(d *draw) (_, _ float64) {
			theta := d.Between("θ", 0, 1)
			dx, ds := d.Monotone(feasibilitySum(d, d.Interior("v", 100), theta))
			d.Assume(jordan.SpectralNorm(d.Algebra, d.Mul(dx, ds)) < 1-theta)
			return dx.Dot(dx) + ds.Dot(ds), 2 * (1 - theta)
		},
		"KM-3.12 ‖v‖": func(d *draw) (_, _ float64) {
			delta := d.Between("δ", 0, 1)
			return square(d.AtProximity(delta).V.Norm()), rank(d) + square(delta)
		},
		"KM-3.12 ‖a‖": func(d *draw) (_, _ float64) {
			delta, theta := d.Between("δ", 0, 1), d.Between("θ", 0, 1)
			return feasibilitySum(d, d.AtProximity(delta).V, theta).Norm(), printedRight(rank(d), theta, delta)
		},
		"KM-3.15": func(d *draw) (_, _ float64) {
			w, u := d.Interior("w", 100), d.Element("u")
			return scaledNorm(w, contraction(d, u)), scaledNorm(w, u)
		},
		"KM-3.16": func(d *draw) (_, _ float64) { // with ρp = ρd = ‖M‖ = 1 and q = 0
			w, e := d.Interior("w", 100), lemmatest.Vector(jordan.Identity(d.Algebra))
			return scaledNorm(w, e.Minus(contraction(d, e))), 2 * w.Norm()
		},
		"KM-ALG": func(d *draw) (_, _ float64) {
			v := d.AtProximity(d.Between("δ", 0, 1/math.Sqrt2)).V
			dx, ds := d.Monotone(feasibilitySum(d, v, 0))
			return v.Plus(dx).Dot(v.Plus(ds)), rank(d)
		},
		"CH-3.2": func(d *draw) (_, _ float64) {
			gamma, sigma := d.Between("γ", 0, 1), d.Between("σ", 0, 1)
			p := d.InOperator(gamma)
			st := d.Newton(p, scaling.DualHKM, sigma)
			alpha := min(1, gamma*sigma*p.Mu/jordan.SpectralNorm(d.Algebra, d.Mul(st.Dx, st.Ds)))
			return d.After(st, alpha).Gap() / p.Gap(), 1 - 2*sigma*gamma*square(1-gamma)*(1-sigma)/(rank(d)*square(1-sigma+gamma))
		},
		"CX-2.3": func(d *draw) (_, _ float64) {
			st, alpha := drawShortStep(d), d.Between("α", 0, 1)
			return st.deviation(d, alpha), (1-alpha)*st.from.FrobeniusDistance(st.from.Mu) + square(alpha)*st.size()/2
		},
		"CX-2.5 with 4": printedDeviation(4),
		"CX-2.5 with 2": printedDeviation(2),
		"CX-T2.1a": func(d *draw) (_, _ float64) {
			st := drawShortStep(d)
			width := st.printedSize(d) / (4 * st.sigma)
			d.Assume(width < 1)
			return d.After(st.Step, 1).FrobeniusDistance(st.sigma * st.from.Mu), width
		},
		"CX-T2.1b": func(d *draw) (_, _ float64) {
			st := drawShortStep(d)
			d.Assume(st.printedSize(d) < st.sigma)
			return d.After(st.Step, 1).Gap() / st.from.Gap(), st.sigma
		},
		"CX-T3.1b": func(d *draw) (_, _ float64) {
			const tau = 1. / 8
			p, theta := d.InFrobenius(tau), safeStep((square(tau)+rank(d))/(2*square(1-tau)*tau))
			// The corrector leaves at least the gap r(1−θ)μ.
			return rank(d) * (1 - theta) * p.Mu / p.Gap(), 1 - theta
		},
		"SH-KAPPA with γ": func(d *draw) (_, _ float64) {
			p, gamma, _ := drawWide(d)
			return slices.Max(p.Eigenvalues()) / slices.Min(p.Eigenvalues()), rank(d) / gamma
		},
		"SH-KAPPA,SH-3.5 with 1−γ": func(d *draw) (_, _ float64) {
			p, gamma, _ := drawWide(d)
			return slices.Max(p.Eigenvalues()) / slices.Min(p.Eigenvalues()), rank(d) / (1 - gamma)
		},
		"SH-STEP0": func(d *draw) (_, _ float64) { // with g = γ, a short predictor step should stay inside
			const alpha = 1e-3
			p, gamma, rho := drawWide(d)
			return d.After(d.Newton(p, scaling.NT, 0), alpha).WideDistance((1-alpha)*p.Mu, rho), gamma
		},
		"SH-2.6": func(d *draw) (_, _ float64) {
			gamma := d.Between("γ", 0.01, 0.99)
			g := gamma * d.Between("g/γ", 0, 0.99)
			v := d.InFrobenius(g).V
			dx, ds := d.Monotone(v.Scale(-1))
			alpha := min(0.99, safeStep(d.Mul(dx, ds).Norm()/(gamma-g)))
			return v.Plus(dx.Scale(alpha)).Dot(v.Plus(ds.Scale(alpha))) / (1 - alpha), rank(d) + gamma
		},
		"SH-2.7c": func(d *draw) (_, _ float64) {
			size, gamma, rho := correctorSize(d)
			return size, rank(d) * gamma * (1 + rho*gamma) / (2 * (1 - gamma))
		},
		"SH-2.8": func(d *draw) (_, _ float64) {
			size, gamma, rho := correctorSize(d)
			_, g := correctorWidth(gamma, size)
			return gamma * (1 - gamma) / (2 * rank(d) * (1 + rho*gamma)), gamma - g
		},
		"SH-3.1": func(d *draw) (_, _ float64) {
			t := d.Between("t", 0, 100)
			return 1 - safeStep(t), t / 4
		},
		"YE-T4 with any α":   func(d *draw) (_, _ float64) { return printedDualGain(d, d.Between("α", 0.01, 0.99)) },
		"YE-T4 with α = 0.4": func(d *draw) (_, _ float64) { return printedDualGain(d, 0.4) },
	}
}

func feasibilitySum(d *draw, v lemmatest.Vector, theta float64) lemmatest.Vector {
	return d.Map(v, func(v float64) float64 { return (1-theta)/v - v })
}

// contraction returns Mu for a monotone M with ‖M‖ ≤ 1. A shrunken rotation gives any such image.
func contraction(d *draw, u lemmatest.Vector) lemmatest.Vector {
	image := d.Element("the direction of Mu")
	d.Assume(image.Dot(u) >= 0 && image.Norm() > 0)
	return image.Scale(d.Between("‖Mu‖/‖u‖", 0, 1) * u.Norm() / image.Norm())
}

// shortStep is one in the x-scaling from N_F(μ,γ).
type shortStep struct {
	lemmatest.Step
	from         lemmatest.Iterate
	gamma, sigma float64
}

func drawShortStep(d *draw) shortStep {
	gamma, sigma := d.Between("γ", 0, 1), d.Between("σ", 0, 1)
	p := d.InFrobenius(gamma)
	return shortStep{d.Newton(p, scaling.DualHKM, sigma), p, gamma, sigma}
}

func (st shortStep) size() float64 { return st.Dx.Norm() * st.Ds.Norm() / st.from.Mu }

// printedSize is ω₀²/(1−γ)².
func (st shortStep) printedSize(d *draw) float64 {
	return (rank(d)*square(1-st.sigma) + square(st.gamma)) / square(1-st.gamma)
}

// deviation is ‖E(α)‖/μ.
func (st shortStep) deviation(d *draw, alpha float64) float64 {
	product := d.Mul(st.X.Plus(st.Dx.Scale(alpha)), st.S.Plus(st.Ds.Scale(alpha))).Scale(1 / st.from.Mu)
	return d.Map(product, func(z float64) float64 { return z - (1 - alpha + st.sigma*alpha) }).Norm()
}

func printedDeviation(divisor float64) lemmatest.Inequality {
	return func(d *draw) (_, _ float64) {
		st, alpha := drawShortStep(d), d.Between("α", 0, 1)
		return st.deviation(d, alpha), (1-alpha)*st.gamma + square(alpha)*st.printedSize(d)/divisor
	}
}

func drawWide(d *draw) (p lemmatest.Iterate, gamma, rho float64) {
	gamma, rho = d.Between("γ", 0.01, 0.99), d.Between("ρ", 1/rank(d), 100)
	return d.InWide(gamma, rho), gamma, rho
}

// correctorSize returns δc in the NT scaling, where κ = 1.
func correctorSize(d *draw) (size, gamma, rho float64) {
	p, gamma, rho := drawWide(d)
	dx, ds := d.Monotone(feasibilitySum(d, p.V, 0))
	return dx.Norm() * ds.Norm(), gamma, rho
}

// printedDualGain has the sides of 1/20 ≤ the fall of the potential, as exponentials, for
// the step (α/π)d at s = e. The one row of A is a unit a, with b = 1.
func printedDualGain(d *draw, alpha float64) (left, right float64) {
	r, a := rank(d), d.Element("a")
	rho := d.Between("ρ", r+math.Sqrt(r), 100*r)
	slope := d.Between("ρ/Δ", 0, 2*math.Sqrt(r))
	d.Assume(a.Norm() > 0)
	a = a.Scale(1 / a.Norm())
	gradient := d.Trace(a) - slope
	y := -math.Copysign(alpha, gradient)
	d.Assume(math.Abs(gradient) >= min(alpha*math.Sqrt(r/(r+square(alpha))), 1-alpha) && y*slope < rho)
	next := d.Map(a, func(a float64) float64 { return 1 - y*a })
	return math.Exp(1. / 20), math.Exp(jordan.LogDet(d.Algebra, next) - rho*math.Log1p(-y*slope/rho))
}
