package lemmatest

import (
	"math"

	"github.com/symcone/symcone/scaling"
)

// Iterate is an interior pair with its μ. The samplers draw μ from 1e-3 to 10.
type Iterate struct {
	// Pair gives δ, the distances of the neighbourhoods and the eigenvalues of z.
	*scaling.Pair
	// V is P(w^½)s/√μ, for the NT point w.
	X, S, V Vector
	Mu      float64
	// inverseRoot is w^(−½).
	inverseRoot Vector
}

// pointWith returns a pair whose z/μ has the given eigenvalues. Every pair has the form
// x = √μ·P(w^½)v, s = √μ·P(w^(−½))v.
func (c *Draw) pointWith(z Vector) Iterate {
	p := Iterate{Mu: c.magnitude("μ", 1e-3, 10)}
	p.V = c.frame().with(c.noteVector("λ(v)", z.each(math.Sqrt)))
	root, inverseRoot := c.withInverse(c.positive(30))
	v := p.V.Scale(math.Sqrt(p.Mu))
	p.X, p.S = c.noteVector("x", c.quad(root, v)), c.noteVector("s", c.quad(inverseRoot, v))
	p.Pair, p.inverseRoot = c.pair(p.X, p.S), inverseRoot
	return p
}

// AtProximity returns an iterate with ½‖v − v⁻¹‖ = δ.
func (c *Draw) AtProximity(delta float64) Iterate {
	c.require(delta >= 0 && isFinite(delta), "no iterate has δ = %g", delta)
	return c.pointWith(c.withProximity(delta))
}

// withProximity returns the eigenvalues of z/μ for AtProximity.
func (c *Draw) withProximity(delta float64) Vector {
	return c.pattern().Scale(delta).each(func(d float64) float64 { return square(varrho(d)) })
}

// InFrobenius returns an iterate of N_F(μ,γ), where ‖z − μe‖ ≤ γμ, for γ from 0 to 1.
func (c *Draw) InFrobenius(gamma float64) Iterate { return c.near(c.pattern(), gamma) }

// InOperator returns an iterate of N_∞(μ,γ), where ‖z − μe‖∞ ≤ γμ, for γ from 0 to 1.
func (c *Draw) InOperator(gamma float64) Iterate { return c.near(c.boxPattern(), gamma) }

func (c *Draw) near(unit Vector, gamma float64) Iterate {
	c.requireWidth(gamma)
	return c.pointWith(unit.Scale(c.upTo("distance", gamma)).each(onePlus))
}

func (c *Draw) requireWidth(gamma float64) {
	c.require(0 <= gamma && gamma <= 1, "a neighbourhood needs γ from 0 to 1, not %g", gamma)
}

// InWide returns an iterate of N_W(μ,γ), where λmin(z) ≥ (1−γ)μ and ⟨x,s⟩ ≤ (1+ργ)rμ, for
// γ from 0 to 1 and a finite ρ ≥ 0.
func (c *Draw) InWide(gamma, rho float64) Iterate {
	c.requireWidth(gamma)
	c.require(rho >= 0 && isFinite(rho), "a wide neighbourhood needs a finite ρ ≥ 0, not %g", rho)
	// Start from the floor 1−γ, and hand out part of what the gap may add.
	weights, surplus := c.pattern().each(square), c.share(atEitherEnd)*c.r*gamma*(1+rho)
	return c.pointWith(weights.each(func(w float64) float64 { return 1 - gamma + surplus*w }))
}

// withInverse returns an element with the given eigenvalues, and its inverse.
func (c *Draw) withInverse(values Vector) (x, inverse Vector) {
	f := c.frame()
	return f.with(values), f.with(values.each(func(v float64) float64 { return 1 / v }))
}

func (c *Draw) pair(x, s Vector) *scaling.Pair {
	pair := scaling.NewPair(c.Algebra, nil)
	c.holds("x, s ≻ 0", pair.Set(x, s))
	return pair
}

func (c *Draw) scalingAt(pair *scaling.Pair, d scaling.Direction) *scaling.Scaling {
	sc := scaling.New(pair, d)
	c.holds("the existence of the scaling "+d.String(), sc.Update())
	return sc
}

// scaled returns the images of a pair or a direction in the scaled space.
func (c *Draw) scaled(sc *scaling.Scaling, x, s Vector) (xHat, sHat Vector) {
	xHat, sHat = c.zero(), c.zero()
	sc.Scale(xHat, sHat, x, s)
	return xHat, sHat
}

func (c *Draw) ntPoint(x, s Vector) Vector {
	w := c.zero()
	c.holds("the existence of w", scaling.NTPoint(c.Algebra, w, x, s))
	return w
}

func (c *Draw) v(x, s Vector, mu float64) Vector {
	v := c.zero()
	c.holds("the existence of v", scaling.V(c.Algebra, v, x, s, mu))
	return v
}
