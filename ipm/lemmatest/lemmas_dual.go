package lemmatest

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/scaling"
)

// dualScalingLemmas are about the dual potential ρ ln(z̄ − b·y) − ln det s.
func dualScalingLemmas() []lemma {
	return []lemma{
		{"YE-12", dualPotentialIsOverestimated},
		{"YE-16,YE-18,YE-21", dualDirectionGivesPrimalPoint},
		{"YE-19", fixedDualStep},
		{"YE-L7", shortDirectionGivesCentredPrimal},
		{"YE-T4", everyIterationGains},
	}
}

// solveGram solves (AP(u)Aᵀ)y = right, with the matrix from the algebra's kernel.
func (c *Draw) solveGram(a *mat.Dense, u, right Vector) Vector {
	rows, coordinates := make([]jordan.Row, len(right)), make([]int, c.Dim())
	for i := range coordinates {
		coordinates[i] = i
	}
	for i := range rows {
		rows[i] = jordan.Row{Slot: i, Index: coordinates, Value: a.RawRowView(i)}
	}
	gram := mat.NewSymDense(len(rows), nil)
	jordan.NewKernel(c.Algebra, nil).NewGram(rows).AddTo(gram, u, u)
	var factor mat.Cholesky
	c.holds("AP(u)Aᵀ ≻ 0", factor.Factorize(gram))
	y := make(Vector, len(right))
	c.succeeds(factor.SolveVecTo(y.column(), right.column()))
	return y
}

// dualPoint is the point y = 0, s = c of a program, so that z̄ = Δ, with the
// quantities of one iteration there.
type dualPoint struct {
	a                       *mat.Dense
	b, s, inverse, u, g, d  Vector
	inverseRoot             Vector
	rho, delta, pi, planted float64
}

// dualPoint chooses b so that the direction has the length π.
func (c *Draw) dualPoint(pi float64) dualPoint {
	root, inverseRoot := c.withInverse(c.positive(30))
	p := dualPoint{
		a: c.constraints(c.unit(), root), planted: pi,
		s: c.Mul(root, root), inverse: c.Mul(inverseRoot, inverseRoot), inverseRoot: inverseRoot,
		rho: (c.r + math.Sqrt(c.r)) * c.magnitude("ρ/(r+√r)", 1, 500), delta: c.magnitude("Δ", 1e-2, 1e2),
	}
	p.u = apply(p.a, p.inverse)
	p.b = apply(p.a, c.primal(p, Vector(p.a.RawRowView(0)).Scale(pi)))
	p.g = p.u.step(-p.rho/p.delta, p.b)
	p.d = c.solveGram(p.a, p.inverse, p.g.Scale(-1))
	p.pi = math.Sqrt(-p.g.Dot(p.d))
	return p
}

// primal returns x = (Δ/ρ)P(s⁻¹)(Aᵀd + s), given Aᵀd.
func (c *Draw) primal(p dualPoint, image Vector) Vector {
	return c.quad(p.inverse, image.Plus(p.s)).Scale(p.delta / p.rho)
}

// dualChange returns the change in the dual potential over the step Δy, and false if
// that passes the bound z̄, which no true upper bound allows.
func (c *Draw) dualChange(p dualPoint, deltaY Vector) (float64, bool) {
	next := p.s.Minus(apply(p.a.T(), deltaY))
	c.holds("s⁺ ≻ 0", c.least(next) > 0)
	return p.rho*math.Log1p(-p.b.Dot(deltaY)/p.delta) - c.logDet(next) + c.logDet(p.s), c.given("b·y⁺ < z̄", p.b.Dot(deltaY) < p.delta)
}

func dualPotentialIsOverestimated(c *Draw) {
	p := c.dualPoint(c.magnitude("π", 0.05, 5))
	deltaY := p.d.each(func(float64) float64 { return c.source().NormFloat64() })
	e, norm := c.quad(p.inverseRoot, apply(p.a.T(), deltaY)), c.Between("‖E‖", 0.005, 0.99)
	deltaY, e = deltaY.Scale(norm/e.Norm()), e.withNorm(norm)
	if change, ok := c.dualChange(p, deltaY); ok {
		c.sharp("the change less g·Δy ≤ ‖E‖²/(2(1−‖E‖∞))", change-p.g.Dot(deltaY), square(norm)/(2*(1-c.normInf(e))))
	}
}

func dualDirectionGivesPrimalPoint(c *Draw) {
	p := c.dualPoint(c.magnitude("π", 0.05, 5))
	image := apply(p.a.T(), p.d)
	x := c.primal(p, image)
	c.same("Hd = −g", apply(p.a, c.quad(p.inverse, image)), p.g.Scale(-1))
	c.equal("g·d = −‖P(s^(−½))Aᵀd‖²", p.g.Dot(p.d), -square(c.quad(p.inverseRoot, image).Norm()))
	c.equal("π is the length that b was made for", p.pi, p.planted)
	c.same("Ax = b", apply(p.a, x), p.b)
	c.equal("⟨c,x⟩ = b·y + (Δ/ρ)(d·u + r)", p.s.Dot(x), p.delta/p.rho*(p.d.Dot(p.u)+c.r))
}

func fixedDualStep(c *Draw) {
	p, alpha := c.dualPoint(c.magnitude("π", 0.05, 5)), c.Between("α", 0.005, 0.99)
	if change, ok := c.dualChange(p, p.d.Scale(alpha/p.pi)); ok {
		c.sharp("the change plus απ ≤ α²/(2(1−α))", change+alpha*p.pi, alpha*alpha/(2*(1-alpha)))
	}
}

// primalThreshold is the π below which the primal point is updated.
func primalThreshold(r, alpha float64) float64 {
	return min(alpha*math.Sqrt(r/(r+alpha*alpha)), 1-alpha)
}

// primalUpdate returns the new primal point, paired with s.
func (c *Draw) primalUpdate(alpha float64) (dualPoint, *scaling.Pair) {
	p := c.dualPoint(primalThreshold(c.r, alpha) * c.Between("π/threshold", 0.01, 1))
	return p, c.pair(c.primal(p, apply(p.a.T(), p.d)), p.s)
}

func shortDirectionGivesCentredPrimal(c *Draw) {
	alpha := c.Between("α", 0.01, 0.9)
	p, pair := c.primalUpdate(alpha)
	c.atMost("‖z − me‖ ≤ αm", pair.FrobeniusDistance(pair.Gap()/c.r), alpha)
	c.atMost("m ≤ (1 − α/(2√r))Δ/r", pair.Gap()/p.delta, 1-alpha/(2*math.Sqrt(c.r)))
}

// Before a primal update, no x with ⟨x,s⟩ = Δ has a lower potential than a central one.
func everyIterationGains(c *Draw) {
	const alpha, gain = 0.4, 1. / 20
	p, pair := c.primalUpdate(alpha)
	c.atMost("a primal update gains 1/20", gain, (p.rho-c.r)*math.Log(p.delta)+c.r*math.Log(c.r)-pair.Potential(p.rho-c.r))

	p = c.dualPoint(c.magnitude("π", primalThreshold(c.r, alpha), 5))
	if change, ok := c.dualChange(p, p.d.Scale(1/(1+p.pi))); ok {
		c.sharp("a dual step gains π − ln(1+π)", p.pi-math.Log1p(p.pi), -change)
		c.atMost("a dual step gains 1/20", gain, -change)
	}
}
