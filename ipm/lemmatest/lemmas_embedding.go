package lemmatest

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/jordan"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// embeddingLemmas are about the homogeneous self-dual embedding.
func embeddingLemmas() []lemma {
	return []lemma{{"YE-T5,YE-T7,YE-25", embeddingIsSelfDual}}
}

// embedding returns that of a random program, which may be infeasible, as a mixed LCP
// in (x, τ, y, θ) and (s, κ). Its M is skew, which is what self-dual means.
func (c *Draw) embedding() lcp.Standard {
	a := c.constraints(c.generic(), c.e)
	b, cost := apply(a, c.generic()), c.generic()
	bBar, costBar := b.Minus(apply(a, c.e)), cost.Minus(c.e)
	tau, y := c.Dim(), c.Dim()+1
	theta := y + len(b)
	m := mat.NewDense(theta+1, theta+1, nil)
	set := func(i, j int, v float64) {
		m.Set(i, j, v)
		m.Set(j, i, -v)
	}
	for j := range cost {
		set(j, tau, cost[j])
		set(j, theta, -costBar[j])
		for i := range b {
			set(y+i, j, a.At(i, j))
		}
	}
	for i := range b {
		set(y+i, tau, -b[i])
		set(y+i, theta, bBar[i])
	}
	set(tau, theta, cost.Dot(c.e)+1)
	q := make(Vector, theta+1)
	q[theta] = c.r + 1
	return lcp.Standard{Cone: jordan.Sum(c.Algebra, jordan.Reals(1)), M: m, Q: q, Free: len(b) + 1}
}

func embeddingIsSelfDual(c *Draw) {
	problem := c.embedding()
	model, unit := c.model(problem), Vector(jordan.Identity(problem.Cone))
	start := lcp.Point{X: slices.Concat(unit, make(Vector, problem.Free-1), Vector{1}), S: unit}
	residual := make(Vector, len(start.X))
	model.Residual(residual, start)
	c.equal("the feasibility of the start", residual.Norm(), 0)
	path := c.pathFrom(start, model, scaling.NT)
	c.equal("the centrality of the start", path.Pair.FrobeniusDistance(1), 0)
	for range 3 {
		c.succeeds(path.Newton(c.Between("σ", 0, 1)*path.Pair.Gap()/(c.r+1), 1))
		deltaX := Vector(path.Delta.X[:len(unit)])
		c.equal("⟨Δx,Δs⟩ + ΔτΔκ = 0", deltaX.Dot(path.Delta.S), 0)
		c.advance(path, 0.9*min(1, path.Pair.MaxStep(deltaX, path.Delta.S)))
		theta := path.X[len(path.X)-1]
		c.equal("(r+1)θ = ⟨x,s⟩ + τκ", (c.r+1)*theta, path.Pair.Gap())
		c.equal("tr x + tr s + τ + κ = (r+1)(1+θ)", unit.Dot(path.X[:len(unit)])+unit.Dot(path.S), (c.r+1)*(1+theta))
	}
}
