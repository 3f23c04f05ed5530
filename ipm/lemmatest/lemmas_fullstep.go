package lemmatest

import (
	"math"

	"github.com/symcone/symcone/scaling"
)

// fullStepLemmas are about full NT steps. Their dx and ds are divided by √μ.
func fullStepLemmas() []lemma {
	return []lemma{
		{"KM-2.13", func(c *Draw) { fullStepIsInterior(c, 0) }},
		{"KM-2.14", gapAfterCentring},
		{"KM-2.15", proximityAfterCentring},
		{"KM-2.16", centringIsQuadratic},
		{"KM-3.2", func(c *Draw) { fullStepIsInterior(c, c.Between("θ", 0, 0.99)) }},
		{"KM-3.3", proximityAfterFeasibilityStep},
		{"KM-3.11", sizeOfFeasibilityStep},
		{"KM-3.18", smallStepStaysNear},
		{"KM-3.20", threeCentringStepsSuffice},
	}
}

// With dx, ds = (a ± b)/2 the hypothesis reads b² ≺ 4(1−θ)e + a², which limits the
// length of b.
func fullStepIsInterior(c *Draw, theta float64) {
	v, b := c.Interior("v", 100), c.unit()
	a := c.feasibilityRight(v, theta)
	room := c.Mul(a, a).step(4*(1-theta), c.e)
	b = b.Scale(c.upTo("share of the room", 0.9999) / math.Sqrt(c.greatest(c.quad(c.power(room, -0.5), c.Mul(b, b)))))
	dx, ds := a.Plus(b).Scale(0.5), a.Minus(b).Scale(0.5)
	c.holds("(1−θ)e + dx∘ds ≻ 0", c.least(c.Mul(dx, ds).step(1-theta, c.e)) > 0)
	c.sharp("1 ≤ the longest interior step", 1, min(2, c.pair(v, v).MaxStep(dx, ds)))
	c.pair(v.Plus(dx), v.Plus(ds))
}

// centre takes a full centring step from a point whose δ is at most limit.
func (c *Draw) centre(limit float64) (delta, mu float64, next *scaling.Pair) {
	p := c.AtProximity(c.Between("δ", 0.01, limit))
	return p.Proximity(p.Mu), p.Mu, c.After(c.Newton(p, scaling.NT, 1), 1)
}

func gapAfterCentring(c *Draw) {
	delta, mu, next := c.centre(0.99)
	c.sharp("rμ ≤ ⟨x⁺,s⁺⟩", c.r, next.Gap()/mu)
	c.sharp("⟨x⁺,s⁺⟩ − rμ ≤ δ²μ", next.Gap()/mu-c.r, square(delta))
}

func proximityAfterCentring(c *Draw) {
	delta, mu, next := c.centre(0.99)
	c.sharpFrom(2, "δ⁺ ≤ δ²/√(2(1−δ²))", next.Proximity(mu), square(delta)/math.Sqrt(2*(1-square(delta))))
}

func centringIsQuadratic(c *Draw) {
	delta, mu, next := c.centre(1 / math.Sqrt2)
	bound := square(delta)
	c.atMost("δ⁺ ≤ δ²", next.Proximity(mu), bound)
	c.sharpFrom(2, "it gives away only the factor √(2(1−δ²))", next.Proximity(mu), bound/math.Sqrt(2*(1-square(delta))))
}

func threeCentringStepsSuffice(c *Draw) {
	p := c.AtProximity(c.upTo("δ", 1/math.Sqrt2))
	st := c.Newton(p, scaling.NT, 1)
	for _, tau := range []float64{1. / 2, 1. / 4, 1. / 16} {
		c.advance(st.path, 1)
		c.atMost("δ ≤ τ after 1 + log₂log₂(1/τ) steps", st.path.Pair.Proximity(p.Mu), tau)
		st = c.solve(st.path, p.Mu, 1)
	}
}

// proximityAfter returns δ after a feasibility step with Ω = 2(1−θ)u. It draws dx and
// ds, which need not be monotone, and solves dx + ds = (1−θ)v⁻¹ − v for v.
func (c *Draw) proximityAfter(u float64) float64 {
	theta := c.Between("θ", 0, 0.9)
	omega, share := 2*(1-theta)*u, c.Between("share of dx + ds", 0, 1)
	a := c.unit().Scale(math.Sqrt(2 * omega * share))
	b := c.unit().Scale(math.Sqrt(2 * omega * (1 - share)))
	dx, ds := a.Plus(b).Scale(0.5), a.Minus(b).Scale(0.5)
	v := c.Map(a, func(a float64) float64 { return (math.Sqrt(a*a+4*(1-theta)) - a) / 2 })
	c.same("dx + ds = (1−θ)v⁻¹ − v", dx.Plus(ds), c.feasibilityRight(v, theta))
	c.equal("Ω = 2(1−θ)u", dx.Dot(dx)+ds.Dot(ds), omega)
	return scaling.Proximity(c.Algebra, v.Plus(dx), v.Plus(ds), 1-theta)
}

func proximityAfterFeasibilityStep(c *Draw) {
	u := c.Between("u", 0.01, 0.99)
	c.sharp("2δ⁺ ≤ u/√(1−u)", 2*c.proximityAfter(u), u/math.Sqrt(1-u))
}

// omegaLimit is the greatest Ω/(1−θ) that keeps δ ≤ 1/√2.
func omegaLimit() float64 { return 2*math.Sqrt(3) - 2 }

func smallStepStaysNear(c *Draw) {
	c.sharp("δ⁺ ≤ 1/√2", c.proximityAfter(c.upTo("Ω/(1−θ)", omegaLimit())/2), 1/math.Sqrt2)
}

func (st Step) omega(mu float64) float64 { return (st.Dx.Dot(st.Dx) + st.Ds.Dot(st.Ds)) / mu }

// omegaBound bounds Ω, given ‖a‖ and β.
func omegaBound(a, beta float64) float64 { return a*a + 2*a*beta + 2*beta*beta }

// residualOfSize returns a residual h with ‖P(w^½)h‖ = β√μ.
func (c *Draw) residualOfSize(p Iterate, beta float64) Vector {
	return c.quad(p.inverseRoot, c.unit().Scale(beta*math.Sqrt(p.Mu)))
}

func sizeOfFeasibilityStep(c *Draw) {
	p := c.AtProximity(c.Between("δ", 0, 2))
	theta, beta := c.Between("θ", 0, 0.9), c.magnitude("β", 0.1, 3)
	st := c.newtonWithResidual(p, scaling.NT, 1-theta, c.residualOfSize(p, beta))
	a := c.feasibilityRight(c.v(p.X, p.S, p.Mu), theta).Norm()
	c.sharp("Ω ≤ ‖a‖² + 2‖a‖β + 2β²", st.omega(p.Mu), omegaBound(a, beta))
}
