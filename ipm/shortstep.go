package ipm

import (
	"math"

	"github.com/symcone/symcone/jordan"
)

// ShortStep follows the central path closely, aiming each "newton" step at σμ.
//
// By default it stays in the operator-norm neighbourhood N_∞(μ,γ), and divides μ
// by 1/ε in O(r ln(1/ε)) iterations. The Frobenius version takes full steps in
// N_F(μ,γ) with σ = 1 − δ/√r, and needs (√r/δ) ln(1/ε).
//
// It takes the NT direction or either HKM direction.
//
// Source: the note on short-step path following for semidefinite complementarity,
// CH in docs/lemmas.md. The step rests on CH-3.1 and the bound on CH-3.2. The
// Frobenius version is CX-T2.1a.
type ShortStep struct {
	// Gamma is the width of the neighbourhood, between 0 and 1. The default is ½,
	// and 0.2 for the Frobenius version.
	Gamma float64
	// Sigma lies between 0 and 1, and is ½ by default. The Frobenius version has
	// Delta in its place.
	Sigma float64
	// Delta is 0.3 by default, and needs (γ+δ)² ≤ 2√2·γ(1−γ)²σ.
	Delta float64
	// Frobenius chooses the version with full steps.
	Frobenius bool
	// Safe takes the step α̂ that the proof guarantees, with no search, and makes
	// the x-scaling the default.
	Safe bool
}

// Solve implements [Method].
func (m ShortStep) Solve(run *Run) error { return run.withStart(m.follow) }

func (m ShortStep) follow(run *Run) error {
	p := parameters{method: "short-step"}
	leastStep := m.complete(&p, rankOf(run.system))
	direction := p.narrowDirection(run, m.Safe)
	if p.err != nil {
		return p.err
	}
	c, err := beginFeasible(run, direction)
	if err != nil {
		return err
	}
	c.promise(func(reduction float64) float64 { return reduction / ((1 - m.Sigma) * leastStep) })
	for err == nil {
		err = m.iterate(c)
	}
	return err
}

// complete fills in the parameters, and returns the step ᾱ that they guarantee.
func (m *ShortStep) complete(p *parameters, r float64) float64 {
	if !m.Frobenius {
		p.require(m.Delta == 0, "Delta", m.Delta, "be 0 except in the Frobenius version")
		p.fraction("Gamma", &m.Gamma, 0.5)
		p.fraction("Sigma", &m.Sigma, 0.5)
		k := (1 - m.Sigma + m.Gamma) / (1 - m.Gamma)
		return min(1, 2*m.Sigma*m.Gamma/(r*k*k))
	}
	p.require(m.Sigma == 0, "Sigma", m.Sigma, "be 0 in the Frobenius version, where Delta sets it")
	p.fraction("Gamma", &m.Gamma, 0.2)
	p.fraction("Delta", &m.Delta, 0.3)
	m.Sigma = 1 - m.Delta/math.Sqrt(r)
	k := (m.Gamma + m.Delta) / (1 - m.Gamma)
	landing := k * k / (2 * math.Sqrt2 * m.Sigma)
	p.require(landing <= m.Gamma*boundary, "Gamma", m.Gamma, "be at least (γ+δ)²/(2√2(1−γ)²σ) =", landing)
	return 1
}

func (m ShortStep) iterate(c *follower) error {
	distance := c.Pair.OperatorDistance
	if m.Frobenius {
		distance = c.Pair.FrobeniusDistance
	}
	// Only a caller's start, or rounding, leaves anything to centre.
	if err := c.Centre(c.mu, func() bool { return distance(c.mu) <= m.Gamma }, c.inner); err != nil {
		return err
	}
	if err := c.Newton(m.Sigma*c.mu, 1); err != nil {
		return err
	}
	muAfter := func(alpha float64) float64 { return (1 - alpha + m.Sigma*alpha) * c.mu }
	alpha := 1.0
	if !m.Frobenius {
		alpha = min(1, m.Gamma*m.Sigma*c.mu/jordan.SpectralNorm(c.System().Algebra(), c.SecondOrder()))
	}
	if !m.Safe {
		alpha = c.Longest(alpha, 1, func(alpha float64) bool { return distance(muAfter(alpha)) <= m.Gamma })
	}
	if err := c.Move(alpha); err != nil {
		return err
	}
	c.mu = muAfter(alpha)
	return c.iteration("newton", alpha)
}
