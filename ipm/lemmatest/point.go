package lemmatest

import (
	"math"

	"github.com/symcone/symcone/scaling"
)

// point is an interior pair x = √μ·P(root)v, s = √μ·P(root⁻¹)v. Every pair has
// that form, with root² its NT point.
type point struct {
	*scaling.Pair
	x, s vec
	mu   float64
	// frame is that of v.
	frame             frame
	root, inverseRoot vec
}

// pointWith returns a pair whose z/μ has the given eigenvalues.
func (c *trial) pointWith(z vec) point {
	p := point{mu: c.magnitude("μ", 1e-3, 10), frame: c.frame()}
	v := p.frame.with(z.times(p.mu).each(math.Sqrt))
	p.root, p.inverseRoot = c.withInverse(c.positive(30))
	p.x, p.s = c.quad(p.root, v), c.quad(p.inverseRoot, v)
	p.Pair = c.pair(p.x, p.s)
	return p
}

// withInverse returns an element with the given eigenvalues, and its inverse.
func (c *trial) withInverse(values vec) (x, inverse vec) {
	f := c.frame()
	return f.with(values), f.with(values.each(func(v float64) float64 { return 1 / v }))
}

func (c *trial) pair(x, s vec) *scaling.Pair {
	pair := scaling.NewPair(c.Algebra, nil)
	c.holds("x, s ≻ 0", pair.Set(x, s))
	return pair
}

func (c *trial) scalingAt(pair *scaling.Pair, d scaling.Direction) *scaling.Scaling {
	sc := scaling.New(pair, d)
	c.holds("the existence of the scaling "+d.String(), sc.Update())
	return sc
}

// scaled returns the images of a pair or a direction in the scaled space.
func (c *trial) scaled(sc *scaling.Scaling, x, s vec) (xHat, sHat vec) {
	xHat, sHat = c.zero(), c.zero()
	sc.Scale(xHat, sHat, x, s)
	return xHat, sHat
}

func (c *trial) ntPoint(x, s vec) vec {
	w := c.zero()
	c.holds("the existence of w", scaling.NTPoint(c.Algebra, w, x, s))
	return w
}

func (c *trial) v(x, s vec, mu float64) vec {
	v := c.zero()
	c.holds("the existence of v", scaling.V(c.Algebra, v, x, s, mu))
	return v
}
