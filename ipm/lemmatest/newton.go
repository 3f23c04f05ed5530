package lemmatest

import (
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/symcone/symcone/ipm"
	"github.com/symcone/symcone/jordan/jordantest"
	"github.com/symcone/symcone/lcp"
	"github.com/symcone/symcone/scaling"
)

// A random M almost never gives the Newton direction that attains a bound. So a
// sampler first draws the direction, from all that monotonicity allows, then builds an
// M that has it, and lets the library solve for it.

// direction is a pair (Δx, Δs).
type direction struct{ deltaX, deltaS Vector }

// monotoneDirection returns a solution of Δx + HΔs = t·s⁻¹ − x with ⟨Δx,Δs⟩ ≥ 0, or
// with ⟨Δx,Δs⟩ = 0 if orthogonal is set. Along any line of Δs these form a segment
// from Δs = 0, whose two ends are orthogonal.
func (c *Draw) monotoneDirection(p Iterate, d scaling.Direction, t float64, orthogonal bool) direction {
	sc := c.scalingAt(p.Pair, d)
	right, image := c.zero(), c.zero()
	sc.Target(right, t)
	sum := c.quad(p.inverseRoot, right)
	line, share := c.split(sum, orthogonal)
	line = c.quad(p.inverseRoot, line)
	sc.Apply(image, line)
	length := share * right.Dot(line) / image.Dot(line)
	// No matrix maps Δx = 0 to a Δs that is not.
	if !(c.quad(p.inverseRoot, right.step(-length, image)).Norm() > 1e-2*sum.Norm()) {
		length = 0
	}
	return direction{right.step(-length, image), line.Scale(length)}
}

// monotone returns a random monotone matrix, of any rank and of norm about 1.
func (c *Draw) monotone() *mat.Dense {
	m, _, _, _ := jordantest.MonotoneLCP(c.Algebra, c.source(), c.source().IntN(c.Dim()+1))
	return m
}

// matrixWith returns a monotone M with MΔx = Δs, where ⟨Δx,Δs⟩ ≥ 0. It is of moderate
// size in the space that P(inverseRoot) scales x into.
func (c *Draw) matrixWith(d direction, inverseRoot Vector) *mat.Dense {
	// The part of M that the direction leaves free has a norm up to this.
	const greatestFreePart = 10
	m := mat.NewDense(c.Dim(), c.Dim(), nil)
	if size := c.share(atBottom); size > 0 {
		m.Scale(greatestFreePart*square(size), c.monotone())
	}
	dx := c.quad(inverseRoot, d.deltaX)
	if dx.Norm() == 0 {
		return m
	}
	dual := c.quad(inverseRoot, dx).Scale(1 / dx.Dot(dx)) // ⟨dual,Δx⟩ = 1
	// Both sides of M are first projected so that it ignores Δx.
	m.RankOne(m, -1, apply(m, d.deltaX).column(), dual.column())
	m.RankOne(m, -1, dual.column(), apply(m.T(), d.deltaX).column())
	m.RankOne(m, 1, d.deltaS.column(), dual.column())
	m.RankOne(m, 1, dual.column(), dual.Scale(d.deltaX.Dot(d.deltaS)).Minus(d.deltaS).column())
	return m
}

// Step is an iterate and a direction in the scaled space. [Draw.Newton] gives the
// library's. For a direction of your own, set X and S to v, and take Dx and Ds from
// [Draw.Monotone]; μ is then 1.
type Step struct {
	// X, S, Dx and Ds are x̂, ŝ, dx and ds. Newton does not divide them by √μ.
	X, S, Dx, Ds Vector

	direction
	path *ipm.Path
}

func (c *Draw) model(p lcp.Problem) *lcp.Model {
	model, err := lcp.NewModel(p, lcp.Options{AsGiven: true}, nil)
	c.succeeds(err)
	return model
}

func (c *Draw) pathFrom(start lcp.Point, sys lcp.System, d scaling.Direction) *ipm.Path {
	path := ipm.NewPath(sys, d, nil)
	c.holds("x, s ≻ 0 at the start", path.Reset(start))
	return path
}

// pathOn returns a path at (x, s) on the problem with matrix m and the given s − Mx − q.
func (c *Draw) pathOn(m *mat.Dense, x, s, residual Vector, d scaling.Direction) *ipm.Path {
	problem := lcp.Standard{Cone: c.Algebra, M: m, Q: s.Minus(apply(m, x)).Minus(residual)}
	return c.pathFrom(lcp.Point{X: x, S: s}, c.model(problem), d)
}

// solve aims at x∘s = t·e and removes the given share of the residual.
func (c *Draw) solve(path *ipm.Path, t, share float64) Step {
	c.succeeds(path.Newton(t, share))
	st := Step{direction: direction{slices.Clone(path.Delta.X), slices.Clone(path.Delta.S)}, path: path}
	st.X, st.S = c.scaled(path.Scaling, path.X, path.S)
	st.Dx, st.Ds = c.scaled(path.Scaling, st.deltaX, st.deltaS)
	return st
}

// Newton returns the step from p towards σμ, in a direction of the commutative class, on
// any monotone problem for which p is feasible. It builds that problem's dense matrix.
func (c *Draw) Newton(p Iterate, d scaling.Direction, sigma float64) Step {
	c.require(p.Pair != nil, "a Newton step needs an iterate from a sampler")
	c.require(d != scaling.AHO, "the AHO direction is not in the commutative class")
	c.require(isFinite(sigma), "a Newton step cannot have σ = %g", sigma)
	st := c.newtonWithResidual(p, d, sigma, c.zero())
	c.noteVector("Δx", st.deltaX)
	c.noteVector("Δs", st.deltaS)
	return st
}

func (c *Draw) newtonWithResidual(p Iterate, d scaling.Direction, sigma float64, residual Vector) Step {
	m := c.matrixWith(c.monotoneDirection(p, d, sigma*p.Mu, false), p.inverseRoot)
	return c.solve(c.pathOn(m, p.X, p.S, residual, d), sigma*p.Mu, 1)
}

// After returns the pair at the end of a step of length α, in the scaled space, which
// changes none of its measures. If that is not interior, the draw ends as a counterexample.
func (c *Draw) After(st Step, alpha float64) *scaling.Pair {
	c.requireElements(st.X, st.S, st.Dx, st.Ds)
	c.require(isFinite(alpha), "a step cannot have the length %g", alpha)
	pair := scaling.NewPair(c.Algebra, nil)
	if !pair.Set(st.X.step(alpha, st.Dx), st.S.step(alpha, st.Ds)) {
		c.succeeds(errOutside)
	}
	return pair
}

// advance takes a step of length α.
func (c *Draw) advance(path *ipm.Path, alpha float64) {
	c.holds("x(α), s(α) ≻ 0", path.Try(alpha))
	path.Accept()
}
