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

func potentialBoundsGap(c *Draw) {
	p, rho := c.pointWith(c.positive(1e4)), c.magnitude("ρ", 0.1, 100)
	floor := c.r * math.Log(c.r)
	c.equal("ψ₀ = r ln⟨x,s⟩ − ln det x − ln det s", p.Potential(0), c.r*math.Log(p.X.Dot(p.S))-c.logDet(p.X)-c.logDet(p.S))
	c.sharpFrom(2, "r ln r ≤ ψ₀", floor, p.Potential(0))
	c.sharp("ln⟨x,s⟩ ≤ (ψ_ρ − r ln r)/ρ", math.Log(p.Gap()), (p.Potential(rho)-floor)/rho)
}

func logDetNearUnit(c *Draw) {
	d := c.frame().with(c.boxPattern()).Scale(c.Between("‖d‖∞", 0.005, 0.999))
	logDet, trace, norm := c.logDet(c.e.Plus(d)), c.Trace(d), d.Norm()
	c.sharp("ln det(e+d) ≤ tr d", logDet, trace)
	c.sharp("tr d − ln det(e+d) ≤ ‖d‖²/(2(1−‖d‖∞))", trace-logDet, square(norm)/(2*(1-c.normInf(d))))
	if c.given("‖d‖ < 1", norm < 1) {
		c.sharp("tr d − ln det(e+d) ≤ −‖d‖ − ln(1−‖d‖)", trace-logDet, -norm-math.Log1p(-norm))
	}
}

// constraints returns independent rows P(root)aᵢ. The aᵢ are random, but for the first.
func (c *Draw) constraints(first, root Vector) *mat.Dense {
	a := mat.NewDense(int(c.Between("rows", 1, float64(c.Dim()+1)/2)), c.Dim(), nil)
	a.SetRow(0, c.quad(root, first))
	for i := 1; i < a.RawMatrix().Rows; i++ {
		a.SetRow(i, c.quad(root, c.generic().withNorm(1)))
	}
	return a
}

func stepOfMultipliers(c *Draw) {
	p := c.pointWith(c.positive(100))
	a, t := c.constraints(c.generic(), p.inverseRoot), c.Between("σ", 0, 1)*p.Mu
	b := apply(a, p.X)
	model := c.model(lcp.Program{Cone: c.Algebra, C: p.S, A: a, B: b})
	start, err := model.Point(lcp.Solution{X: p.X, Y: make(Vector, len(b)), S: p.S})
	c.succeeds(err)
	path := c.pathFrom(start, model, scaling.NT)
	c.succeeds(path.Newton(t, 1))
	// Only a point of the cone can be read in the program's own variables.
	alpha := min(1, path.Pair.MaxStep(path.Delta.X[:c.Dim()], path.Delta.S)/2)
	c.advance(path, alpha)
	end, _ := model.Solution(path.Point)

	w, right := c.ntPoint(p.X, p.S), c.power(p.X, -1).Scale(t).Minus(p.S)
	deltaY := c.solveGram(a, w, apply(a, c.quad(w, right)).Scale(-1))
	deltaS := apply(a.T(), deltaY).Scale(-1)
	c.same("(AP(w)Aᵀ)Δy = −AP(w)R", Vector(end.Y).Scale(1/alpha), deltaY)
	c.same("Δs = −AᵀΔy", Vector(end.S).Minus(p.S).Scale(1/alpha), deltaS)
	c.same("Δx = P(w)(R − Δs)", Vector(end.X).Minus(p.X).Scale(1/alpha), c.quad(w, right.Minus(deltaS)))
}

// gradientLength is N = λmin(x̂)‖x̂⁻¹ − (r+ρ)x̂/⟨x,s⟩‖, for the NT scaling.
func (c *Draw) gradientLength(p Iterate, rho float64) float64 {
	xHat := Vector(p.Eigenvalues()).each(math.Sqrt)
	return slices.Min(xHat) * xHat.each(func(v float64) float64 { return 1/v - (c.r+rho)*v/p.Gap() }).Norm()
}

func safeStepLowersPotential(c *Draw) {
	p, program := c.pointWith(c.positive(1e3)), c.choice("conic program", 2) == 1
	rho, alpha := c.Between("ρ", math.Sqrt(c.r), c.r), c.Between("α", 0.001, 0.99)
	t, length := p.Gap()/(c.r+rho), c.gradientLength(p, rho)
	m := c.matrixWith(c.monotoneDirection(p, scaling.NT, t, program), p.inverseRoot)
	st := c.solve(c.pathOn(m, p.X, p.S, c.zero(), scaling.NT), t, 1)
	theta := alpha * c.least(st.X) / c.power(st.X, -1).Scale(t).Minus(st.X).Norm()
	change, bound := c.After(st, theta).Potential(rho)-p.Potential(rho), -alpha*length+alpha*alpha/(2*(1-alpha))
	if c.given("a conic program", program) {
		c.sharp("ψ_ρ changes by at most −αN + α²/(2(1−α))", change, bound)
	}
	c.atMost("ψ_ρ changes by at most −αN + α²/(2(1−α)) + α²(r+ρ)/(4r)", change, bound+alpha*alpha*(c.r+rho)/(4*c.r))
}

func gradientIsLong(c *Draw) {
	p := c.pointWith(c.positive(c.magnitude("greatest spread", 4, 1e4)))
	c.atMost("√¾ ≤ N", math.Sqrt(0.75), c.gradientLength(p, math.Sqrt(c.r)*c.magnitude("ρ/√r", 1, 10)))
}
