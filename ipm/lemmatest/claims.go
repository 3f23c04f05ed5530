package lemmatest

import "math"

// claim is an inequality that a lemma of this package has checked.
type claim struct {
	name        string
	left, right float64
	sharp       bool
}

// hypothesis is a condition that not every draw meets.
type hypothesis struct {
	name string
	met  bool
}

// exceeds is true of anything that is not finite.
func exceeds(value, bound float64) bool {
	return !((value-bound)/max(1, math.Abs(value), math.Abs(bound)) <= allowance)
}

func (c *Draw) ordered(name string, left, right float64) {
	c.require(!exceeds(left, right), "%s fails: the sides are %.12g and %.12g", name, left, right)
}

func (c *Draw) atMost(name string, left, right float64) { c.sharpFrom(math.MaxInt, name, left, right) }

// sharp is atMost for a bound that cannot be tightened.
func (c *Draw) sharp(name string, left, right float64) { c.sharpFrom(1, name, left, right) }

// sharpFrom is sharp for a bound that is reached only from the given rank on.
func (c *Draw) sharpFrom(rank int, name string, left, right float64) {
	c.ordered(name, left, right)
	c.claims = append(c.claims, claim{name, left, right, c.Rank() >= rank})
}

func (c *Draw) equal(name string, left, right float64) {
	c.ordered(name, left, right)
	c.ordered(name, right, left)
}

func (c *Draw) same(name string, left, right Vector) {
	distance := left.Minus(right).Norm()
	c.require(!exceeds(distance/max(1, right.Norm()), 0), "%s fails: the sides are %.12g and %.12g, %g apart", name, left, right, distance)
}

// given counts a hypothesis that not every sample meets, and returns ok.
func (c *Draw) given(name string, ok bool) bool {
	c.hypotheses = append(c.hypotheses, hypothesis{name, ok})
	return ok
}
