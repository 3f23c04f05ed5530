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
// trial first draws the direction, from all that monotonicity allows, then builds an
// M that has it, and lets the library solve for it.

// direction is a pair (Δx, Δs).
type direction struct{ deltaX, deltaS vec }

// monotoneDirection returns a solution of Δx + HΔs = t·s⁻¹ − x with ⟨Δx,Δs⟩ ≥ 0, or
// with ⟨Δx,Δs⟩ = 0 if orthogonal is set. Along any line of Δs these form a segment
// from Δs = 0, whose two ends are orthogonal.
func (c *trial) monotoneDirection(p point, d scaling.Direction, t float64, orthogonal bool) direction {
	sc := c.scalingAt(p.Pair, d)
	right, image := c.zero(), c.zero()
	sc.Target(right, t)
	sum := c.quad(p.inverseRoot, right)
	line, share := c.split(sum.withNorm(1), p.frame)
	if orthogonal && share > 0 {
		share = 1
	}
	line = c.quad(p.inverseRoot, line)
	sc.Apply(image, line)
	length := share * right.dot(line) / image.dot(line)
	// No matrix maps Δx = 0 to a Δs that is not.
	if !(c.quad(p.inverseRoot, right.step(-length, image)).norm() > 1e-2*sum.norm()) {
		length = 0
	}
	return direction{right.step(-length, image), line.times(length)}
}

// split returns a line for ds, and how far along its segment to go, where dx + ds
// has the given direction. The extreme splits are ds = 0, dx = ds, and dx ⊥ ds with
// equal norms.
func (c *trial) split(sum vec, f frame) (line vec, share float64) {
	switch {
	case !c.extreme:
		return sum.step(c.magnitude("tilt", 0.1, 10), c.element().withNorm(1)), c.between("split", 0, 1)
	case c.Rank() > 1 && c.coin("dx ⊥ ds"):
		across := f.with(c.spike(1))
		return sum.plus(across.step(-across.dot(sum), sum).withNorm(1)), 1
	}
	return sum, c.between("split", 0, 0.5)
}

// monotone returns a random monotone matrix, of any rank and of norm about 1.
func (c *trial) monotone() *mat.Dense {
	m, _, _, _ := jordantest.MonotoneLCP(c.Algebra, c.random, int(c.between("rank of M+Mᵀ", 0, float64(c.Dim()))))
	return m
}

// matrixWith returns a monotone M with MΔx = Δs, where ⟨Δx,Δs⟩ ≥ 0. It is of moderate
// size in the space that P(inverseRoot) scales x into.
func (c *trial) matrixWith(d direction, inverseRoot vec) *mat.Dense {
	m := mat.NewDense(c.Dim(), c.Dim(), nil)
	if !c.extreme {
		m.Scale(c.magnitude("‖M‖", 1e-2, 10), c.monotone())
	}
	dx := c.quad(inverseRoot, d.deltaX)
	if dx.norm() == 0 {
		return m
	}
	dual := c.quad(inverseRoot, dx).times(1 / dx.dot(dx)) // ⟨dual,Δx⟩ = 1
	// Both sides of M are first projected so that it ignores Δx.
	m.RankOne(m, -1, apply(m, d.deltaX).column(), dual.column())
	m.RankOne(m, -1, dual.column(), apply(m.T(), d.deltaX).column())
	m.RankOne(m, 1, d.deltaS.column(), dual.column())
	m.RankOne(m, 1, dual.column(), dual.times(d.deltaX.dot(d.deltaS)).minus(d.deltaS).column())
	return m
}

// step is the library's Newton step from an iterate, with both in the scaled space.
type step struct {
	direction
	path               *ipm.Path
	xHat, sHat, dx, ds vec
}

func (c *trial) model(p lcp.Problem) *lcp.Model {
	model, err := lcp.NewModel(p, lcp.Options{AsGiven: true}, nil)
	c.succeeds(err)
	return model
}

func (c *trial) pathFrom(start lcp.Point, sys lcp.System, d scaling.Direction) *ipm.Path {
	path := ipm.NewPath(sys, d, nil)
	c.holds("x, s ≻ 0 at the start", path.Reset(start))
	return path
}

// pathOn returns a path at (x, s) on the problem with matrix m and the given s − Mx − q.
func (c *trial) pathOn(m *mat.Dense, x, s, residual vec, d scaling.Direction) *ipm.Path {
	problem := lcp.Standard{Cone: c.Algebra, M: m, Q: s.minus(apply(m, x)).minus(residual)}
	return c.pathFrom(lcp.Point{X: x, S: s}, c.model(problem), d)
}

// solve aims at x∘s = t·e and removes the given share of the residual.
func (c *trial) solve(path *ipm.Path, t, share float64) step {
	c.succeeds(path.Newton(t, share))
	st := step{direction: direction{slices.Clone(path.Delta.X), slices.Clone(path.Delta.S)}, path: path}
	st.xHat, st.sHat = c.scaled(path.Scaling, path.X, path.S)
	st.dx, st.ds = c.scaled(path.Scaling, st.deltaX, st.deltaS)
	return st
}

// newton returns the step towards σμ on some monotone problem for which p is feasible.
func (c *trial) newton(p point, d scaling.Direction, sigma float64) step {
	return c.newtonWithResidual(p, d, sigma, c.zero())
}

func (c *trial) newtonWithResidual(p point, d scaling.Direction, sigma float64, residual vec) step {
	m := c.matrixWith(c.monotoneDirection(p, d, sigma*p.mu, false), p.inverseRoot)
	return c.solve(c.pathOn(m, p.x, p.s, residual, d), sigma*p.mu, 1)
}

// after returns the pair at the end of a step of length α, which must be interior.
func (c *trial) after(st step, alpha float64) *scaling.Pair {
	c.holds("x(α), s(α) ≻ 0", st.path.Try(alpha))
	return st.path.Pair
}

// advance takes a step of length α.
func (c *trial) advance(st step, alpha float64) {
	c.after(st, alpha)
	st.path.Accept()
}
