package lemmatest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// potentialLemmas are about primal-dual potential reduction.
func potentialLemmas() []lemma {
	return []lemma{
		{"YE-PSI", potentialBoundsGap},
		{"YE-L1,YE-L2", logDetNearUnit},
		{"YE-DY", stepOfMultipliers},
		{"YE-L3,YE-L5", safeStepLowersPotential},
		{"YE-L4,YE-L6", gradientIsLong},
	}
}

func potentialBoundsGap(c *trial) {
	p, rho := c.pointWith(c.positive(1e4)), c.magnitude("ρ", 0.1, 100)
	floor := c.r * math.Log(c.r)
	c.equal("ψ₀ = r ln⟨x,s⟩ − ln det x − ln det s", p.Potential(0), c.r*math.Log(p.x.dot(p.s))-c.logDet(p.x)-c.logDet(p.s))
	c.sharpFrom(2, "r ln r ≤ ψ₀", floor, p.Potential(0))
	c.sharp("ln⟨x,s⟩ ≤ (ψ_ρ − r ln r)/ρ", math.Log(p.Gap()), (p.Potential(rho)-floor)/rho)
}

func logDetNearUnit(c *trial) {
	d := c.frame().with(c.inOperator(c.between("‖d‖∞", 0.005, 0.999))).minus(c.e)
	logDet, trace, norm := c.logDet(c.e.plus(d)), c.Trace(d), d.norm()
	c.sharp("ln det(e+d) ≤ tr d", logDet, trace)
	c.sharp("tr d − ln det(e+d) ≤ ‖d‖²/(2(1−‖d‖∞))", trace-logDet, square(norm)/(2*(1-c.normInf(d))))
	if c.given("‖d‖ < 1", norm < 1) {
		c.sharp("tr d − ln det(e+d) ≤ −‖d‖ − ln(1−‖d‖)", trace-logDet, -norm-math.Log1p(-norm))
	}
}

// constraints returns independent rows P(root)aᵢ. The aᵢ are random, but for the first.
func (c *trial) constraints(first, root vec) *mat.Dense {
	a := mat.NewDense(int(c.between("rows", 1, float64(c.Dim()+1)/2)), c.Dim(), nil)
	a.SetRow(0, c.quad(root, first))
	for i := 1; i < a.RawMatrix().Rows; i++ {
		a.SetRow(i, c.quad(root, c.element().withNorm(1)))
	}
	return a
}

func stepOfMultipliers(c *trial) {
	p := c.pointWith(c.positive(100))
	a, t := c.constraints(c.element(), p.inverseRoot), c.between("σ", 0, 1)*p.mu
	b := apply(a, p.x)
	model := c.model(lcp.Program{Cone: c.Algebra, C: p.s, A: a, B: b})
	start, err := model.Point(lcp.Solution{X: p.x, Y: make(vec, len(b)), S: p.s})
	c.succeeds(err)
	path := c.pathFrom(start, model, scaling.NT)
	c.succeeds(path.Newton(t, 1))
	// Only a point of the cone can be read in the program's own variables.
	alpha := min(1, path.Pair.MaxStep(path.Delta.X[:c.Dim()], path.Delta.S)/2)
	c.advance(step{path: path}, alpha)
	end, _ := model.Solution(path.Point)

	w, right := c.ntPoint(p.x, p.s), c.power(p.x, -1).times(t).minus(p.s)
	deltaY := c.solveGram(a, w, apply(a, c.quad(w, right)).times(-1))
	deltaS := apply(a.T(), deltaY).times(-1)
	c.same("(AP(w)Aᵀ)Δy = −AP(w)R", vec(end.Y).times(1/alpha), deltaY)
	c.same("Δs = −AᵀΔy", vec(end.S).minus(p.s).times(1/alpha), deltaS)
	c.same("Δx = P(w)(R − Δs)", vec(end.X).minus(p.x).times(1/alpha), c.quad(w, right.minus(deltaS)))
}

// gradientLength is N = λmin(x̂)‖x̂⁻¹ − (r+ρ)x̂/⟨x,s⟩‖, for the NT scaling.
func (c *trial) gradientLength(p point, rho float64) float64 {
	xHat := vec(p.Eigenvalues()).each(math.Sqrt)
	return slices.Min(xHat) * xHat.each(func(v float64) float64 { return 1/v - (c.r+rho)*v/p.Gap() }).norm()
}

func safeStepLowersPotential(c *trial) {
	p, program := c.pointWith(c.positive(1e3)), c.coin("conic program")
	rho, alpha := c.between("ρ", math.Sqrt(c.r), c.r), c.between("α", 0.01, 0.99)
	t, length := p.Gap()/(c.r+rho), c.gradientLength(p, rho)
	m := c.matrixWith(c.monotoneDirection(p, scaling.NT, t, program), p.inverseRoot)
	st := c.solve(c.pathOn(m, p.x, p.s, c.zero(), scaling.NT), t, 1)
	theta := alpha * c.least(st.xHat) / c.power(st.xHat, -1).times(t).minus(st.xHat).norm()
	change, bound := c.after(st, theta).Potential(rho)-p.Potential(rho), -alpha*length+alpha*alpha/(2*(1-alpha))
	if c.given("a conic program", program) {
		c.sharp("ψ_ρ changes by at most −αN + α²/(2(1−α))", change, bound)
	}
	c.atMost("ψ_ρ changes by at most −αN + α²/(2(1−α)) + α²(r+ρ)/(4r)", change, bound+alpha*alpha*(c.r+rho)/(4*c.r))
}

func gradientIsLong(c *trial) {
	p := c.pointWith(c.positive(c.magnitude("greatest spread", 4, 1e4)))
	c.atMost("√¾ ≤ N", math.Sqrt(0.75), c.gradientLength(p, math.Sqrt(c.r)*c.magnitude("ρ/√r", 1, 10)))
}
