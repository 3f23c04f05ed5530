package lemmatest

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// boxLemmas are about the infeasible start (ρp·e, ρd·e) of the full-step method.
func boxLemmas() []lemma {
	return []lemma{
		{"KM-3.1", perturbedProblemHasInterior},
		{"KM-3.6", iterateIsMonotoneToBlend},
		{"KM-3.7", tracesStayBounded},
		{"KM-3.17", feasibilityStepInBox},
		{"KM-3.19", fixedThetaIsSafe},
	}
}

// box is a start, a solution below it, and the share ν of the residual that is left.
type box struct {
	rhoP, rhoD, nu       float64
	x0, s0, xStar, sStar Vector
}

func (c *Draw) box() box {
	b := box{rhoP: c.magnitude("ρp", 0.3, 10), rhoD: c.magnitude("ρd", 0.3, 10), nu: c.magnitude("ν", 1e-2, 1)}
	b.x0, b.s0 = c.e.Scale(b.rhoP), c.e.Scale(b.rhoD)
	x, s := jordantest.ComplementaryPair(c.Algebra, c.source())
	// The eigenvalues that are not zero lie from ½ to 2. A low ceiling lifts them to the box.
	ceiling := c.Between("ceiling", 0.5, 4)
	fit := func(v float64) float64 { return min(1, v/ceiling) }
	b.xStar, b.sStar = c.Map(x, fit).Scale(b.rhoP), c.Map(s, fit).Scale(b.rhoD)
	return b
}

// blend is the point a share ν of the way from the solution to the start.
func (b box) blend() (x, s Vector) {
	return b.xStar.Scale(1-b.nu).step(b.nu, b.x0), b.sStar.Scale(1-b.nu).step(b.nu, b.s0)
}

// residuals returns s − Mx − q, as the library finds it, on the problem that has the
// matrix m and the box's solution.
func (c *Draw) residuals(b box, m *mat.Dense) func(x, s Vector) Vector {
	model := c.model(lcp.Standard{Cone: c.Algebra, M: m, Q: b.sStar.Minus(apply(m, b.xStar))})
	return func(x, s Vector) Vector {
		residual := c.zero()
		model.Residual(residual, lcp.Point{X: x, S: s})
		return residual
	}
}

func perturbedProblemHasInterior(c *Draw) {
	b := c.box()
	residual := c.residuals(b, c.monotone())
	x, s := b.blend()
	c.pair(x, s)
	c.same("s − Mx − q = νr₀", residual(x, s), residual(b.x0, b.s0).Scale(b.nu))
}

func iterateIsMonotoneToBlend(c *Draw) {
	b, x := c.box(), c.Interior("x", 100)
	residual := c.residuals(b, c.monotone())
	s := residual(b.x0, b.s0).Scale(b.nu).Minus(residual(x, c.zero()))
	xBlend, sBlend := b.blend()
	c.atMost("0 ≤ ⟨νx₀+(1−ν)x⋆−x, νs₀+(1−ν)s⋆−s⟩", 0, xBlend.Minus(x).Dot(sBlend.Minus(s)))
}

// boxed is an iterate with μ = νμ₀ and the residual νr₀.
type boxed struct {
	box
	x, s, residual Vector
	mu, delta      float64
	m              *mat.Dense
}

// boxed draws the iterate first and M after it, which is possible when the iterate
// is monotone to the blend. That is so if both have one NT point, and the iterate's
// strays from the blend's as far as it stays so.
func (c *Draw) boxed(delta float64) boxed {
	it := boxed{box: c.box(), delta: delta}
	it.mu = it.nu * it.rhoP * it.rhoD
	xBlend, sBlend := it.blend()
	w := c.ntPoint(xBlend, sBlend)
	root, inverseRoot := c.power(w, 0.5), c.power(w, -0.5)
	v := c.frame().with(c.withProximity(delta).Scale(it.mu).each(math.Sqrt))
	f, stray := c.frame(), c.pattern()
	var apart direction
	for _, length := range []float64{1, 0.5, 0.25, 0.1, 0.03, 0.01, 0} {
		it.x = c.quad(root, c.quad(f.with(stray.Scale(length).each(math.Exp)), v))
		it.s = c.quad(inverseRoot, c.quad(f.with(stray.Scale(-length).each(math.Exp)), v))
		if apart = (direction{it.x.Minus(xBlend), it.s.Minus(sBlend)}); apart.deltaX.Dot(apart.deltaS) > allowance*it.mu {
			break
		}
	}
	if apart.deltaX.Norm() < allowance*it.x.Norm() {
		apart = direction{c.zero(), c.zero()}
	}
	it.m = c.matrixWith(apart, inverseRoot)
	residual := c.residuals(it.box, it.m)
	it.residual = residual(it.x, it.s)
	c.same("s − Mx − q = νr₀", it.residual, residual(it.x0, it.s0).Scale(it.nu))
	return it
}

func (c *Draw) traces(it boxed) float64 { return c.Trace(it.x)/it.rhoP + c.Trace(it.s)/it.rhoD }

func tracesStayBounded(c *Draw) {
	it := c.boxed(c.Between("δ", 0, 1))
	bound := (2-it.nu)*c.r + it.x.Dot(it.s)/it.mu
	c.sharp("tr x/ρp + tr s/ρd ≤ (2−ν)r + ‖v‖²", c.traces(it), bound)
	c.atMost("(2−ν)r + ‖v‖² ≤ r(2+ϱ(δ)²)", bound, c.r*(2+square(varrho(it.delta))))
}

func (c *Draw) feasibilityStep(it boxed, theta float64) Step {
	return c.solve(c.pathOn(it.m, it.x, it.s, it.residual, scaling.NT), (1-theta)*it.mu, theta)
}

func betaBound(r, theta, delta float64) float64 {
	return theta * r * varrho(delta) * (2 + square(varrho(delta)))
}

func feasibilityStepInBox(c *Draw) {
	it, theta := c.boxed(c.Between("δ", 0, 1)), c.magnitude("θ", 0.01, 0.9)
	st, v := c.feasibilityStep(it, theta), c.v(it.x, it.s, it.mu)
	xi, zeta := c.scaled(st.path.Scaling, it.x0.Minus(it.xStar), it.s0.Minus(it.sStar))
	beta := theta * it.nu * (xi.Norm() + zeta.Norm()) / math.Sqrt(it.mu)
	byTraces := theta * c.traces(it) / c.least(v)
	c.atMost("Ω ≤ ‖a‖² + 2‖a‖β + 2β²", st.omega(it.mu), omegaBound(c.feasibilityRight(v, theta).Norm(), beta))
	c.atMost("β ≤ θ(tr x/ρp + tr s/ρd)/λmin(v)", beta, byTraces)
	c.atMost("θ(tr x/ρp + tr s/ρd)/λmin(v) ≤ θrϱ(2+ϱ²)", byTraces, betaBound(c.r, theta, it.delta))
}

func fixedThetaIsSafe(c *Draw) {
	const tau = 1. / 16
	it, theta := c.boxed(c.upTo("δ", tau)), 1/(c.r*c.Between("1/(rθ)", 6, 10))
	st, bound := c.feasibilityStep(it, theta), omegaBound(rightBound(c.r, theta, tau), betaBound(c.r, theta, tau))
	c.atMost("Ω ≤ its bound at δ = τ", st.omega(it.mu), bound)
	c.atMost("the bound on Ω ≤ (2√3−2)(1−θ)", bound, omegaLimit()*(1-theta))
	c.atMost("δ⁺ ≤ 1/√2", c.After(st, 1).Proximity((1-theta)*it.mu), 1/math.Sqrt2)
}
