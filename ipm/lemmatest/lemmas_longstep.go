package lemmatest

import (
	"math"
	"slices"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// longStepLemmas are about the commutative class and the wide neighbourhood.
func longStepLemmas() []lemma {
	return []lemma{
		{"SH-2.1", func(c *Draw) { newtonSystemHasOneSolution(c, c.commutative()) }},
		{"SH-WNT", ntScalingIsBalanced},
		{"SH-KAPPA", conditionInWide},
		{"SH-2.4p,SH-STEP0", widePredictorStaysInside},
		{"SH-2.4c", wideCorrectorMovesInward},
		{"SH-2.6", narrowStepsStayInside},
		{"SH-2.7p", sizeOfPredictor},
		{"SH-2.7c", sizeOfCorrector},
		{"SH-2.8", correctorGainsRoom},
		{"SH-2.9", predictorIsLong},
		{"SH-3.1", predictorIsNearlyFull},
		{"SH-3.2a", directionByRightSide},
		{"SH-3.4", scaledPairSharesFrame},
		{"SH-3.5", scalingsFromZ},
	}
}

// scalingTo returns the scaling whose x̂ is t = f(z), up to a rotation.
func scalingTo(f func(float64) float64) scaling.Custom {
	return func(a jordan.Algebra, p, x, s []float64) {
		block := space{Algebra: a}
		t := block.function(block.z(x, s), f)
		copy(p, block.power(block.quad(block.power(x, -0.5), t), 0.5))
	}
}

// wave returns a positive function that is not monotone.
func (c *Draw) wave() func(float64) float64 {
	height, frequency := c.Between("height", 0, 1), c.Between("frequency", 0.5, 3)
	return func(z float64) float64 { return math.Exp(height * math.Sin(frequency*math.Log(z))) }
}

// commutative returns a named member of the commutative class, or one of our own.
func (c *Draw) commutative() scaling.Direction {
	named := []scaling.Named{scaling.NT, scaling.HKM, scaling.DualHKM}
	if i := c.choice("scaling", len(named)+1); i < len(named) {
		return named[i]
	}
	return scalingTo(c.wave())
}

// kappa is κ(G), the spread of λᵢ(x̂)/λᵢ(ŝ).
func (c *Draw) kappa(xHat, sHat Vector) float64 {
	return c.eigenvalues(c.quad(c.power(sHat, -0.5), xHat)).cond()
}

func (c *Draw) commute(xHat, sHat Vector) {
	xHat, sHat, y := xHat.withNorm(1), sHat.withNorm(1), c.generic()
	c.same("L(x̂)L(ŝ) = L(ŝ)L(x̂)", c.Mul(xHat, c.Mul(sHat, y)), c.Mul(sHat, c.Mul(xHat, y)))
}

func ntScalingIsBalanced(c *Draw) {
	p := c.pointWith(c.positive(1e3))
	inverse := c.ntPoint(p.S, p.X)
	c.same("P(W_NT)x = s", c.quad(inverse, p.X), p.S)
	c.same("x̂ = ŝ for p = W_NT^½", c.z(inverse, p.X), c.quad(c.power(inverse, -0.5), p.S))
	xHat, sHat := c.scaled(c.scalingAt(p.Pair, scaling.NT), p.X, p.S)
	c.commute(xHat, sHat)
	c.equal("κ = 1", c.kappa(xHat, sHat), 1)
}

// wide is the neighbourhood N_W(·,γ) with its weight ρ.
type wide struct{ r, gamma, rho float64 }

func (c *Draw) wide() wide {
	return wide{c.r, c.Between("γ", 0.05, 0.95), c.magnitude("ρ", 1/c.r, 20)}
}

func conditionInWide(c *Draw) {
	n := c.wide()
	p := c.InWide(n.gamma, n.rho)
	for _, d := range []scaling.Named{scaling.HKM, scaling.DualHKM} {
		sc := c.scalingAt(p.Pair, d)
		kappa := c.kappa(c.scaled(sc, p.X, p.S))
		c.equal("κ by Scaling", sc.Condition(), kappa)
		c.sharpFrom(2, "κ ≤ 1 + rγ(1+ρ)/(1−γ)", kappa, 1+c.r*n.gamma*(1+n.rho)/(1-n.gamma))
		if c.given("⟨x,s⟩ ≤ rμ", p.Gap() <= c.r*p.Mu) {
			c.atMost("κ ≤ r/(1−γ)", kappa, c.r/(1-n.gamma))
		}
	}
}

// size is δp or δc.
func (st Step) size(mu float64) float64 { return st.Dx.Norm() * st.Ds.Norm() / mu }

// predictor starts from a feasible point or an infeasible one.
func (c *Draw) predictor(p Iterate) (st Step, mu float64) {
	return c.newtonWithResidual(p, c.commutative(), 0, c.residualOfSize(p, c.Between("residual", 0, 2))), p.Mu
}

// predictorLength stops short of 1, where the point is on the boundary and μ is 0.
func (c *Draw) predictorLength(size, room float64) float64 {
	limit := safeStep(size / room)
	c.holds("αp > 0", limit > 0)
	return c.upTo("α", min(limit, 0.99))
}

func widePredictorStaysInside(c *Draw) {
	n := c.wide()
	g := c.Between("g/γ", 0, 0.99) * n.gamma
	st, mu := c.predictor(c.InWide(g, n.rho))
	alpha := c.predictorLength(st.size(mu), n.gamma-g)
	c.sharp("the predictor ends in N_W((1−α)μ,γ)", c.After(st, alpha).WideDistance((1-alpha)*mu, n.rho), n.gamma)
}

// correctorRule returns αc and ǧ.
func correctorRule(gamma, size float64) (alpha, g float64) {
	alpha = min(1, gamma/(2*size))
	return alpha, (1-alpha)*gamma + alpha*alpha*size
}

// wideStep is a step towards σμ from a feasible point of the wide neighbourhood.
type wideStep struct {
	Step
	wide
	d         scaling.Direction
	mu, kappa float64
}

func (c *Draw) wideStep(sigma float64) wideStep {
	n, d := c.wide(), c.commutative()
	p := c.InWide(n.gamma, n.rho)
	st := c.Newton(p, d, sigma)
	return wideStep{st, n, d, p.Mu, c.kappa(st.X, st.S)}
}

func wideCorrectorMovesInward(c *Draw) {
	st := c.wideStep(1)
	alpha, g := correctorRule(st.gamma, st.size(st.mu))
	c.sharp("the corrector ends in N_W(μ,ǧ)", c.After(st.Step, alpha).WideDistance(st.mu, st.rho), g)
}

func narrowStepsStayInside(c *Draw) {
	gamma := c.Between("γ", 0.05, 0.95)
	g := c.Between("g/γ", 0, 0.99) * gamma
	st, mu := c.predictor(c.InFrobenius(g))
	alpha := c.predictorLength(c.Mul(st.Dx, st.Ds).Norm()/mu, gamma-g)
	next := c.After(st, alpha)
	c.sharp("the predictor ends in N_F((1−α)μ,γ)", next.FrobeniusDistance((1-alpha)*mu), gamma)
	c.sharp("the predictor meets the gap condition for ρ = 1/√r", next.WideDistance((1-alpha)*mu, 1/math.Sqrt(c.r)), gamma)

	p := c.InFrobenius(gamma)
	st = c.Newton(p, c.commutative(), 1)
	size := c.Mul(st.Dx, st.Ds).Norm() / p.Mu
	c.atMost("δc ≤ √κγ²/(2(1−γ))", size, math.Sqrt(c.kappa(st.X, st.S))*square(gamma)/(2*(1-gamma)))
	alpha, g = correctorRule(gamma, size)
	c.sharp("the corrector ends in N_F(μ,ǧ)", c.After(st, alpha).FrobeniusDistance(p.Mu), g)
}

// predictorBound and correctorBound bound δp and δc, and roomBound γ − ǧ from below.

func (n wide) predictorBound(kappa float64) float64 {
	return math.Sqrt(kappa) * (1 + n.rho*n.gamma) * n.r / 2
}

func (n wide) correctorBound(kappa float64) float64 {
	return math.Sqrt(kappa) * n.r * n.gamma * (1 + n.rho*(1-n.gamma)) / (2 * (1 - n.gamma))
}

func (n wide) roomBound(kappa float64) float64 {
	return n.gamma * (1 - n.gamma) / (2 * math.Sqrt(kappa) * n.r * (1 + n.rho*(1-n.gamma)))
}

func sizeOfPredictor(c *Draw) {
	st := c.wideStep(0)
	c.sharpFrom(2, "δp ≤ √κ(1+ργ)r/2", st.size(st.mu), st.predictorBound(st.kappa))
}

func sizeOfCorrector(c *Draw) {
	st := c.wideStep(1)
	c.atMost("δc ≤ √κrγ(1+ρ(1−γ))/(2(1−γ))", st.size(st.mu), st.correctorBound(st.kappa))
	if c.given("γ ≥ ½ or ρ = 1/r", st.gamma >= 0.5 || st.rho == 1/c.r) {
		c.atMost("δc ≤ √κrγ(1+ργ)/(2(1−γ))", st.size(st.mu), st.predictorBound(st.kappa)*st.gamma/(1-st.gamma))
	}
}

func correctorGainsRoom(c *Draw) {
	st := c.wideStep(1)
	_, g := correctorRule(st.gamma, st.size(st.mu))
	c.atMost("γ(1−γ)/(2√κr(1+ρ(1−γ))) ≤ γ − ǧ", st.roomBound(st.kappa), st.gamma-g)
}

func predictorIsLong(c *Draw) {
	st := c.wideStep(1)
	alpha, g := correctorRule(st.gamma, st.size(st.mu))
	c.advance(st.path, alpha)
	next := c.solve(st.path, 0, 1)
	kappa := max(st.kappa, c.kappa(next.X, next.S))
	t := st.predictorBound(kappa) / st.roomBound(kappa)
	c.atMost("1/(1+√T) ≤ αp", 1/(1+math.Sqrt(t)), safeStep(next.size(st.mu)/(st.gamma-g)))
}

func predictorIsNearlyFull(c *Draw) {
	t := c.magnitude("t", 1e-3, 1e3)
	alpha := safeStep(t)
	c.equal("1 − αp = tαp²", 1-alpha, t*alpha*alpha)
	c.sharp("1 − αp ≤ t", 1-alpha, t)
}

func directionByRightSide(c *Draw) {
	p, d := c.pointWith(c.positive(100)), c.commutative()
	right := c.generic().Scale(p.Mu)
	m := c.matrixWith(c.monotoneDirection(p, d, 0, false), p.inverseRoot)
	model, sc := c.model(lcp.Standard{Cone: c.Algebra, M: m, Q: p.S.Minus(apply(m, p.X))}), c.scalingAt(p.Pair, d)
	c.succeeds(model.Factor(lcp.Point{X: p.X, S: p.S}, sc))
	lifted, delta := c.zero(), lcp.NewPoint(model)
	sc.Lift(lifted, right)
	c.succeeds(model.Solve(delta, lifted, nil))
	xHat, sHat := c.scaled(sc, p.X, p.S)
	dx, ds := c.scaled(sc, delta.X, delta.S)
	c.same("ŝ∘dx + x̂∘ds = R", c.Mul(sHat, dx).Plus(c.Mul(xHat, ds)), right)
	bound := right.Norm() / slices.Min(p.Eigenvalues())
	c.atMost("‖dx‖ ≤ ‖x̂‖‖R‖/λmin(z)", dx.Norm(), xHat.Norm()*bound)
	c.atMost("‖ds‖ ≤ ‖ŝ‖‖R‖/λmin(z)", ds.Norm(), sHat.Norm()*bound)
}

// A frame that both share is one of any combination that separates their eigenvalues.
func scaledPairSharesFrame(c *Draw) {
	p := c.pointWith(c.positive(100))
	xHat, sHat := c.scaled(c.scalingAt(p.Pair, c.commutative()), p.X, p.S)
	shared := c.Spectral(xHat.withNorm(1).Plus(sHat.withNorm(math.Pi)))
	xRest, sRest, products := xHat, sHat, make(Vector, c.Rank())
	for i := range products {
		idempotent := c.zero()
		shared.Compose(idempotent, c.spike(i))
		xValue, sValue := xHat.Dot(idempotent), sHat.Dot(idempotent)
		xRest, sRest, products[i] = xRest.step(-xValue, idempotent), sRest.step(-sValue, idempotent), xValue*sValue
	}
	c.same("x̂ = Σλᵢ(x̂)cᵢ", xRest.Scale(1/xHat.Norm()), c.zero())
	c.same("ŝ = Σλᵢ(ŝ)cᵢ", sRest.Scale(1/sHat.Norm()), c.zero())
	c.same("λᵢ(x̂)λᵢ(ŝ) = λᵢ(z)", products.sorted().Scale(1/p.Mu), Vector(p.Eigenvalues()).sorted().Scale(1/p.Mu))
}

func scalingsFromZ(c *Draw) {
	p, f := c.pointWith(c.positive(100)), c.wave()
	sc := c.scalingAt(p.Pair, scalingTo(f))
	xHat, sHat := c.scaled(sc, p.X, p.S)
	c.equal("κ by Scaling", sc.Condition(), c.kappa(xHat, sHat))
	z := Vector(p.Eigenvalues())
	c.commute(xHat, sHat)
	c.same("λ(x̂) = λ(t)", c.eigenvalues(xHat), z.each(f).sorted())
	c.sharp("κ ≤ cond(z)cond(t)²", c.kappa(xHat, sHat), z.cond()*square(z.each(f).cond()))
}
