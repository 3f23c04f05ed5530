package lemmatest

import (
	"math"

	"github.com/symcone/symcone/scaling"
)

// shortStepLemmas are about steps in the x-scaling, within the narrow neighbourhoods.
func shortStepLemmas() []lemma {
	return []lemma{
		{"CH-2.1", func(c *Draw) { newtonSystemHasOneSolution(c, scaling.DualHKM) }},
		{"CH-2.2,CX-2.2", deviationAlongStep},
		{"CH-2.3,CX-2.4", sizeOfShortStep},
		{"CH-2.4", secondOrderTermInOperatorNorm},
		{"CH-3.1", operatorStepStaysInside},
		{"CX-2.3", deviationBySizes},
		{"CX-2.4b", secondOrderTerm},
		{"CX-2.5", deviationInFrobenius},
		{"CX-T2.1a", fullShortStepStaysInside},
		{"CX-T2.1b", gapAfterShortStep},
		{"CX-3.2", predictorStaysInside},
		{"CX-3.3", correctorReturns},
	}
}

// The library knows only M, so it can return the direction that M was built around
// only if there is no other.
func newtonSystemHasOneSolution(c *Draw, d scaling.Direction) {
	p := c.pointWith(c.positive(100))
	t := c.Between("σ", 0, 1) * p.Mu
	planted := c.monotoneDirection(p, d, t, false)
	m := c.matrixWith(planted, p.inverseRoot)
	st := c.solve(c.pathOn(m, p.X, p.S, c.zero(), d), t, 1)
	left := c.Mul(st.S, st.Dx).Plus(c.Mul(st.X, st.Ds))
	c.same("ŝ∘dx + x̂∘ds = te − x̂∘ŝ", left.Scale(1/p.Mu), c.e.Scale(t).Minus(c.Mul(st.X, st.S)).Scale(1/p.Mu))
	c.same("Δs = MΔx", st.deltaS, apply(m, st.deltaX))
	c.same("the uniqueness of Δx", st.deltaX, planted.deltaX)
	c.same("the uniqueness of Δs", st.deltaS, planted.deltaS)
}

// shortStep is a step in the x-scaling, with z and ds in units of μ.
type shortStep struct {
	Step
	z, ds            Vector
	mu, gamma, sigma float64
	// w is ‖W‖/μ = ‖σe − z‖.
	w float64
}

func (c *Draw) shortStepFrom(neighbourhood func(gamma float64) Iterate, gamma, sigma float64) shortStep {
	p := neighbourhood(gamma)
	st := shortStep{Step: c.Newton(p, scaling.DualHKM, sigma), mu: p.Mu, gamma: gamma, sigma: sigma}
	st.z, st.ds = st.S.Scale(1/p.Mu), st.Ds.Scale(1/p.Mu)
	st.w = st.z.step(-sigma, c.e).Norm()
	return st
}

func (c *Draw) shortStep(neighbourhood func(gamma float64) Iterate) shortStep {
	return c.shortStepFrom(neighbourhood, c.Between("γ", 0.005, 0.95), c.Between("σ", 0, 1))
}

// shrink is μ(α)/μ.
func (st shortStep) shrink(alpha float64) float64 { return 1 - alpha + st.sigma*alpha }

// deviation is E(α)/μ.
func (c *Draw) deviation(st shortStep, alpha float64) Vector {
	return c.Mul(c.e.step(alpha, st.Dx), st.z.step(alpha, st.ds)).step(-st.shrink(alpha), c.e)
}

func deviationAlongStep(c *Draw) {
	st, alpha := c.shortStep(c.InOperator), c.Between("α", -2, 2)
	c.same("x̂ = e", st.X, c.e)
	c.same("E(α) = (1−α)(z−μe) + α²dx∘ds",
		c.deviation(st, alpha), st.z.Minus(c.e).Scale(1-alpha).step(alpha*alpha, c.Mul(st.Dx, st.ds)))
}

func deviationBySizes(c *Draw) {
	st, alpha := c.shortStep(c.InOperator), c.upTo("α", 1)
	c.sharp("‖E(α)‖ ≤ (1−α)‖z−μe‖ + α²δxδs/μ",
		c.deviation(st, alpha).Norm(), (1-alpha)*st.z.Minus(c.e).Norm()+alpha*alpha*st.Dx.Norm()*st.ds.Norm())
}

func sizeOfShortStep(c *Draw) {
	st := c.shortStep(c.InOperator)
	mean := (st.Dx.Dot(st.Dx) + st.ds.Dot(st.ds)) / 2
	c.atMost("δxδs ≤ (δx²+δs²)/2", st.Dx.Norm()*st.ds.Norm(), mean)
	c.sharp("(δx²+δs²)/2 ≤ ‖W‖²/(2(1−γ)²)", mean, square(st.w/(1-st.gamma))/2)
}

func secondOrderTerm(c *Draw) {
	st := c.shortStep(c.InOperator)
	size, inner := square(st.w/(1-st.gamma)), st.deltaX.Dot(st.deltaS)/st.mu
	c.sharpFrom(2, "‖dx∘ds‖ ≤ ‖W‖²/(2√2(1−γ)²μ)", c.Mul(st.Dx, st.ds).Norm(), size/(2*math.Sqrt2))
	c.atMost("0 ≤ ⟨Δx,Δs⟩", 0, inner)
	c.sharp("⟨Δx,Δs⟩ ≤ ‖W‖²/(4(1−γ)²μ)", inner, size/4)
}

func secondOrderTermInOperatorNorm(c *Draw) {
	st := c.shortStep(c.InOperator)
	c.atMost("‖dx∘ds‖∞ ≤ rK²μ/(2(1−γ)²)", c.normInf(c.Mul(st.Dx, st.ds)), c.r*square((1-st.sigma+st.gamma)/(1-st.gamma))/2)
}

func deviationInFrobenius(c *Draw) {
	st, alpha := c.shortStep(c.InFrobenius), c.upTo("α", 1)
	deviation := c.deviation(st, alpha).Norm()
	bound := func(omega float64) float64 {
		return (1-alpha)*st.gamma + square(alpha*omega/(1-st.gamma))/(2*math.Sqrt2)
	}
	reduction := (1 - st.sigma) * math.Sqrt(c.r)
	c.sharpFrom(2, "‖E(α)‖/μ ≤ (1−α)γ + α²ω²/(2√2(1−γ)²)", deviation, bound(reduction+st.gamma))
	if c.given("⟨x,s⟩ ≤ rμ", c.Trace(st.z) <= c.r) {
		c.atMost("‖E(α)‖/μ ≤ (1−α)γ + α²ω₀²/(2√2(1−γ)²)", deviation, bound(math.Hypot(reduction, st.gamma)))
	}
}

// The ranges of γ and δ keep Γ below 1.
func fullShortStepStaysInside(c *Draw) {
	gamma, delta := c.Between("γ", 0.005, 0.3), c.Between("δ", 0, 0.5)
	sigma := 1 - delta/math.Sqrt(c.r)
	st := c.shortStepFrom(c.InFrobenius, gamma, sigma)
	c.sharpFrom(2, "‖z⁺ − σμe‖ ≤ Γσμ",
		c.After(st.Step, 1).FrobeniusDistance(sigma*st.mu), square((gamma+delta)/(1-gamma))/(2*math.Sqrt2*sigma))
}

func gapAfterShortStep(c *Draw) {
	st := c.shortStepFrom(c.InFrobenius, 0.2, 1-c.upTo("δ", 0.3)/math.Sqrt(c.r))
	c.equal("⟨x⁺,s⁺⟩ = σrμ + ⟨Δx,Δs⟩", c.After(st.Step, 1).Gap()/st.mu, st.sigma*c.r+st.deltaX.Dot(st.deltaS)/st.mu)
}

func predictorStaysInside(c *Draw) {
	tau := c.Between("τ", 0.01, 0.49)
	st := c.shortStepFrom(c.InFrobenius, tau, 0)
	theta := c.upTo("θ", safeStep((square(tau)+c.r)/(2*square(1-tau))/tau))
	c.atMost("‖z(θ) − (1−θ)μe‖ ≤ 2τ(1−θ)μ", c.After(st.Step, theta).FrobeniusDistance((1-theta)*st.mu), 2*tau)
}

// safeStep is the root α of tα² = 1 − α.
func safeStep(t float64) float64 { return 2 / (1 + math.Sqrt(1+4*t)) }

func correctorReturns(c *Draw) {
	tau := c.Between("τ", 1./8, 0.22)
	st := c.shortStepFrom(c.InFrobenius, 2*tau, 1)
	c.atMost("‖z⁺ − μe‖ ≤ τμ", c.After(st.Step, 1).FrobeniusDistance(st.mu), tau)
}

func operatorStepStaysInside(c *Draw) {
	st := c.shortStepFrom(c.InOperator, c.Between("γ", 0.005, 0.95), c.Between("σ", 0.01, 0.99))
	alpha := c.upTo("α", min(1, st.gamma*st.sigma/c.normInf(c.Mul(st.Dx, st.ds))))
	c.sharp("‖z(α) − μ(α)e‖∞ ≤ γμ(α)", c.After(st.Step, alpha).OperatorDistance(st.shrink(alpha)*st.mu), st.gamma)
}
